"""What is evaluated: ambiguous words in their contexts, each with its right reading and the methods' answers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from siann.classifiers.classifier import Case
from siann.lattice.rows import word_id
from siann.training.passages import FOLDS


class Answer(NamedTuple):
    reading: str
    certainty: float = math.nan
    """An arbiter's confidence, or the margin between a scorer's two best scores."""


@dataclass(slots=True)
class Occurrence:
    case: Case
    document: str
    place: str
    """The file and the line."""
    answers: dict[str, Answer] = field(default_factory=dict)
    """By method."""

    @property
    def word(self) -> str:
        return self.case.word()

    def is_right(self, method: str) -> bool:
        return self.answers[method].reading == self.case.reading


def by_word(occurrences: Sequence[Occurrence]) -> dict[str, list[Occurrence]]:
    groups: dict[str, list[Occurrence]] = {}
    for occurrence in occurrences:
        groups.setdefault(occurrence.word, []).append(occurrence)
    return groups


def deal_folds(occurrences: Sequence[Occurrence]) -> list[int]:
    """A fold for each, the same throughout a document. With too few documents, the same throughout a line."""
    keys = [occurrence.document for occurrence in occurrences]
    if len(set(keys)) < FOLDS:
        keys = [occurrence.place for occurrence in occurrences]
    folds = {key: number % FOLDS for number, key in enumerate(sorted(set(keys), key=word_id))}
    return [folds[key] for key in keys]
