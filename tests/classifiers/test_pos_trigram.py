from pytest import approx

from siann.classifiers.pos_trigram import PosTrigram
from tests.classifiers.cases import case, cases


def test_two_readings():
    # The tags, with . for an edge, are "D N . ." and "P V . .": 8 tags of 5 kinds.
    # Add-one unigrams are 2/13 for each real tag and 5/13 for the edge.
    model = PosTrigram(cases(A="the/D */N", B="to/P */V"))
    noun = 0.1 * 2 / 13 + 0.3 + 0.6  # P(N | . D)
    verb = 0.1 * 2 / 13  # P(V | . D)
    end = 0.1 * 5 / 13 + 0.3 + 0.6  # P(. | D N)
    last = 0.1 * 5 / 13 + 0.3 * 2 / 4 + 0.6  # P(. | N .), P(. | V .): 2 of 4 edges lead to an edge.
    expected = {"A": noun * end * last, "B": verb * (end - 0.6) * last}  # "D V ." was never seen.
    assert model.scores(case("a/D */V")) == approx(expected)


def test_three_readings_of_which_two_share_a_tag():
    model = PosTrigram(cases(A="the/D */N; the/D */N", B="a/D */N", C="to/P */V"))
    scores = model.scores(case("a/D *"))
    # P(A | N) = 2/3 and P(B | N) = 1/3, and the rest is the same: the word "a" is no help.
    assert scores["A"] == approx(2 * scores["B"])
    assert model.choose(case("a/D *")) == "A"
    assert model.choose(case("will/P *")) == "C"
