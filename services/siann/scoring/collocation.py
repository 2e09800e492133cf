"""A snapshot's collocation model, of whatever kind, with the weights that labels add to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from siann.lattice.frame import Frame
from siann.scoring.positions import STRENGTHS, positions_of
from siann.scoring.scorer import Model, Opinion
from siann.scoring.table import Hits, Table, look_up
from siann.snapshots.snapshot import Snapshot

ADJUSTMENTS = "collocation/adjustments"
UNIT = 1 / 256
"""Adjustments are whole numbers of this many log-odds, so that layers add up exactly."""


@dataclass(frozen=True)
class Adjusted:
    """score(p) = trained score(p) + Σ_f adjustment(word, f, p), over the positional features f."""

    trained: Model
    adjustments: Sequence[Table]

    def score(self, frame: Frame) -> Opinion:
        trained, positions = self.trained.score(frame), positions_of(frame)
        option, column, units = look_up(self.adjustments, frame, *positions.features())
        # Columns below zero tell these hits from the trained model's.
        added = Hits(option, column - len(STRENGTHS), units * UNIT)

        def describe(target: int, column: int) -> str:
            if column >= 0:
                return trained.describe(target, column)
            return f"labels with {positions.describe(target, column + len(STRENGTHS))}"

        return Opinion(
            trained.scores + np.bincount(option, added.value, len(trained.scores)),
            trained.hits.plus(added),
            describe,
        )


def _load_trained(snapshot: Snapshot) -> Model:
    kind = snapshot.meta.get("collocation", "loglinear")
    model: Model = import_module(f"siann.scoring.{kind}").Scorer(snapshot)
    return model


def load_collocation(snapshot: Snapshot) -> Model:
    trained = snapshot.view(_load_trained)
    tables = [Table.load(layer.arrays, ADJUSTMENTS) for layer in snapshot.layers]
    return Adjusted(trained, tables) if tables else trained
