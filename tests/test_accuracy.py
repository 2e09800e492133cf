"""Accuracy must not fall back. Each bound lies just beyond the figure in docs/accuracy.md."""

import pytest

from siann.evaluation.report import evaluate
from siann.snapshots.shelf import FixedShelf
from tests.accuracy import measure, paper_examples

CEILINGS = {"syllable errors, news": 9.8, "syllable errors, everyday": 33.3, "syllable errors, essays": 39.9}
FLOORS = {
    "不上下要, news": 88,
    "不上下要, everyday": 76.5,
    "不上下要, essays": 71.5,
    "我們, mean recall": 67,
    "possessives": 65,
    **dict.fromkeys("我你他", 95),
}


@pytest.fixture(scope="module")
def figures(shared):
    return measure(shared)


@pytest.mark.parametrize("name", CEILINGS)
def test_syllable_errors(figures, name):
    assert figures[name] <= CEILINGS[name]


@pytest.mark.parametrize("name", FLOORS)
def test_ambiguous_words(figures, name):
    assert figures[name] >= FLOORS[name]


def test_the_papers_examples(shared):
    results = [right == ours for _, right, ours in paper_examples(shared)]
    assert len(results) == 26
    assert sum(results) >= 23


def test_the_arbiter_is_calibrated_and_no_worse_than_a_scorer(shared):
    files = [shared / f"corpora/taiwanese/dev/{name}.tsv" for name in ("news", "everyday")]
    report = evaluate(files, FixedShelf().get("nan"), words=["下"])
    assert report.calibration["snapshot"].error <= 0.05
    assert report.all_words["snapshot"].accuracy >= max(s.accuracy for s in report.all_words.values()) - 0.002
