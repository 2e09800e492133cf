import math

from pytest import approx

from siann.classifiers.decision_list import DecisionList
from tests.classifiers.cases import case, cases


def test_the_strengths_of_the_mandarin_paper_follow_from_its_counts():
    model = DecisionList([case("* big", "grow")] * 249 + [case("most *", "long")] * 43)
    strengths = {str(rule.feature): round(rule.strength, 2) for rule in model.rules.values()}
    assert (strengths["word +1: big"], strengths["word -1: most"]) == (7.82, 6.07)


def test_with_two_readings_one_strong_rule_beats_many_weak_ones():
    model = DecisionList(cases(A="p k * q; r k * s; t k * u", B="a b * c; a b * c"))
    # k is 3 : 0, ln(3.1 / 0.1). Each of a, b and c is 2 : 0, ln(2.1 / 0.1).
    rule = model.match(case("a b * c k"))
    assert (str(rule.feature), rule.reading, rule.strength) == ("near: k", "A", approx(math.log(31)))
    assert model.scores(case("a b * c k")) == approx({"A": 31, "B": 0})


def test_with_three_readings_a_rule_stands_against_the_rest():
    model = DecisionList(cases(A="k * a; k * b; k * c", B="k * d", C="k * e"))
    assert model.scores(case("k * z")) == approx({"A": 3.1 / 2.1, "B": 0, "C": 0})
    assert model.scores(case("k * e")) == approx({"A": 0, "B": 0, "C": 11})


def test_no_rule_means_the_commoner_reading():
    model = DecisionList(cases(A="a * a", B="b * b; b * b"))
    assert model.match(case("z * z")) is None
    assert model.choose(case("z * z")) == "B"
