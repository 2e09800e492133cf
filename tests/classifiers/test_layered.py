from pytest import approx

from siann.classifiers.layered import Layered
from tests.classifiers.cases import case, cases


def test_two_readings_stop_at_the_first_layer_with_a_count():
    # Layers 4 and 3 have nothing. In layer 2, (a b *) has A twice and B once. Layer 1 would favour B.
    model = Layered(cases(A="a b * p q; a b * r s", B="a b * t u; e f * c v; g h * c w; i j * c x"))
    assert model.scores(case("a b * c d")) == approx({"A": 2 / 3, "B": 1 / 3})


def test_three_readings_add_up_the_patterns_of_a_layer():
    # Only layer 1 matches: (b *) has A:1 B:1 and (* c) has B:1. C's (c d) stands in another place.
    model = Layered(cases(A="p b * q r", B="s b * t u; v w * c x", C="c d * y z"))
    assert model.scores(case("a b * c d")) == approx({"A": 1 / 3, "B": 2 / 3, "C": 0})


def test_the_whole_pattern_overrules_the_shorter_ones():
    model = Layered(cases(A="a b * c d", B="a b * c x; y b * c d"))
    assert model.scores(case("a b * c d")) == {"B": 0, "A": 1}


def test_no_pattern_means_the_commoner_reading():
    assert Layered(cases(A="a b * c d", B="e f * g h; e f * g h")).choose(case("p q * r s")) == "B"
