import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from siann.lattice.frame import starts_of
from siann.scoring.arbitration import VOICES, Arbiter, Ballot
from siann.training.trust import fit_arbiter

WORD, OTHER = 7, 8
CURVES = [(0.1, 0.9), (0.2, 1.0)]


def ballot(prior, *, word=WORD, votes=None, **scores):
    """Of one target."""
    voices = {name: np.array(scores.get(name, [0.0] * len(prior))) for name in VOICES} | {
        "prior": np.array(prior)
    }
    complete = np.array(["collocation" in scores])
    votes = np.array(votes or [0.0] * len(prior))
    return Ballot(np.array([word], np.uint64), starts_of([len(prior)]), voices, complete, votes)


def arbiter(*, curves=CURVES, trust=((1, 0, 0, 0), (0, 0, 0, 1)), calibration=(0, 1, 0, 0)):
    """`curves` and `trust` are WORD's own. Any other word has no curves, and trusts the prior alone."""
    return Arbiter(
        np.array([WORD], np.uint64),
        np.array([[(1, 0, 0, 0)] * 2, trust], float),
        np.array([np.zeros((2, 2)), curves]),
        np.array([calibration] * 2, float),
    )


def outcome(verdict):
    voice = VOICES[verdict.voice[0]] if verdict.voice[0] >= 0 else "all"
    return verdict.option[0], voice, pytest.approx(verdict.confidence[0])


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        # WU: 0.1 ln 0.6 + 0.9 = 0.85. WLDB: 0.2 ln 0.1 + 1 = 0.54.
        (ballot([0.7, 0.3], wu=[0.2, 0.8], wldb=[0.3, 0.2]), (1, "wu", 0.1 * math.log(0.6) + 0.9)),
        # WU: 0.1 ln 0.1 + 0.9 = 0.67. WLDB: 0.2 ln 0.5 + 1 = 0.86.
        (ballot([0.7, 0.3], wu=[0.5, 0.4], wldb=[0.1, 0.6]), (1, "wldb", 0.2 * math.log(0.5) + 1)),
        # Three readings: the margins are over the runner-up, 0.05 for WU (0.60) and 0.3 for WLDB (0.76).
        (
            ballot([0.5, 0.3, 0.2], wu=[0.0, 0.5, 0.45], wldb=[0.1, 0.2, 0.5]),
            (2, "wldb", 0.2 * math.log(0.3) + 1),
        ),
        # WLDB has seen none of the pairs.
        (ballot([0.7, 0.3], wu=[0.0, 0.1]), (1, "wu", 0.1 * math.log(0.1) + 0.9)),
        # WU is down.
        (ballot([0.7, 0.3], wldb=[0.0, 0.5]), (1, "wldb", 0.2 * math.log(0.5) + 1)),
        # No evidence, a tie, and scorers that did worse than the prior all fall back to the prior.
        (ballot([0.2, 0.5, 0.3]), (1, "prior", 0.5)),
        (ballot([0.3, 0.7], wu=[0.5, 0.5]), (1, "prior", 0.7)),
        (ballot([0.7, 0.3], word=OTHER, wu=[0.0, 1.0], wldb=[0.0, 1.0]), (0, "prior", 0.7)),
    ],
)
def test_the_papers_rule_on_paper(asked, expected):
    assert outcome(arbiter().most_confident(asked)) == expected


def test_equal_confidence_goes_to_wldb():
    verdict = arbiter(curves=[(0, 0.8), (0, 0.8)]).most_confident(ballot([0.5, 0.5], wu=[1, 0], wldb=[0, 1]))
    assert outcome(verdict) == (1, "wldb", 0.8)


@pytest.mark.parametrize("method", [Arbiter.most_confident, Arbiter.learned])
def test_a_rule_overrides_the_scorers(method):
    verdict = method(arbiter(), ballot([0.9, 0.1], wu=[0.9, 0.1], votes=[0.0, 20.0]))
    assert verdict.option[0] == 1
    assert verdict.confidence[0] > 0.99


def test_the_learned_arbiter_with_two_readings_on_paper():
    # 0.8^0.5 · e^(ln 4 · 0.25) · 1/4 against 0.2^0.5 · e^(ln 4 · 0.75) · 3/4 is 1 against 3.
    trust = [(1, 0, 0, 0), (0.5, math.log(4), 0, 1)]
    asked = ballot([0.8, 0.2], wu=[0.25, 0.75], collocation=[0, math.log(3)])
    assert outcome(arbiter(trust=trust).learned(asked)) == (1, "all", 0.75)


