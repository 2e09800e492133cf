from pytest import approx

from siann.classifiers.language_models import WLDB, WU
from tests.classifiers.cases import case, cases


def test_wu_with_two_readings():
    # Left: A has a:2 b:1 (T=3), B has a:1 c:1 (T=2). Right: A has x:1 y:1 (T=2), B has x:1 (T=1).
    model = WU(cases(A="a b * x; a * y", B="a c * x"))
    # a gives A (2/3) / (2/3 + 1/2) = 4/7, c is B's alone, x gives A (1/2) / (1/2 + 1) = 1/3, z is unseen.
    assert model.scores(case("c a * x z")) == approx({"A": 4 / 7 + 1 / 3, "B": 3 / 7 + 1 + 2 / 3})


def test_wu_with_three_readings():
    # The rates of a are 1/2, 1/4 and 1, which add up to 7/4. It stands twice, so it counts twice.
    model = WU(cases(A="a b *", B="a b b b *", C="a *"))
    assert model.scores(case("a a *")) == approx({"A": 4 / 7, "B": 2 / 7, "C": 8 / 7})


def test_the_sides_are_counted_apart_and_no_evidence_means_the_commoner_reading():
    model = WU(cases(A="a *", B="b *; b *"))
    assert model.scores(case("* a")) == {"B": 0, "A": 0}
    assert model.choose(case("* a")) == "B"


def test_the_window_bounds_training_and_scoring():
    model = WU(cases(A="far a * x far", B="b * y"), window=(1, 1))
    assert model.scores(case("far * far")) == {"A": 0, "B": 0}
    assert model.scores(case("a b * y x")) == {"A": 0, "B": 2}


def test_wldb_with_two_readings():
    # Left: A has aa ab bb (T=3); B has aa ab ac bb bc cc (T=6). Right: B has xx.
    model = WLDB(cases(A="a b *", B="a c b * x"))
    # Each of bb, ba = ab and aa gives A (1/3) / (1/3 + 1/6) = 2/3.
    assert model.scores(case("b a * x")) == approx({"A": 2, "B": 1 + 1})


def test_wldb_with_three_readings():
    # A: aa ab bb. B: aa ac cc. C: aa.
    model = WLDB(cases(A="* a b", B="* a c", C="* a"))
    # aa is shared 1/3 : 1/3 : 1. ab and bb are A's alone. The pairs with z are unseen.
    assert model.scores(case("* a z b")) == approx({"A": 1 / 5 + 2, "B": 1 / 5, "C": 3 / 5})


def test_default_windows():
    training = cases(A="a * a", B="b * b")

    def reaches(model, left, right):
        return model.scores(case(f"a {'z ' * (left - 1)} * {'z ' * (right - 1)} a"))["A"]

    assert [reaches(WU(training), *at) for at in [(12, 6), (13, 6), (12, 7)]] == [2, 1, 1]
    assert [reaches(WLDB(training), *at) for at in [(11, 5), (12, 5), (11, 6)]] == [2, 1, 1]
