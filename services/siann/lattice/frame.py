"""A batch of lattices as flat arrays."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siann.errors import InputError
from siann.lattice import rows
from siann.v1.lattice_pb2 import Lattice

Ints = NDArray[np.int64]
Keys = NDArray[np.uint64]
Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]

REACH = 20
"""No scorer looks further than this many words to either side."""


def starts_of(sizes: NDArray[Any] | Sequence[int]) -> Ints:
    """Where each of some consecutive runs starts, then the end of the last."""
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=starts[1:])
    return starts


def expand(starts: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """For every item of the ranges `start ... start + size`: which range it is in, and the item."""
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return owner, np.arange(len(owner)) + (starts - starts_of(sizes)[:-1]).take(owner)


class Frame:
    """Three numberings meet here.

    *Words* and *candidates* are the lattices' own, end to end. *Targets* are the words to be scored: those with
    several candidates, context aside. *Options* are the targets' candidates, end to end; scores are in that order.
    """

    def __init__(self, lattices: Sequence[Lattice], *, only: Mask | None = None) -> None:
        """`only` marks the words that are targets, in place of all the ambiguous ones."""
        for lattice in lattices:
            if lattice.layout != rows.LAYOUT:
                raise InputError(
                    f"Expected the segmenter's lattice of layout {rows.LAYOUT}, not {lattice.layout}."
                )
        self.lattices = lattices
        self.words = np.frombuffer(b"".join([lattice.word_rows for lattice in lattices]), rows.WORD_ROW)
        self.candidates = np.frombuffer(
            b"".join([each.candidate_rows for each in lattices]), rows.CANDIDATE_ROW
        )
        self.lattice_starts = starts_of([len(lattice.words) for lattice in lattices])
        self.candidate_starts = starts_of(self.words["choices"])
        wanted = self.words["choices"] > 1 if only is None else only.copy()
        for lattice, start, end in zip(lattices, self.lattice_starts, self.lattice_starts[1:], strict=False):
            wanted[start : start + lattice.before] = wanted[end - lattice.after : end] = False
        self.targets: Ints = np.flatnonzero(wanted & (self.words["role"] <= rows.PUNCTUATION))
        self.ids: Keys = self.words["id"][self.targets]
        sizes = self.words["choices"][self.targets].astype(np.int64)
        self.option_starts = starts_of(sizes)
        self.owner, self.options = expand(self.candidate_starts[self.targets], sizes)

    @cached_property
    def _paragraphs(self) -> tuple[Ints, Ints]:
        """The words that scorers see, and the paragraph of each. A line end is one only where no mark precedes."""
        role = self.words["role"]
        breaks = np.append(role == rows.BLANK_LINE, False)
        breaks[self.lattice_starts] = True
        paragraph = np.cumsum(breaks)
        seen = np.flatnonzero(role <= rows.LINE_END)
        follows_word = np.zeros(len(seen), bool)
        follows_word[1:] = (role[seen[:-1]] == rows.WORD) & (paragraph[seen[:-1]] == paragraph[seen[1:]])
        seen = seen[(role[seen] != rows.LINE_END) | follows_word]
        return seen, paragraph[seen]

    def neighbours(self, side: int, reach: int) -> tuple[Ints, Mask]:
        """For each target, the `reach` words on one side (-1 or 1), nearest first, and which of them exist."""
        seen, paragraph = self._paragraphs
        centre = np.searchsorted(seen, self.targets)[:, None]
        wanted = centre + side * np.arange(1, reach + 1)
        at = np.minimum(np.maximum(wanted, 0), len(seen) - 1)
        return seen[at], (at == wanted) & (paragraph[at] == paragraph[centre])

    @cached_property
    def _options_by_sense(self) -> tuple[Ints, Ints]:
        keys = self.owner << 16 | self.candidates["sense"][self.options]
        order = np.argsort(keys, kind="stable")
        return keys[order], order

    def option_of(self, targets: Ints, senses: NDArray[np.uint16]) -> tuple[Ints, Mask]:
        """The option with each sense among each target's, and whether there is one."""
        keys, order = self._options_by_sense
        wanted = targets << 16 | senses
        at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return order[at], keys[at] == wanted

    def locate(self, word: int) -> tuple[int, int]:
        """Which lattice holds a word, and its index there."""
        lattice = int(np.searchsorted(self.lattice_starts, word, "right")) - 1
        return lattice, word - int(self.lattice_starts[lattice])

    def text(self, word: int) -> str:
        lattice, index = self.locate(word)
        return self.lattices[lattice].words[index]

    def tag(self, word: int) -> str:
        lattice, index = self.locate(word)
        return self.lattices[lattice].tags[index]

    def votes(self) -> tuple[Floats, dict[int, tuple[int, str]]]:
        """The log-odds that rules add to each candidate, and by word the favoured candidate and the rule."""
        weights, rules = np.zeros(len(self.candidates)), {}
        for lattice, start in zip(self.lattices, self.lattice_starts.tolist(), strict=False):
            for ruling in lattice.rulings:
                candidate = int(self.candidate_starts[start + ruling.word]) + ruling.candidate
                weights[candidate] += ruling.weight
                rules[start + ruling.word] = candidate, ruling.name
        return weights, rules
