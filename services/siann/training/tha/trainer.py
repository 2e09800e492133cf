"""From the Thai sources to a snapshot."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence, Sized
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

from siann.errors import InputError
from siann.languages.segmentation import segment_text
from siann.languages.tha import toolkit
from siann.languages.tha.confusions import BOUNDARIES, COMPOUNDS, CONFUSION_SETS
from siann.languages.tha.lexicon import pack_lexicon
from siann.languages.tha.speller import parse_reading
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays
from siann.training.labels import label_arrays, label_passages
from siann.training.model import Model, Settings, fit_model
from siann.training.passages import FOLDS, UNKNOWN, Passage
from siann.training.tha.pronunciations import count_syllables, read_pronunciations
from siann.training.tha.sources import SOURCES, Example, read_examples, read_segmented
from siann.training.tha.specialists import fit_winnow
from siann.v1.label_pb2 import Label
from siann.v1.utterance_pb2 import Options

META = {"language": "tha", "collocation": "winnow"}
_LEAST_COUNT = 5
_CORPUS_WEIGHT = 5
"""A word in a segmented corpus counts as this many in the far larger frequency list."""
_MOST_CORPUS_CASES = 30
_WORD = re.compile("[ก-ฮเ-ไ][ก-ฮะ-ฺเ-ๅ็-๎]+")
_CONSONANTS = re.compile("[ก-ฮ]+")


def build_lexicon(
    pronunciations: Mapping[str, Sequence[str]],
    frequencies: Mapping[str, int],
    corpus: Iterable[Sequence[str]],
) -> Arrays:
    readings = {word: found[0] for word, found in pronunciations.items() if _WORD.fullmatch(word)}
    readings |= {word: parse_reading(ipa) for word, ipa in COMPOUNDS.items()}
    counts = Counter(frequencies)
    for sentence in corpus:
        counts.update(dict.fromkeys(sentence, _CORPUS_WEIGHT))

    def hides_a_set(word: str) -> bool:
        """With no reading of its own, such a compound is better read as its parts, and by context."""
        rests = [word.removeprefix(part) for part in CONFUSION_SETS]
        rests += [word.removesuffix(part) for part in CONFUSION_SETS]
        return any(rest != word and rest in readings for rest in rests)

    kept = {word: counts[word] + _LEAST_COUNT for word in readings}
    for word, count in counts.items():
        # A few consonants with no vowel are most often an abbreviation that has lost its full stop.
        spelled = _WORD.fullmatch(word) and not (len(word) < 4 and _CONSONANTS.fullmatch(word))
        if spelled and count >= _LEAST_COUNT and word not in readings and not hides_a_set(word):
            kept[word] = count
    return pack_lexicon(kept, readings, count_syllables({word: [found] for word, found in readings.items()}))


def boundary_examples(corpus: Iterable[Sequence[str]]) -> Iterator[Example]:
    """The cases of the listed boundary sets that a corpus's own cuts decide."""
    seen = Counter[str]()
    for words in corpus:
        text, edges = "".join(words), {0, *accumulate(map(len, words))}
        for string, members in BOUNDARIES.items():
            start = text.find(string)
            if start in edges and start + len(string) in edges:
                inner = sorted(edge for edge in edges if start <= edge <= start + len(string))
                cut = " ".join(text[a:b] for a, b in pairwise(inner))
                seen[cut] += 1
                if seen[cut] <= _MOST_CORPUS_CASES and any(member.sense == cut for member in members):
                    yield Example(text, {(start, start + len(string)): cut})


def example_passages(examples: Iterable[Example], snapshot: Snapshot) -> list[Passage]:
    """Each is weighted so that a word's senses weigh as their priors do, however many examples each has."""
    lattices = []
    for text, senses in examples:
        entries, edges = segment_text(text, snapshot, Options(language="tha"), spans=senses)
        gold = [UNKNOWN] * len(entries)
        for (start, _), sense in senses.items():
            at = edges.index(start)
            gold[at] = [choice.sense for choice in entries[at].choices].index(sense)
        lattices.append((entries, gold, entries[at].word, entries[at].choices[gold[at]]))
    words = Counter(word for *_, word, _ in lattices)
    senses_seen = Counter((word, choice.sense) for *_, word, choice in lattices)
    return [
        Passage.of(
            entries,
            gold,
            fold=index % FOLDS,
            weight=choice.prior * words[word] / senses_seen[word, choice.sense],
        )
        for index, (entries, gold, word, choice) in enumerate(lattices)
    ]


def _files(corpora: Path, name: str, leave_out: Collection[str]) -> list[Path]:
    files = [] if name in leave_out else sorted((corpora / "thai").glob(SOURCES[name].files))
    if not files and name not in leave_out:
        raise InputError(
            f"{corpora / 'thai' / SOURCES[name].files} is missing. Add it, or leave out the source {name}."
        )
    return files


def fit(
    corpora: Path, leave_out: Collection[str], labels: Sequence[Label], progress: Callable[[str], None]
) -> tuple[dict[str, int], Arrays, Model]:
    """The rows of each source, the lexicon and the scorers."""
    if unknown := sorted(set(leave_out) - set(SOURCES)):
        raise InputError(f"Thai has no source {unknown[0]!r}. Choose from {', '.join(SOURCES)}.")
    toolkit.require()
    progress("lexicon")
    dictionary = _files(corpora, "wiktionary", leave_out)
    pronunciations = read_pronunciations(dictionary[0]) if dictionary else {}
    frequencies = {} if "tnc" in leave_out else toolkit.word_frequencies()
    segmented = {
        name: [sentence for path in _files(corpora, name, leave_out) for sentence in read_segmented(path)]
        for name in ("ud-tud", "ud-pud", "wisesight")
    }
    corpus = [sentence for sentences in segmented.values() for sentence in sentences]
    lexicon = build_lexicon(pronunciations, frequencies, corpus)

    progress("sentences")
    snapshot = Snapshot("", META, lexicon)
    examples = [] if "sentences" in leave_out else list(read_examples())
    passages = example_passages([*examples, *boundary_examples(corpus)], snapshot)
    passages += label_passages(labels, snapshot)
    model = fit_model(passages, settings=Settings(collocation=fit_winnow), progress=progress)
    used: dict[str, Sized] = {
        "wiktionary": pronunciations,
        "tnc": frequencies,
        **segmented,
        "sentences": examples,
    }
    return (
        {name: len(rows) for name, rows in used.items() if rows},
        {**lexicon, **label_arrays(labels, snapshot)},
        model,
    )


def train(
    corpora: Path,
    *,
    leave_out: Collection[str] = (),
    labels: Sequence[Label] = (),
    progress: Callable[[str], None] = lambda step: None,
) -> tuple[dict[str, Any], Arrays]:
    rows, lexicon, model = fit(corpora, leave_out, labels, progress)
    sources = [
        {"name": name, "credit": SOURCES[name].credit, "licence": SOURCES[name].licence, "rows": count}
        for name, count in rows.items()
    ]
    return {**META, "sources": sources}, {**lexicon, **model.arrays}
