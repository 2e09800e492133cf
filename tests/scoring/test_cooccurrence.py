import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from siann.classifiers.language_models import WLDB, WU
from siann.scoring.cooccurrence import Counter
from siann.training.counting import fit_counts
from siann.training.passages import gather_cases
from tests.classifiers.cases import case, cases
from tests.scoring.lattices import frame, passage, random_cases


def fit(name, training, readings, window=(3, 3), budget=10**6):
    everything = gather_cases(passage(each, readings, n % 2) for n, each in enumerate(training))
    return fit_counts(Counter.create(name, {"*": window}), everything, budget=budget)


def score(name, training, text, readings, **settings):
    return fit(name, training, readings, **settings)[0].score(frame([case(text)], readings)).scores


def test_wu_with_two_readings_on_paper():
    # Left:  p has a a b (T = 3), q has b (T = 1). a gives p 1; b gives p (1/3) / (1/3 + 1) = 1/4 and q 3/4.
    # Right: p has c (T = 1), q has c d (T = 2). c gives p 1 / (1 + 1/2) = 2/3 and q 1/3. n = 3.
    training = cases(p="a b * c; a *", q="b * c d")
    assert score("wu", training, "a b * c", "pq") == pytest.approx(
        [(1 + 1 / 4 + 2 / 3) / 3, (3 / 4 + 1 / 3) / 3]
    )


def test_wu_with_three_readings_on_paper():
    # a has the rates 1, 1/2 and 1/3, which add up to 11/6. z is unseen, but is one of the window's 2 words.
    training = cases(p="a *", q="a b *", r="a b c *")
    assert score("wu", training, "z a *", "pqr") == pytest.approx([6 / 22, 3 / 22, 2 / 22])


def test_wldb_with_two_readings_on_paper():
    # p has aa ab bb (T = 3), q has aa (T = 1). aa gives p 1/4 and q 3/4; ab and bb give p 1 each. n² = 4.
    assert score("wldb", cases(p="a b *", q="a *"), "b a *", "pq") == pytest.approx([2.25 / 4, 0.75 / 4])


def test_wldb_with_three_readings_on_paper():
    # p has aa ab bb, q has aa ac cc (T = 3 each), r has bb (T = 1).
    # aa gives p and q 1/2; ab gives p 1; bb gives p 1/4 and r 3/4. n² = 4.
    training = cases(p="* a b", q="* a c", r="* b")
    assert score("wldb", training, "* a b", "pqr") == pytest.approx([1.75 / 4, 0.5 / 4, 0.75 / 4])


@pytest.mark.parametrize("name", ["wu", "wldb"])
@pytest.mark.parametrize("text", ["*", "* a", "z * z"])
def test_no_evidence_gives_no_score(name, text):
    assert list(score(name, cases(p="a *", q="b *"), text, "pq")) == [0, 0]


def test_past_the_budget_the_rarest_counts_go():
    training = cases(p="a *; a *; a *", q="b *; b *; c *")
    assert list(score("wu", training, "a b c *", "pq", budget=2)) == pytest.approx([1 / 3, 1 / 3])


@pytest.mark.parametrize(("name", "plain", "power"), [("wu", WU, 1), ("wldb", WLDB, 2)])
@given(data=st.data(), readings=st.sampled_from(["pq", "pqr"]), window=st.tuples(*[st.integers(0, 13)] * 2))
def test_the_arrays_equal_the_plain_formulas(name, plain, power, data, readings, window):
    training, asked = data.draw(random_cases(readings)), data.draw(random_cases(readings))

    def by_formula(taught, cases):
        model, rows = plain(taught, window=window), []
        for each in cases:
            words = len(each.left(window[0])) + len(each.right(window[1]))
            rows += [model.scores(each).get(reading, 0) / max(words, 1) ** power for reading in readings]
        return rows

    model, out_of_fold = fit(name, training, readings, window)
    np.testing.assert_allclose(model.score(frame(asked, readings)).scores, by_formula(training, asked))
    even, odd = training[::2], training[1::2]
    np.testing.assert_allclose(out_of_fold, by_formula(odd, even) + by_formula(even, odd))
