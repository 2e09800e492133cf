"""What every classifier takes and gives."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

EDGE = ""
"""Stands for a word or a tag beyond either end of the text."""


class Case(NamedTuple):
    """One occurrence of an ambiguous word in its context. A punctuation mark counts as a word."""

    words: Sequence[str]
    tags: Sequence[str]
    """The part of speech of each word."""
    position: int
    """The index of the ambiguous word."""
    reading: str = ""
    """The right answer. Only training looks at it."""

    def left(self, size: int) -> Sequence[str]:
        return self.words[max(self.position - size, 0) : self.position]

    def right(self, size: int) -> Sequence[str]:
        return self.words[self.position + 1 : self.position + 1 + size]

    def word(self, offset: int = 0) -> str:
        index = self.position + offset
        return self.words[index] if 0 <= index < len(self.words) else EDGE

    def tag(self, offset: int = 0) -> str:
        index = self.position + offset
        return self.tags[index] if 0 <= index < len(self.tags) else EDGE


class Classifier(ABC):
    """Chooses among the readings of one word."""

    def __init__(self, cases: Sequence[Case]) -> None:
        if not cases:
            raise ValueError("A classifier needs at least one training case.")
        self.counts = Counter(case.reading for case in cases)
        self.readings = sorted(self.counts, key=lambda reading: (-self.counts[reading], reading))

    @abstractmethod
    def scores(self, case: Case) -> dict[str, float]:
        """A score for each reading, in the order of `readings`. Higher is better."""

    def choose(self, case: Case) -> str:
        """The reading with the highest score. A tie, as when there is no evidence, goes to the commoner."""
        return max(self.readings, key=self.scores(case).__getitem__)
