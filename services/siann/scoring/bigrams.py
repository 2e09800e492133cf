"""A syllable bigram model of the spoken language: how well a candidate joins its neighbours' likeliest readings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from siann.lattice.frame import Floats, Frame, Keys
from siann.lattice.rows import WORD, short_id
from siann.scoring.table import Table, mix

EDGE = "."
"""Stands for the start and the end of a clause."""
FIGURES = 4
_SMOOTHING = 1.0


@dataclass(frozen=True)
class Bigrams:
    counts: Table
    """Of pairs, of single syllables, and (under the hash of 0) of all syllables."""

    @classmethod
    def count(cls, lines: Iterable[Sequence[str]], *, least: int = 2) -> "Bigrams":
        ids = np.array([short_id(syllable) for line in lines for syllable in (EDGE, *line)], np.uint64)
        events = np.concatenate([mix(ids[:-1], ids[1:]), mix(ids), mix(ids * 0)])
        keys, counts = np.unique(events, return_counts=True)
        return cls(Table.build(keys[counts >= least], counts[counts >= least].astype(np.uint32)))

    def _association(self, left: Keys, right: Keys) -> Floats:
        """log((C(a b) + k) / (C(a) C(b) / N + k)): zero where the counts say nothing."""
        asked = np.concatenate([mix(left, right), mix(left), mix(right), mix(0)])
        found = self.counts.get(asked)
        together, first, second = found[:-1].reshape(3, -1)
        return np.log((together + _SMOOTHING) / (first * second / max(found[-1], 1) + _SMOOTHING))

    def figures(self, frame: Frame) -> Floats:
        """For each option: its association with the left and the right neighbour, within a clause and at its edge."""
        head, tail = frame.candidates["head"], frame.candidates["tail"]
        near, edge = [], []
        for side, ends in ((-1, tail), (1, head)):
            words, there = (column[:, 0] for column in frame.neighbours(side, 1))
            spoken = there & (frame.words["role"][words] == WORD) & (frame.words["choices"][words] > 0)
            syllable = np.where(
                spoken, ends[np.where(spoken, frame.candidate_starts[words], 0)], short_id(EDGE)
            )
            near.append(syllable[frame.owner].astype(np.uint64))
            edge.append(~spoken[frame.owner])
        first, last = head[frame.options].astype(np.uint64), tail[frame.options].astype(np.uint64)
        # An empty reading lets its neighbours meet.
        left = np.concatenate([near[0], np.where(last, last, near[0])])
        right = np.concatenate([np.where(first, first, near[1]), near[1]])
        joins = (
            self._association(left, right).reshape(2, -1)
            * np.where(first, 1, 0.5)
            * (left * right != 0).reshape(2, -1)
        )
        at_edge = np.array(edge)
        return np.vstack([joins * ~at_edge, joins * at_edge]).T
