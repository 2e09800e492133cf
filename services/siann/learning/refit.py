"""Corrects the arbiter's confidence by how often it proved right on the labels, before it had learned them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import log

import numpy as np

from siann.lattice.frame import Floats
from siann.v1.lesson_pb2 import Case

Outcomes = Mapping[tuple[int, bool, bool], int]
"""The number of cases by confidence, in quarters of a log-odds, by whether they were right, and by `aligned`."""

_SINGLE_WEIGHT = 0.1
"""A case from a sentence pair weighs 1. Editors mostly label the single words that were read wrongly."""
_WORD_WEIGHT = 20
"""The most that one word's cases weigh together, as the result applies to every word."""
_PRECISION = 100
_UNCHANGED = np.array([0.0, 1.0])
_LEAST, _MOST = np.array([-1.0, 0.5]), np.array([1.0, 1.5])


def outcomes(cases: Sequence[tuple[int, Case]], earlier: Outcomes | None = None) -> Outcomes:
    """Of one word."""
    seen = Counter(earlier)
    for _, case in cases:
        if case.senses and not case.missing:
            confidence = min(max(case.confidence, 0.001), 0.999)
            seen[round(4 * log(confidence / (1 - confidence))), case.right, case.aligned] += 1
    return seen


def refit(words: Iterable[Outcomes]) -> Floats:
    """The shift and slope of P(right) = σ(shift + slope · log-odds), drawn towards no change and kept near it."""
    seen: dict[tuple[int, bool], float] = defaultdict(float)
    for own in words:
        weights = [count if aligned else count * _SINGLE_WEIGHT for (_, _, aligned), count in own.items()]
        excess = max(sum(weights) / _WORD_WEIGHT, 1)
        for key, share in zip(own, weights, strict=True):
            seen[key[:2]] += share / excess
    quarters, right, weight = np.array([(*key, n) for key, n in seen.items()], float).reshape(-1, 3).T
    inputs = np.column_stack([np.ones(len(quarters)), quarters / 4])
    # A bound on the curvature makes every step an improvement.
    curvature = (inputs.T * weight / 4) @ inputs + _PRECISION * np.eye(2)
    line = _UNCHANGED
    for _ in range(100):
        surprise = weight * (right - 1 / (1 + np.exp(-inputs @ line)))
        line = line + np.linalg.solve(curvature, inputs.T @ surprise - _PRECISION * (line - _UNCHANGED))
    return np.asarray(np.clip(line, _LEAST, _MOST).round(3))
