"""Winnow as a snapshot's collocation model: the specialists of `classifiers.winnow`, searched as arrays."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siann.classifiers.features import COLLOCATION_SPANS, CONTEXT_WINDOW
from siann.lattice.frame import Frame, Keys, Mask
from siann.scoring.scorer import Opinion
from siann.scoring.table import Table, look_up, mix, sum_by
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays

_COLLOCATIONS = [(kind, span) for kind in ("word", "tag") for span in COLLOCATION_SPANS]


class Features(NamedTuple):
    """One row for each target: the eight collocations, then the context words on each side."""

    keys: Keys
    present: Mask
    describe: Callable[[int, int], str]


def find_features(frame: Frame) -> Features:
    sides = [frame.neighbours(side, CONTEXT_WINDOW) for side in (-1, 1)]
    near, there = (np.hstack(parts) for parts in zip(*sides, strict=True))
    values = {"word": frame.words["id"][near] * there, "tag": frame.words["tag"][near] * there}

    def column_of(offset: int) -> int:
        return abs(offset) - 1 + CONTEXT_WINDOW * (offset > 0)

    collocations = np.column_stack(
        [
            mix(frame.ids, number, *(values[kind][:, column_of(offset)] for offset in span))
            for number, (kind, span) in enumerate(_COLLOCATIONS)
        ]
    )
    side = len(_COLLOCATIONS) + np.arange(2).repeat(CONTEXT_WINDOW)
    context = mix(frame.ids[:, None], side, values["word"])
    repeated = np.tril(context[:, :, None] == context[:, None, :], -1).any(2)

    def describe(target: int, column: int) -> str:
        if (at := column - len(_COLLOCATIONS)) >= 0:
            text = f"{frame.text(near[target, at])} {'before' if at < CONTEXT_WINDOW else 'after'} it"
        else:
            kind, span = _COLLOCATIONS[column]
            show = frame.text if kind == "word" else frame.tag
            found = [show(near[target, at]) if there[target, at] else "none" for at in map(column_of, span)]
            text = f"{kind} {' '.join(f'{offset:+}' for offset in span)}: {' '.join(found)}"
        return text.replace("\n", "↵")

    present = np.hstack([np.ones(collocations.shape, bool), there & ~repeated])
    return Features(np.hstack([collocations, context]), present, describe)


@dataclass(frozen=True)
class Specialists:
    """S(r) = the sum of the weights of the specialists that are awake and vote for r."""

    weights: Table
    """By each specialist's feature and the sense that it votes for."""

    def arrays(self) -> Arrays:
        return self.weights.arrays("collocation/weights")

    def score(self, frame: Frame) -> Opinion:
        features = find_features(frame)
        hits = look_up([self.weights], frame, features.keys, features.present)
        scores = sum_by(hits.option, hits.value, len(frame.options))
        return Opinion(scores, hits, features.describe)


class Scorer(Specialists):
    """The model of a snapshot."""

    def __init__(self, snapshot: Snapshot) -> None:
        super().__init__(Table.load(snapshot.section("collocation"), "weights"))
