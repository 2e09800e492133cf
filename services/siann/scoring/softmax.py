"""Arithmetic over consecutive groups of options. `starts` has each group's start, then the end of the last."""

import numpy as np

from siann.lattice.frame import Floats, Ints


def log_softmax(scores: Floats, starts: Ints) -> Floats:
    firsts = starts[:-1]
    sizes = starts[1:] - firsts
    shifted = scores - np.maximum.reduceat(scores, firsts).repeat(sizes)
    return np.asarray(shifted - np.log(np.add.reduceat(np.exp(shifted), firsts)).repeat(sizes))


def best(scores: Floats, starts: Ints) -> Ints:
    """The index of each group's highest score, the earliest on a tie."""
    top = np.maximum.reduceat(scores, starts[:-1]).repeat(starts[1:] - starts[:-1])
    return np.minimum.reduceat(np.where(scores == top, np.arange(len(scores)), len(scores)), starts[:-1])


def margin(scores: Floats, starts: Ints) -> Floats:
    """How far each group's highest score lies above its second. Scores are not negative."""
    top, rest = best(scores, starts), scores.copy()
    rest[top] = 0
    return np.asarray(scores[top] - np.maximum.reduceat(rest, starts[:-1]))
