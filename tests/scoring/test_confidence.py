import math

import numpy as np
import pytest

from siann.scoring.confidence import bin_accuracy, confidence, fit_curve
from siann.scoring.softmax import margin


def test_the_margin_is_between_the_two_best_of_two_or_three():
    scores = np.array([0.2, 0.7, 0.5, 0.1, 0.4, 0.3, 0.3])
    assert margin(scores, np.array([0, 2, 5, 7])) == pytest.approx([0.5, 0.1, 0])


def test_bins_overlap_as_in_the_paper():
    # With 4 bins, k = 1 holds [0, 1/2), k = 2 [1/4, 3/4), k = 3 [1/2, 1) and k = 4 [3/4, 5/4).
    margins, right = np.array([0.1, 0.3, 0.6, 1.0]), np.array([False, True, False, True])
    centres, accuracy, cases = bin_accuracy(margins, right, 4)
    assert list(zip(centres, accuracy, cases, strict=True)) == [
        (0.25, 0.5, 2),
        (0.5, 0.5, 2),
        (0.75, 0, 1),
        (1, 1, 1),
    ]


def test_the_curve_on_paper():
    # With 2 bins, k = 1 holds all four cases (3/4 right) and k = 2 the last two (both right).
    # a·ln(1) + b = 1 and a·ln(1/2) + b = 3/4.
    curve = fit_curve(np.array([0.1, 0.2, 0.6, 0.9]), np.array([True, False, True, True]), 2)
    assert curve == pytest.approx((0.25 / math.log(2), 1))


def test_one_filled_bin_gives_a_level_curve():
    assert fit_curve(np.array([0.01, 0.02]), np.array([True, False]), 18) == (0, 0.5)


def test_confidence_follows_the_curve_within_0_and_1():
    papers_wu = np.array([0.1711, 1.0357])
    margins = np.array([1 / math.e, 1, 1e-5, 0])
    assert confidence(papers_wu, margins) == pytest.approx([1.0357 - 0.1711, 1, 0, 0])
