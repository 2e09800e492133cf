"""Two ways to turn the scorers' opinions into one reading and a confidence."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from siann.lattice.frame import Floats, Ints, Keys, Mask
from siann.scoring.confidence import confidence
from siann.scoring.softmax import best, log_softmax, margin
from siann.scoring.table import rows_by_id
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays

VOICES = ("prior", "wu", "wldb", "collocation")
REFIT = "arbiter/refit"
"""In a layer: the shift and the slope that labels give to the log-odds of a confidence."""
_SURE = 7.0


class Ballot(NamedTuple):
    """All that the arbiter knows of some targets."""

    ids: Keys
    starts: Ints
    """Where each target's options start, then the end."""
    scores: Mapping[str, Floats]
    """Of each option, by voice. The prior is a probability; a scorer that is missing has zeros."""
    complete: Mask
    """Which targets the collocation model scored."""
    votes: Floats
    """Log-odds that rules add to each option."""

    @property
    def owner(self) -> Ints:
        return np.repeat(np.arange(len(self.ids)), np.diff(self.starts))

    def inputs(self) -> Floats:
        """One column for each voice, on the scale that the learned weights apply to."""
        collocation = log_softmax(self.scores["collocation"], self.starts) * self.complete[self.owner]
        prior = np.log(np.maximum(self.scores["prior"], 1e-4))
        return np.column_stack([prior, self.scores["wu"], self.scores["wldb"], collocation])

    def doubts(self, probability: Floats) -> Floats:
        """What bears on the confidence of each target's choice, given that choice's probability.

        The priors add up to less than 1 where the right reading may be none of the candidates.
        """
        chosen = np.clip(np.log(probability / np.maximum(1 - probability, 1e-9)), -_SURE, _SURE)
        covered = np.clip(np.add.reduceat(self.scores["prior"], self.starts[:-1]), 1e-3, 0.999)
        return np.column_stack([np.ones(len(chosen)), chosen, np.log(probability), np.log1p(-covered)])


class Verdict(NamedTuple):
    option: Ints
    """Of each target."""
    confidence: Floats
    voice: Ints
    """Who decided: an index into `VOICES`, or -1 for all together."""
    probability: Floats
    """Of each option."""


@dataclass(frozen=True)
class Arbiter:
    """In each array, row 0 serves any word, and the later rows belong to the words in `ids`."""

    ids: Keys
    trust: Floats
    """[word, without or with the collocation model, voice]: the weight of each voice."""
    curves: Floats
    """[word, WU or WLDB]: the a and b of a confidence curve. Zeros where the scorer does worse than the prior."""
    calibration: Floats
    """[without or with the collocation model]: logistic weights for `Ballot.doubts`."""

    def arrays(self) -> Arrays:
        return {f"arbiter/{name}": array for name, array in vars(self).items()}

    def probabilities(self, ballot: Ballot) -> Floats:
        """P(p) ∝ exp(Σ_voice trust(word, voice) · input(voice, p) + votes(p))"""
        trust = self.trust[rows_by_id(self.ids, ballot.ids), ballot.complete.astype(np.int64)]
        return np.exp(
            log_softmax((ballot.inputs() * trust[ballot.owner]).sum(1) + ballot.votes, ballot.starts)
        )

    def learned(self, ballot: Ballot) -> Verdict:
        probability = self.probabilities(ballot)
        option = best(probability, ballot.starts)
        odds = (ballot.doubts(probability[option]) * self.calibration[ballot.complete.astype(np.int64)]).sum(
            1
        )
        heard = np.add.reduceat(ballot.scores["wu"] + ballot.scores["wldb"], ballot.starts[:-1]) > 0
        return Verdict(option, 1 / (1 + np.exp(-odds)), np.where(heard | ballot.complete, -1, 0), probability)

    def most_confident(self, ballot: Ballot) -> Verdict:
        """Paper 1: WU if its confidence is the higher or WLDB has seen none of the pairs, otherwise WLDB.

        With no evidence, or only from scorers known to do worse than it, the most frequent reading.
        """
        curves = self.curves[rows_by_id(self.ids, ballot.ids)]
        prior, wu, wldb = (ballot.scores[name] for name in VOICES[:3])
        by_wu = confidence(curves[:, 0], margin(wu, ballot.starts))
        by_wldb = confidence(curves[:, 1], margin(wldb, ballot.starts))
        voice = np.where(by_wu > by_wldb, 1, np.where(by_wldb > 0, 2, 0))
        scores = np.choose(voice[ballot.owner], [prior, wu, wldb])
        probability = np.exp(log_softmax(np.log(np.maximum(scores, 1e-6)) + ballot.votes, ballot.starts))
        option = best(probability, ballot.starts)
        sure = np.choose(voice, [prior[option], by_wu, by_wldb])
        return Verdict(
            option, np.where(ballot.votes[option] > 0, probability[option], sure), voice, probability
        )


def load_arbiter(snapshot: Snapshot) -> Arbiter:
    arbiter = Arbiter(*(snapshot.arrays[f"arbiter/{field.name}"] for field in fields(Arbiter)))
    if not snapshot.layers:
        return arbiter
    shift, slope = snapshot.layers[-1].arrays[REFIT]
    calibration = arbiter.calibration * slope
    calibration[:, 0] += shift
    return replace(arbiter, calibration=calibration)
