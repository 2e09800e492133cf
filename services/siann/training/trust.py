"""Fits the arbiter to scores that were made out of fold."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit

from siann.lattice.frame import Floats, Ints, Keys, Mask, expand, starts_of
from siann.scoring.arbitration import VOICES, Arbiter, Ballot
from siann.scoring.confidence import BINS, fit_curve
from siann.scoring.softmax import best, log_softmax, margin
from siann.scoring.table import rows_by_id

_LEAST_CASES = 100
"""A word with fewer cases gets the weights and curves that suit words in general."""
_SHRINKAGE = 20.0
"""Pulls a word's own weights toward the general ones."""
_OPENING_TRUST = ((1.0, 0.0, 0.0, 0.0), (0.0, 0.0, 0.0, 1.0))
_OPENING_CALIBRATION = (0.0, 1.0, 0.0, 0.0)


def select(ballot: Ballot, chosen: Mask) -> Ballot:
    sizes = np.diff(ballot.starts)[chosen]
    _, options = expand(ballot.starts[:-1][chosen], sizes)
    scores = {name: values[options] for name, values in ballot.scores.items()}
    return Ballot(
        ballot.ids[chosen], starts_of(sizes), scores, ballot.complete[chosen], ballot.votes[options]
    )


def _minimise(loss: Callable[[Floats], tuple[float, Floats]], start: Floats) -> Floats:
    return np.asarray(minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 30}).x)


def _fit_trust(ballot: Ballot, choice: Ints, weight: Floats, ids: Keys, opening: Floats) -> Floats:
    """Maximum likelihood for `Arbiter.probabilities`, as general weights plus each word's departure from them."""
    inputs, owner, gold = ballot.inputs().T.copy(), ballot.owner, ballot.starts[:-1] + choice
    row, rows = rows_by_id(ids, ballot.ids)[owner], len(ids) + 1
    # Steps in proportion to how little is known of a weight make the search converge quickly.
    cases = np.bincount(rows_by_id(ids, ballot.ids), weight, rows)
    scale = 1 / np.sqrt(np.append(cases.sum(), cases[1:]) / 10 + _SHRINKAGE)

    def unpack(flat: Floats) -> tuple[Floats, Floats]:
        departures = flat.reshape(len(VOICES), rows) * scale
        general = departures[:, :1] + opening[:, None]
        return departures, np.hstack([general, general + departures[:, 1:]])

    def loss(flat: Floats) -> tuple[float, Floats]:
        departures, trust = unpack(flat)
        logs = log_softmax(
            sum(x * w[row] for x, w in zip(inputs, trust, strict=True)) + ballot.votes, ballot.starts
        )
        error = np.exp(logs)
        error[gold] -= 1
        error *= weight[owner]
        gradient = np.array([np.bincount(row, error * x, rows) for x in inputs])
        gradient[:, 0] = gradient.sum(1)
        penalty = _SHRINKAGE / 2 * (departures**2).sum()
        return penalty - logs[gold] @ weight, ((gradient + _SHRINKAGE * departures) * scale).ravel()

    return unpack(_minimise(loss, np.zeros(rows * len(VOICES))))[1].T


def _fit_calibration(doubts: Floats, right: Mask) -> Floats:
    opening = np.array(_OPENING_CALIBRATION)

    def loss(weights: Floats) -> tuple[float, Floats]:
        odds, departure = doubts @ weights, weights - opening
        fit = -log_expit(np.where(right, odds, -odds)).sum()
        return fit + departure @ departure, (expit(odds) - right) @ doubts + 2 * departure

    return _minimise(loss, opening)


def _fit_curves(ballot: Ballot, choice: Ints, ids: Keys) -> Floats:
    row, gold = rows_by_id(ids, ballot.ids), ballot.starts[:-1] + choice
    by_prior = best(ballot.scores["prior"], ballot.starts) == gold
    order = np.argsort(row, kind="stable")
    groups = np.split(order, np.searchsorted(row[order], np.arange(1, len(ids) + 1)))
    curves = np.zeros((len(groups), len(BINS), 2))
    for column, (name, bins) in enumerate(BINS.items()):
        margins, right = (
            margin(ballot.scores[name], ballot.starts),
            best(ballot.scores[name], ballot.starts) == gold,
        )
        for index, group in enumerate(groups):
            heard = group[margins[group] > 0]
            if right[heard].sum() > by_prior[heard].sum():
                curves[index, column] = fit_curve(margins[heard], right[heard], bins)
    return curves


def fit_arbiter(ballot: Ballot, choice: Ints, found: Mask, weight: Floats) -> Arbiter:
    """`choice` is each target's right candidate where `found`; elsewhere every candidate is wrong."""
    words, counts = np.unique(ballot.ids[found], return_counts=True)
    ids = words[counts >= _LEAST_CASES]
    trust = np.tile(_OPENING_TRUST, (len(ids) + 1, 1, 1))
    arbiter = Arbiter(
        ids, trust, np.zeros((len(ids) + 1, len(BINS), 2)), np.tile(_OPENING_CALIBRATION, (2, 1))
    )
    if not found.any():
        return arbiter
    known = select(ballot, found)
    for complete in (0, 1):
        case = known._replace(complete=np.full(len(known.ids), bool(complete)))
        trust[:, complete] = _fit_trust(case, choice[found], weight[found], ids, trust[0, complete])
        case = ballot._replace(complete=np.full(len(ballot.ids), bool(complete)))
        probability = arbiter.probabilities(case)
        top = best(probability, case.starts)
        right = found & (top == case.starts[:-1] + choice)
        arbiter.calibration[complete] = _fit_calibration(case.doubts(probability[top]), right)
    return replace(arbiter, curves=_fit_curves(known, choice[found], ids))
