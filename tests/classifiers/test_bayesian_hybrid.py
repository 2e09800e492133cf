from pytest import approx

from siann.classifiers.bayesian_hybrid import BayesianHybrid
from siann.classifiers.features import context_words
from tests.classifiers.cases import case, cases


def left_words(case):
    return context_words("left", case.left(9))


def test_two_readings():
    # a is 4 : 0 (χ² = 8) and b is 0 : 3 (χ² = 4.8). c is 2 : 1 (χ² = 0.53), under 3.84, and is dropped.
    model = BayesianHybrid(cases(A="a c *; a c *; a *; a *", B="b c *; b *; b *; *"), extract=left_words)
    assert [str(feature) for feature in model.evidence(case("c b a *"))] == ["left: a", "left: b"]
    # The priors and the denominators are equal, which leaves 4.1 × 0.1 against 0.1 × 3.1.
    assert model.scores(case("c b a *")) == approx({"A": 41 / 72, "B": 31 / 72})


def test_three_readings():
    # a is 3 : 3 : 0 and b is 0 : 3 : 3. Each has χ² = 9, over 5.99.
    training = cases(A="a *; a *; a *", B="a b *; a b *; a b *", C="b *; b *; b *")
    model = BayesianHybrid(training, extract=left_words)
    # 3.1 × 0.1 : 3.1 × 3.1 : 0.1 × 3.1
    assert model.scores(case("a b *")) == approx({"A": 1 / 33, "B": 31 / 33, "C": 1 / 33})


def test_no_evidence_leaves_the_prior():
    model = BayesianHybrid(cases(A="a *", B="b *; b *; b *"), extract=left_words)
    assert model.scores(case("z *")) == approx({"A": 1 / 4, "B": 3 / 4})


def test_features_that_rest_on_the_same_word_count_once():
    model = BayesianHybrid([case("k/N p/V a/D *", "A"), case("m/V q/D b/N *", "B")] * 4)
    # "word -1: a" shuts out the other collocations on the left and "left: a", but not the words further off.
    evidence = model.evidence(case("k/N p/V a/D *"))
    assert [str(feature) for feature in evidence] == ["word -1: a", "left: k", "left: p"]
