"""Trains the Taiwanese snapshot."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from siann.languages.nan.lexicon import Record
from siann.languages.nan.words import RECORDS, SIMPLIFIED
from siann.lattice.entry import BOUND
from siann.scoring.bigrams import EDGE, Bigrams
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays
from siann.storage.dictionary import pack_dictionary
from siann.training.labels import label_arrays, label_passages
from siann.training.model import Model, Progress, Settings, fit_model
from siann.training.nan.cases import make_passages
from siann.training.nan.characters import guess_readings, simplified_forms
from siann.training.nan.corpus import Corpus, prepare
from siann.training.nan.numbers import number_passages
from siann.training.nan.records import Records
from siann.training.nan.sources import ARCHAIC, EVERYDAY, FORMAL, TAIBUN, Row, Source, read_sources
from siann.training.nan.taiwanese_lexicon import learn_lexicon
from siann.training.nan.translation import PAUSE
from siann.training.passages import FOLDS, Passage
from siann.training.regression import Schedule
from siann.v1.label_pb2 import Label

_SCHEDULE = Schedule(passes=3, rate=0.1)
_GUESS_PRIOR = 300
_LONGEST_WORD = 12


def train(
    corpora: Path, *, leave_out: Collection[str], labels: Sequence[Label], progress: Progress
) -> tuple[dict[str, Any], Arrays]:
    progress("reading")
    sources = read_sources(corpora, leave_out=leave_out)
    meta, arrays, _ = fit(sources, labels=labels, progress=progress)
    return meta, arrays


def fit(
    sources: Mapping[Source, Sequence[Row]], *, labels: Sequence[Label], progress: Progress
) -> tuple[dict[str, Any], Arrays, Model]:
    corpus = prepare(sources, progress)
    passages: list[Passage] = []
    for fold in range(FOLDS):
        progress(f"cases: fold {fold + 1} of {FOLDS}")
        passages += fold_passages(corpus, fold, fold_snapshot(corpus, fold))
    progress("lexicon")
    records = Records(corpus.evidence, corpus.characters).build(corpus.evidence.words)
    lexicon = _pack(records | _guesses(records))
    bare = Snapshot("", {"language": "nan"}, lexicon)
    formal = [
        (row.document, row.mandarin) for s, rows in sources.items() if s.register == FORMAL for row in rows
    ]
    passages += [*number_passages(bare, formal), *label_passages(labels, bare)]
    bigrams = {fold: count_bigrams(corpus, without=fold) for fold in (*range(FOLDS), None)}
    model = fit_model(passages, settings=Settings(_SCHEDULE, bigrams=bigrams), progress=progress)
    progress("lexicon for Taiwanese text")
    taiwanese = learn_lexicon({source.name: [row[1:] for row in rows] for source, rows in sources.items()})
    credits = [
        {"name": source.name, "credit": source.credit, "licence": source.licence, "rows": len(rows)}
        for source, rows in {**sources, TAIBUN: ()}.items()
    ]
    arrays = {**lexicon, **taiwanese, **model.arrays, **label_arrays(labels, bare)}
    return {"language": "nan", "sources": credits}, arrays, model


def fold_snapshot(corpus: Corpus, fold: int) -> Snapshot:
    """A lexicon that has not seen the fold, cut down to the words that the fold holds."""
    known, wanted = corpus.evidence.words, set[str]()
    for pairs in corpus.pairs.values():
        for text in (pair.text.replace(" ", "") for own, pair in pairs if own == fold):
            spans = (text[at : at + size] for at in range(len(text)) for size in range(1, _LONGEST_WORD))
            wanted.update(span for span in spans if span in known)
    wanted.update(word for word in known if BOUND in word)
    records = Records(corpus.evidence, corpus.characters, without=fold).build(sorted(wanted))
    return Snapshot("", {"language": "nan"}, _pack(records))


def fold_passages(corpus: Corpus, fold: int, snapshot: Snapshot) -> Iterator[Passage]:
    for source, pairs in corpus.pairs.items():
        rows = zip(corpus.documents[source], pairs, strict=True)
        held = [(document, pair) for document, (own, pair) in rows if own == fold]
        yield from make_passages(source, held, snapshot, fold=fold)


def count_bigrams(corpus: Corpus, *, without: int | None) -> Bigrams:
    return Bigrams.count(
        [EDGE if syllable == PAUSE else syllable for syllable in pair.translation.syllables]
        for source, pairs in corpus.pairs.items()
        for fold, pair in pairs
        if fold != without and source.register != ARCHAIC
        for _ in range(2 if source.register == EVERYDAY else 1)
    )


def _guesses(records: Mapping[str, Record]) -> dict[str, Record]:
    known = {word[0]: record[2][0] for word, record in records.items() if word[1:] == BOUND}
    return {
        character + BOUND: [0, 0, [reading, character, _GUESS_PRIOR]]
        for character, reading in guess_readings(known).items()
    }


def _pack(records: Mapping[str, Record]) -> Arrays:
    forms = np.array(sorted(simplified_forms().items()), np.uint32)
    return {**pack_dictionary(RECORDS, records), SIMPLIFIED: forms}
