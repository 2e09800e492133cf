"""The Mandarin papers' measures: which polyphones are hard, and how well HowNet reads those in new words."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from siann.languages.cmn.hownet.folder import HowNet
from siann.languages.cmn.hownet.new_words import Known, NewWords, known_syllables
from siann.languages.cmn.lexicon import load_lexicon
from siann.languages.segmentation import segment_text
from siann.lattice.entry import BOUND
from siann.lattice.rows import word_id
from siann.snapshots.snapshot import Snapshot
from siann.v1.utterance_pb2 import Options

COVERAGE = 0.98
DOMINANCE = 0.98
FOLDS = 5


class HardPolyphone(NamedTuple):
    character: str
    cases: int
    readings: str
    """Commonest first."""
    commonest: float
    """The share of the first reading."""
    by_word: float
    """The share that would be right if each word, and the character alone, always had its commonest reading."""


def hard_polyphones(rows: Iterable[tuple[str, int, str]], snapshot: Snapshot) -> list[HardPolyphone]:
    """From rows of a sentence, the index of a character and its pinyin, the characters that meet three criteria.

    1. It is among the commonest, which together make up 98% of the cases.
    2. Its commonest reading has less than 98% of its cases.
    3. Cutting the text into words does not tell its readings apart: in one word, or alone, it has several.
    """
    options = Options(language="cmn")
    by_word: dict[str, dict[tuple[str, int], Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for sentence, position, reading in rows:
        entries, edges = segment_text(sentence, snapshot, options)
        index = bisect_right(edges, position) - 1
        word = entries[index].word.removesuffix(BOUND)
        by_word[sentence[position]][word, position - edges[index]][reading] += 1
    totals = {character: sum(words.values(), Counter[str]()) for character, words in by_word.items()}
    remaining = COVERAGE * sum(counts.total() for counts in totals.values())
    hard = []
    for character, counts in sorted(totals.items(), key=lambda item: -item[1].total()):
        if remaining <= 0:
            break
        cases = counts.total()
        remaining -= cases
        settled = sum(max(each.values()) for each in by_word[character].values())
        if max(counts.values()) < DOMINANCE * cases and settled < cases:
            readings = " ".join(reading for reading, _ in counts.most_common())
            hard.append(
                HardPolyphone(character, cases, readings, max(counts.values()) / cases, settled / cases)
            )
    return hard


class NewWordScore(NamedTuple):
    character: str
    """Or "all"."""
    cases: int
    coverage: float
    """The share that HowNet does not abstain from."""
    accuracy: float
    """An abstention counts as wrong, as in the paper."""
    with_fallback: float
    """An abstention takes the commonest reading."""
    commonest: float
    """The accuracy of the character's commonest reading in the other folds."""


def score_new_words(
    rows: Sequence[tuple[str, int, str]], hownet: HowNet, snapshot: Snapshot, *, in_hownet: bool = True
) -> list[NewWordScore]:
    """All the rows together, then each character, from rows of a word, the index of its polyphone and its pinyin.

    The words are split into folds, and each fold is read with its words hidden from the dictionary. Without
    `in_hownet` they are hidden from HowNet too, which leaves only the last of the three steps.
    """
    known = partial(known_syllables, load_lexicon(snapshot))
    outcomes: dict[str, list[tuple[bool, bool, bool, bool]]] = defaultdict(list)
    for fold in range(FOLDS):
        hidden = {word for word, _, _ in rows if word_id(word) % FOLDS == fold}
        records = (
            hownet.records if in_hownet else {k: v for k, v in hownet.records.items() if k not in hidden}
        )
        new_words = NewWords(HowNet(hownet.taxonomy, records), _hiding(known, hidden))
        seen: dict[str, Counter[str]] = defaultdict(Counter)
        for word, index, reading in rows:
            seen[word[index]][reading] += word not in hidden
        for word, index, reading in (row for row in rows if row[0] in hidden):
            finding, usual = new_words.read(word, index), seen[word[index]].most_common(1)[0]
            by_habit = usual[0] == reading and usual[1] > 0
            right = finding is not None and finding.reading == reading
            for name in ("all", word[index]):
                outcomes[name].append((bool(finding), right, right if finding else by_habit, by_habit))
    scores = [
        NewWordScore(name, len(cases), *(sum(column) / len(cases) for column in zip(*cases, strict=True)))
        for name, cases in outcomes.items()
    ]
    return sorted(scores, key=lambda score: -score.cases)


def _hiding(known: Known, hidden: set[str]) -> Known:
    return lambda word: () if word in hidden else known(word)
