"""Tests on the context of a case: context words and collocations."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from siann.classifiers.classifier import Case

CONTEXT_WINDOW = 10
COLLOCATION_SPANS = ((-1,), (1,), (-2, -1), (1, 2))


class Feature(NamedTuple):
    kind: str
    """"word" or "tag" for a collocation; "left", "right" or "near" (either side) for a context word."""
    offsets: tuple[int, ...]
    """Where a collocation's values stand. Empty for a context word."""
    values: tuple[str, ...]

    def __str__(self) -> str:
        """As in "word +1 +2: the end" and "left: river"."""
        place = " ".join([self.kind, *(f"{offset:+}" for offset in self.offsets)])
        return f"{place}: {' '.join(value or '(edge)' for value in self.values)}"


Extractor = Callable[[Case], Sequence[Feature]]
"""Gives the features of a case, each once."""


def context_words(kind: str, words: Iterable[str]) -> list[Feature]:
    return [Feature(kind, (), (word,)) for word in dict.fromkeys(words)]


def neighbours_and_window(case: Case, *, window: int = 5) -> list[Feature]:
    """The Mandarin paper's evidence: the word to the left, the word to the right, and words within ±5."""
    return [
        *(Feature("word", (offset,), (case.word(offset),)) for offset in (-1, 1)),
        *context_words("near", [*case.left(window), *case.right(window)]),
    ]


def collocations_and_context(case: Case) -> list[Feature]:
    """The Thai paper's ten kinds: one or two words or tags on either side, and words within -10 and +10."""
    return [
        *(Feature("word", span, tuple(map(case.word, span))) for span in COLLOCATION_SPANS),
        *(Feature("tag", span, tuple(map(case.tag, span))) for span in COLLOCATION_SPANS),
        *context_words("left", case.left(CONTEXT_WINDOW)),
        *context_words("right", case.right(CONTEXT_WINDOW)),
    ]


def count_features(cases: Iterable[Case], extract: Extractor) -> dict[Feature, Counter[str]]:
    """For each feature, how many cases of each reading have it."""
    counts: dict[Feature, Counter[str]] = defaultdict(Counter)
    for case in cases:
        for feature in extract(case):
            counts[feature][case.reading] += 1
    return dict(counts)
