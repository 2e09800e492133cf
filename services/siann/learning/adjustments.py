"""The weights that one word's labels add to the collocation model."""

from collections.abc import Sequence
from operator import itemgetter

import numpy as np

from siann.learning.extraction import SENSES
from siann.learning.sums import ZERO, Sums
from siann.scoring.collocation import UNIT
from siann.scoring.positions import BAG, TEMPLATES
from siann.v1.lesson_pb2 import Case

NEWEST_CASES = 1000
"""A word's weights are fitted to this many of its cases. The counts and the pins come from them all."""

_STEPS = 30
_LEAST_CHANCE = 1e-4
_LEAST_TRUST = 0.2


def _variance(template: Sequence[str]) -> float:
    """How far one label may move a weight. A feature that most contexts share needs many labels to move."""
    match template:
        case ["word -1" | "word +1"]:
            return 3.0
        case ["character -1" | "character +1"]:
            return 0.6
    return 0.05 if any("word " in slot or "character" in slot for slot in template) else 0.015


_VARIANCES = np.array([*map(_variance, TEMPLATES), *[0.04] * 2 * BAG])


def _newest(cases: Sequence[tuple[int, Case]]) -> list[Case]:
    """The last `NEWEST_CASES` that have senses, in an order that does not depend on the order given."""
    newest: list[tuple[int, Case]] = []
    for time, case in sorted(cases, key=itemgetter(0), reverse=True):
        if len(newest) >= NEWEST_CASES and time < newest[-1][0]:
            break
        if case.senses:
            newest.append((time, case))
    newest.sort(key=lambda each: (each[0], each[1].features, each[1].senses[:]))
    return [case for _, case in newest[-NEWEST_CASES:]]


def fit_adjustments(cases: Sequence[tuple[int, Case]]) -> Sums:
    """The weights w, in `UNIT`s, that maximise

        Σ_case log P(right sense) − Σ w² / 2σ²,    P(p) ∝ trained chance(p) · exp Σ_f w(f, p)

    so a label that the trained model already agrees with changes little. They are divided by the arbiter's trust
    in the collocation model, so that they reach its verdict whole. Each case comes with its label's time.
    """
    if not (chosen := _newest(cases)):
        return ZERO
    features = np.frombuffer(b"".join([case.features for case in chosen]), "<u8").reshape(len(chosen), -1)
    padding = [0] * SENSES
    senses = np.array([(case.senses[:] + padding)[:SENSES] for case in chosen], np.uint64)
    chances = np.array([(case.chances[:] + padding)[:SENSES] for case in chosen], np.float64)
    given = np.arange(SENSES) < np.array([len(case.senses) for case in chosen])[:, None]
    chances = np.maximum(chances, _LEAST_CHANCE) * given
    case_of, place, column = np.nonzero(given[:, :, None] & (features > 0)[:, None, :])
    keys, key_of = np.unique(features[case_of, column] | senses[case_of, place], return_inverse=True)
    option, variance = case_of * SENSES + place, np.zeros(len(keys))
    variance[key_of] = _VARIANCES[column]

    # Resilient propagation: each weight has its own step, so a word's rare and common features settle alike.
    weights, step, last = np.zeros(len(keys)), 0.3 * variance, np.zeros(len(keys))
    for _ in range(_STEPS):
        scores = np.bincount(option, weights.take(key_of), chances.size).reshape(chances.shape)
        odds = chances * np.exp(scores - scores.max(1, keepdims=True))
        surprise = (np.arange(SENSES) == 0) - odds / odds.sum(1, keepdims=True)
        direction = np.sign(np.bincount(key_of, surprise.take(option)) - weights / variance)
        turn = direction * last
        step *= np.where(turn > 0, 1.2, np.where(turn < 0, 0.5, 1.0))
        last = direction * (turn >= 0)
        weights += last * step
    units = np.round(weights / max(chosen[0].trust, _LEAST_TRUST) / UNIT).astype(np.int64)
    return Sums(keys[units != 0], units[units != 0])
