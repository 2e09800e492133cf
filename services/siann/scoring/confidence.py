"""The confidence curves of paper 1: how often a scorer is right, against the margin between its two best scores."""

import numpy as np

from siann.lattice.frame import Floats, Mask
from siann.scoring.table import sum_by

BINS = {"wu": 18, "wldb": 13}


def bin_accuracy(margins: Floats, right: Mask, bins: int) -> tuple[Floats, Floats, Floats]:
    """For each k with cases in (k-1)/bins ≤ margin < (k+1)/bins: k/bins, the share that are right, their number."""
    cell = np.minimum((margins * bins).astype(np.int64), bins)
    cases, hits = sum_by(cell, np.ones(len(cell)), bins + 1), sum_by(cell, right * 1.0, bins + 1)
    cases, hits = cases[:-1] + cases[1:], hits[:-1] + hits[1:]
    filled = cases > 0
    return np.arange(1, bins + 1)[filled] / bins, hits[filled] / cases[filled], cases[filled]


def fit_curve(margins: Floats, right: Mask, bins: int) -> tuple[float, float]:
    """The a and b of the least-squares curve a·ln(margin) + b through the bins. It is level if only one is filled."""
    from scipy.stats import linregress

    centres, accuracy, _ = bin_accuracy(margins, right, bins)
    if len(centres) < 2:
        return 0.0, float(accuracy[0]) if len(accuracy) else 0.0
    line = linregress(np.log(centres), accuracy)
    return float(line.slope), float(line.intercept)


def confidence(curves: Floats, margins: Floats) -> Floats:
    """Each margin's value on its curve (a, b), kept within 0 and 1. No margin is no confidence."""
    values = curves[..., 0] * np.log(np.maximum(margins, 1e-9)) + curves[..., 1]
    return np.asarray(np.clip(values, 0, 1) * (margins > 0))
