import pytest

from siann.classifiers.majority import Majority
from tests.classifiers.cases import case, cases


def test_two_readings():
    model = Majority(cases(A="a *", B="b *; b *; c *"))
    assert model.scores(case("a *")) == {"B": 3 / 4, "A": 1 / 4}
    assert model.choose(case("a *")) == "B"


def test_a_tie_among_three_readings_does_not_depend_on_the_order_of_training():
    training = cases(C="*; *", B="*; *", A="*")
    assert Majority(training).scores(case("*")) == {"B": 2 / 5, "C": 2 / 5, "A": 1 / 5}
    assert Majority(training).choose(case("*")) == Majority(training[::-1]).choose(case("*")) == "B"


def test_no_cases():
    with pytest.raises(ValueError, match="at least one"):
        Majority([])
