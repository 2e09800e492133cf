"""Paper 1's search for the best window of WU and of WLDB.

A score is the sum of a left and a right part that know nothing of each other, so each side is counted once for
each size, and not once for each pair of sizes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from siann.evaluation.figures import count_readings
from siann.evaluation.occurrences import Occurrence, deal_folds
from siann.lattice.frame import Floats, Ints
from siann.training.passages import FOLDS

SIZES = {"wu": 20, "wldb": 19}
"""Each side has from 0 to one fewer than this many words: the paper's 399 and 360 windows."""


@dataclass(frozen=True)
class Search:
    accuracy: list[list[float]]
    """Out of fold, by the number of words to the left and then to the right. (0, 0) is the majority reading."""
    best: tuple[int, int]
    best_inside: tuple[int, int]
    """The best when tested on the training cases themselves, as the paper chose it."""
    inside_accuracy: float


def _units(words: Ints, paired: bool) -> tuple[Ints, Ints, Ints]:
    """Of every word or pair on one side: its case, its number, and the smallest window that holds it."""
    size = words.shape[1]
    near, far = np.triu_indices(size) if paired else (np.arange(size), np.arange(size))
    case, column = np.nonzero(words[:, far])
    one, other = words[case, near[column]], words[case, far[column]]
    _, unit = np.unique(np.minimum(one, other) << 32 | np.maximum(one, other), return_inverse=True)
    return case, unit, far[column] + 1


def _side_scores(words: Ints, gold: Ints, fold: Ints, paired: bool) -> Iterator[Floats]:
    """For each size: [out of fold or inside, case, reading]."""
    readings, (cases, units, reaches) = gold.max() + 1, _units(words, paired)
    for size in range(words.shape[1] + 1):
        case, unit = cases[reaches <= size], units[reaches <= size]
        scores = np.zeros((2, len(gold), readings))
        in_fold = unit * FOLDS + fold[case]
        rates = np.zeros((2, readings, len(case)), np.float64)
        for reading in range(readings):
            own = (gold[case] == reading).astype(np.float64)
            count, total = np.bincount(unit, own)[unit], own.sum()
            held, held_total = np.bincount(in_fold, own)[in_fold], np.bincount(fold[case], own)[fold[case]]
            rates[:, reading] = (count - held) / np.maximum(total - held_total, 1), count / max(total, 1)
        rates /= np.maximum(rates.sum(1, keepdims=True), 1e-300)
        for test, reading in np.ndindex(2, readings):
            scores[test, :, reading] = np.bincount(case, rates[test, reading], len(gold))
        yield scores


def search_windows(occurrences: Sequence[Occurrence], scorer: str) -> Search:
    """The occurrences are of one word."""
    size, numbers = SIZES[scorer] - 1, dict[str, int]()
    readings = list(count_readings(occurrences))
    gold = np.array([readings.index(each.case.reading) for each in occurrences])
    fold = np.array(deal_folds(occurrences))
    words = np.zeros((2, len(gold), size), np.int64)
    for row, each in enumerate(occurrences):
        for side, near in enumerate((each.case.left(size)[::-1], each.case.right(size))):
            words[side, row, : len(near)] = [numbers.setdefault(word, len(numbers) + 1) for word in near]
    left, right = (list(_side_scores(side, gold, fold, scorer == "wldb")) for side in words)
    grid = np.array([[((a + b).round(9).argmax(2) == gold).mean(1) for b in right] for a in left])
    searched = grid.copy()
    searched[0, 0] = -1
    outside, inside = (divmod(int(searched[..., test].argmax()), size + 1) for test in (0, 1))
    return Search(grid[..., 0].tolist(), outside, inside, float(grid[inside][1]))