def test_the_learned_arbiter_with_three_readings_on_paper():
    # Without the collocation model the first weights apply: 0.5 · 1, 0.3 · 1 and 0.2 · 6.
    verdict = arbiter(trust=[(1, 0, math.log(6), 0), (0, 0, 0, 1)]).learned(
        ballot([0.5, 0.3, 0.2], wldb=[0, 0, 1])
    )
    assert verdict.probability == pytest.approx([0.25, 0.15, 0.6])
    assert outcome(verdict) == (2, "all", 0.6)


def test_a_word_with_no_weights_of_its_own_takes_the_general_ones():
    asked = ballot([0.8, 0.2], word=OTHER, collocation=[0, 9])
    assert outcome(arbiter().learned(asked)) == (0, "all", 0.8)


options = st.lists(st.tuples(st.floats(0.01, 1), *[st.floats(-3, 3)] * 4), min_size=2, max_size=5)


@given(st.lists(st.tuples(st.sampled_from([WORD, OTHER]), st.booleans(), options), min_size=1, max_size=5))
def test_a_batch_equals_the_plain_formula_for_each_target(targets):
    trust, expected = [(0.7, 1.1, 0.4, 0), (0.2, 0.5, -0.3, 0.9)], []
    for word, complete, own in targets:
        a, b, c, d = trust[complete] if word == WORD else (1, 0, 0, 0)
        odds = [
            prior**a * math.exp(b * wu + c * wldb + d * third + vote) for prior, wu, wldb, third, vote in own
        ]
        expected += [each / sum(odds) for each in odds]
    words, complete, by_target = zip(*targets, strict=True)
    *scores, votes = np.concatenate(by_target).T
    starts, voices = starts_of(list(map(len, by_target))), dict(zip(VOICES, scores, strict=True))
    asked = Ballot(np.array(words, np.uint64), starts, voices, np.array(complete), votes)
    assert arbiter(trust=trust).learned(asked).probability == pytest.approx(expected)


def test_calibration_on_paper():
    # The odds 4 are squared and then halved: 8 to 1.
    verdict = arbiter(calibration=(-math.log(2), 2, 0, 0)).learned(ballot([0.8, 0.2]))
    assert outcome(verdict) == (0, "prior", 8 / 9)


def pattern(word, readings, **agreements):
    """1,200 targets with level priors. Each named scorer gives its all to the right reading that often."""
    size, rng = 1200, np.random.default_rng(word)
    choice = rng.integers(readings, size=size)
    scores = {name: np.zeros(size * readings) for name in VOICES} | {
        "prior": np.full(size * readings, 1 / readings)
    }
    for name, share in agreements.items():
        wrong = rng.permutation(size) >= share * size
        scores[name] = np.eye(readings)[(choice + wrong * rng.integers(1, readings, size)) % readings].ravel()
    ids, starts = np.full(size, word, np.uint64), starts_of([readings] * size)
    return Ballot(ids, starts, scores, np.zeros(size, bool), np.zeros(size * readings)), choice


def fitted(asked, choice, found=None):
    return fit_arbiter(
        asked, choice, np.ones(len(choice), bool) if found is None else found, np.ones(len(choice))
    )


@pytest.mark.parametrize("readings", [2, 3])
def test_trust_comes_near_its_maximum_likelihood_on_paper(readings):
    # e^w / (e^w + readings - 1) = 0.8, so w = ln(4 (readings - 1)). Shrinkage takes off about 5%.
    asked, choice = pattern(WORD, readings, wu=0.8)
    model = fitted(asked, choice)
    assert model.trust[1, 0, 1] == pytest.approx(0.95 * math.log(4 * (readings - 1)), rel=0.03)
    assert model.learned(asked).confidence == pytest.approx(0.8, abs=0.01)


def test_confidence_allows_for_readings_that_are_no_candidate():
    asked, choice = pattern(WORD, 2, wu=0.8)
    model = fitted(asked, choice, found=np.arange(len(choice)) % 4 > 0)
    assert model.learned(asked).confidence == pytest.approx(0.8 * 0.75, abs=0.02)


def test_each_word_learns_whom_to_trust():
    (one, first), (two, second) = pattern(WORD, 2, wu=0.9, wldb=0.4), pattern(OTHER, 2, wu=0.4, wldb=0.9)
    scores = {name: np.append(one.scores[name], two.scores[name]) for name in VOICES}
    both = Ballot(
        np.append(one.ids, two.ids), starts_of([2] * 2400), scores, np.zeros(2400, bool), np.zeros(4800)
    )
    choice = np.append(first, second)
    model = fitted(both, choice)
    for verdict in (model.learned(both), model.most_confident(both)):
        assert np.mean(verdict.option - both.starts[:-1] == choice) == 0.9
    assert list(model.most_confident(both).voice) == [1] * 1200 + [2] * 1200
