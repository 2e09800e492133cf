"""A syllable bigram model of the spoken language: how well a candidate joins its neighbours' likeliest readings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from siann.lattice.frame import Floats, Frame, Ints, Keys
from siann.lattice.rows import WORD, short_id
from siann.scoring.table import Table, mix

EDGE = "."
"""Stands for the start and the end of a clause."""
FIGURES = 4
_SMOOTHING = 1.0
_ALL = mix(0)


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

    def _association(self, syllables: Keys, left: Ints, right: Ints) -> Floats:
        """log((C(a b) + k) / (C(a) C(b) / N + k)): zero where the counts say nothing."""
        found = self.counts.get(
            np.concatenate([mix(syllables[left], syllables[right]), mix(syllables), _ALL])
        )
        together, alone = found[: len(left)], found[len(left) :]
        return np.log((together + _SMOOTHING) / (alone[left] * alone[right] / max(found[-1], 1) + _SMOOTHING))

    def figures(self, frame: Frame) -> Floats:
        """For each option: its association with the left and the right neighbour, within a clause and at its edge."""
        head, tail = frame.candidates["head"], frame.candidates["tail"]
        near, within = [], []
        for side, ends in ((-1, tail), (1, head)):
            words = frame.neighbours(side, 1)[0][:, 0]
            spoken = (
                (words >= 0)
                & (frame.of_words("role", words) == WORD)
                & (frame.of_words("choices", words) > 0)
            )
            near.append(np.where(spoken, ends[frame.candidate_starts[words] * spoken], short_id(EDGE)))
            within.append(spoken)
        syllables = np.concatenate([*near, head[frame.options], tail[frame.options]], dtype=np.uint64)
        before, after = frame.owner, frame.owner + len(frame.targets)
        first, last = np.arange(2 * len(frame.targets), len(syllables)).reshape(2, -1)
        # An empty reading lets its neighbours meet.
        said = syllables[first] != 0
        left = np.concatenate([before, np.where(said, last, before)])
        right = np.concatenate([np.where(said, first, after), after])
        joins = self._association(syllables, left, right) * (syllables[left] * syllables[right] != 0)
        joins = joins.reshape(2, -1) * np.where(said, 1, 0.5)
        inside = np.array(within).take(frame.owner, axis=1)
        return np.concatenate([joins * inside, joins * ~inside]).T
