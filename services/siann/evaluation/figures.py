"""Accuracy, recall, confusions and calibration."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siann.evaluation.occurrences import Occurrence
from siann.lattice.frame import Floats, Mask
from siann.scoring.confidence import BINS, bin_accuracy, fit_curve

_Z = 1.96
_CALIBRATION_BINS = 10


@dataclass(frozen=True)
class Score:
    cases: int
    right: int
    accuracy: float
    interval: tuple[float, float]
    """Wilson's, at 95%."""
    recall: dict[str, float]
    """By reading. Empty for a score over several words."""


class Point(NamedTuple):
    certainty: float
    accuracy: float
    cases: int


@dataclass(frozen=True)
class Curve:
    """Paper 1's confidence curve: accuracy ≈ slope · ln(margin) + intercept."""

    points: list[Point]
    slope: float
    intercept: float


@dataclass(frozen=True)
class Calibration:
    points: list[Point]
    error: float
    """The expected calibration error: the mean gap between confidence and accuracy, over ten equal bins."""


def wilson(right: int, cases: int) -> tuple[float, float]:
    centre = (right + _Z**2 / 2) / (cases + _Z**2)
    reach = _Z * math.sqrt(right * (cases - right) / cases + _Z**2 / 4) / (cases + _Z**2)
    return max(centre - reach, 0.0), min(centre + reach, 1.0)


def count_readings(occurrences: Sequence[Occurrence]) -> dict[str, int]:
    return dict(Counter(each.case.reading for each in occurrences).most_common())


def score(occurrences: Sequence[Occurrence], method: str, *, by_reading: bool = False) -> Score:
    hits = Counter(each.case.reading for each in occurrences if each.is_right(method))
    right, cases = hits.total(), len(occurrences)
    readings = count_readings(occurrences) if by_reading else {}
    recall = {reading: hits[reading] / count for reading, count in readings.items()}
    return Score(cases, right, right / cases, wilson(right, cases), recall)


def confusions(occurrences: Sequence[Occurrence], method: str) -> dict[str, dict[str, int]]:
    """By the right reading, then by the chosen one."""
    table = {reading: Counter[str]() for reading in count_readings(occurrences)}
    for each in occurrences:
        table[each.case.reading][each.answers[method].reading] += 1
    return {reading: dict(chosen.most_common()) for reading, chosen in table.items()}


def _rated(occurrences: Sequence[Occurrence], method: str) -> tuple[Floats, Mask]:
    rated = [each for each in occurrences if each.answers[method].certainty > 0]
    certainty = np.array([each.answers[method].certainty for each in rated])
    return certainty, np.array([each.is_right(method) for each in rated], bool)


def confidence_curve(occurrences: Sequence[Occurrence], scorer: str) -> Curve:
    margins, right = _rated(occurrences, scorer)
    bins = zip(*bin_accuracy(margins, right, BINS[scorer]), strict=True)
    return Curve(
        [Point(float(x), float(y), int(n)) for x, y, n in bins], *fit_curve(margins, right, BINS[scorer])
    )


def calibration(occurrences: Sequence[Occurrence], method: str) -> Calibration:
    return calibrate(*_rated(occurrences, method))


def calibrate(confidence: Floats, right: Mask) -> Calibration:
    cell = np.minimum((confidence * _CALIBRATION_BINS).astype(int), _CALIBRATION_BINS - 1)
    bins = [cell == number for number in np.unique(cell)]
    points = [Point(float(confidence[at].mean()), float(right[at].mean()), int(at.sum())) for at in bins]
    return Calibration(points, sum(abs(x - y) * n for x, y, n in points) / max(len(right), 1))
