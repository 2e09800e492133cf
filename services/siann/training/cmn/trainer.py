"""Trains the Mandarin snapshot. Each sentence is cut with a lexicon that did not learn from its fold."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any

from siann.errors import InputError
from siann.languages.cmn.context import context_at
from siann.languages.cmn.lexicon import CHARACTERS, WORDS, Lexicon
from siann.languages.cmn.pinyin import syllables_of
from siann.languages.cmn.reader import Segmenter
from siann.languages.cmn.rules import shipped_rules
from siann.languages.cmn.words import Doubt
from siann.lattice.entry import Entry
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays
from siann.storage.dictionary import pack_dictionary
from siann.training.cmn.lexicon import LexiconBuilder, Occurrence
from siann.training.cmn.sources import CORPORA, CREDITS, Sentence, read_dictionaries, read_sentences
from siann.training.labels import label_arrays, label_passages
from siann.training.model import Progress, Settings, fit_model
from siann.training.passages import FOLDS, MISSED, UNKNOWN, Passage, fold_of
from siann.training.regression import Schedule
from siann.v1.label_pb2 import Label
from siann.v1.token_pb2 import TOKEN_KIND_WORD

SETTINGS = Settings(schedule=Schedule(passes=16, rate=0.05), budgets={"wu": 150_000, "wldb": 150_000})
WEIGHTS = {"cpp": 3.0, "g2pl": 1.0}


def locate(entries: Sequence[Entry], position: int) -> tuple[int, int]:
    """Which entry holds a character of the text, and where in it."""
    starts = [0, *accumulate([entry.size for entry in entries])]
    index = bisect_right(starts, position) - 1
    return index, position - starts[index]


def find_occurrences(sentences: Sequence[Sentence], segmenter: Segmenter) -> Iterator[tuple[int, Occurrence]]:
    """Each labelled character, with its fold."""
    for text, position, reading, source in sentences:
        entries = segmenter.cut(text)
        index, offset = locate(entries, position)
        entry = entries[index]
        if entry.kind == TOKEN_KIND_WORD:
            whole, at = (
                (entry.whole, entry.offset + offset) if isinstance(entry, Doubt) else (entry.word, offset)
            )
            context = context_at(text, position, whole, at, [each.word for each in entries], index)
            listed = entry.word if entry.size > 1 and entry.origin == "lexicon" else ""
            yield fold_of(text), Occurrence(text[position], reading, listed, offset, context, WEIGHTS[source])


def to_passage(sentence: Sentence, segmenter: Segmenter) -> Passage | None:
    """None if the labelled character leaves nothing to choose."""
    entries = segmenter.segment(sentence.text)
    index, offset = locate(entries, sentence.position)
    if len(entries[index].choices) < 2:
        return None
    syllables = [syllables_of(choice.reading)[offset] for choice in entries[index].choices]
    if set(syllables) == {sentence.reading}:
        return None
    gold = [UNKNOWN] * len(entries)
    gold[index] = syllables.index(sentence.reading) if sentence.reading in syllables else MISSED
    return Passage.of(
        entries, gold, fold=fold_of(sentence.text), source=sentence.source, weight=WEIGHTS[sentence.source]
    )


def fold_segmenters(
    builder: LexiconBuilder, occurrences: Sequence[tuple[int, Occurrence]]
) -> Iterator[Segmenter]:
    """For each fold, one that learned from the others."""
    for held in range(FOLDS):
        stored = builder.build(each for fold, each in occurrences if fold != held)
        yield Segmenter(Lexicon(*stored, builder.surnames), shipped_rules())


def train(
    corpora: Path,
    *,
    leave_out: Collection[str] = (),
    labels: Sequence[Label] = (),
    progress: Progress = lambda step: None,
) -> tuple[dict[str, Any], Arrays]:
    if unknown := sorted(set(leave_out) - CREDITS.keys()):
        raise InputError(f"Mandarin has no source {unknown[0]!r}. Choose from {', '.join(CREDITS)}.")
    if {"cedict", "pypinyin"} <= set(leave_out):
        raise InputError("Mandarin needs the characters of cedict or pypinyin. Keep one of them.")
    progress("reading the sources")
    folder = corpora / "mandarin" / "train"
    by_corpus = {name: read_sentences(folder / f"{name}.tsv") for name in CORPORA if name not in leave_out}
    sentences = [sentence.folded() for corpus in by_corpus.values() for sentence in corpus]
    dictionaries = read_dictionaries(leave_out)
    sizes = {name: len(rows) for name, rows in (*dictionaries.words.items(), *by_corpus.items())}

    progress("lexicon")
    builder = LexiconBuilder(dictionaries)
    plain = Segmenter(Lexicon(*builder.build(()), builder.surnames), shipped_rules())
    occurrences = list(find_occurrences(sentences, plain))
    words, characters = builder.build(each for _, each in occurrences)
    arrays = {**pack_dictionary(WORDS, words), **pack_dictionary(CHARACTERS, characters)}
    sources = [
        {"name": name, "credit": credit, "licence": licence, "rows": sizes[name]}
        for name, (credit, licence) in CREDITS.items()
        if name in sizes
    ]
    meta = {"language": "cmn", "sources": sources, "surnames": builder.surnames}

    passages: list[Passage] = []
    for fold, segmenter in enumerate(fold_segmenters(builder, occurrences)):
        progress(f"cutting fold {fold + 1} of {FOLDS}")
        held = (sentence for sentence in sentences if fold_of(sentence.text) == fold)
        passages += filter(None, (to_passage(sentence, segmenter) for sentence in held))
    bare = Snapshot("", meta, dict(arrays))
    passages += label_passages(labels, bare)
    arrays.update(fit_model(passages, settings=SETTINGS, progress=progress).arrays)
    arrays.update(label_arrays(labels, bare))
    return meta, arrays
