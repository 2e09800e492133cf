"""A batch of lattices as flat arrays."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siann.errors import InputError
from siann.lattice import rows
from siann.v1.lattice_pb2 import Lattice
from siann.v1.token_pb2 import Token

Ints = NDArray[np.int64]
Keys = NDArray[np.uint64]
Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]

REACH = 20
"""No scorer looks further than this many words to either side."""


def starts_of(sizes: NDArray[Any] | Sequence[int]) -> Ints:
    """Where each of some consecutive runs starts, then the end of the last."""
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.add.accumulate(sizes, dtype=np.int64, out=starts[1:])
    return starts


def expand(starts: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """For every item of the ranges `start ... start + size`: which range it is in, and the item."""
    placed = starts_of(sizes)
    # Twice as fast as `np.repeat`, where the ranges are short.
    owner = np.bincount(placed[1:]).cumsum()[:-1] if len(sizes) else placed[:0]
    items = (starts - placed[:-1]).take(owner)
    items += np.arange(len(items))
    return owner, items


class Pieces(NamedTuple):
    """Byte strings, end to end."""

    data: bytes
    starts: Ints
    """Of each, then the end."""

    def token(self, index: int) -> Token:
        return Token.FromString(self.data[self.starts[index] : self.starts[index + 1]])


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
        word_rows = [lattice.word_rows for lattice in lattices]
        self.words = np.frombuffer(b"".join(word_rows), rows.WORD_ROW)
        self.candidates = np.frombuffer(
            b"".join([each.candidate_rows for each in lattices]), rows.CANDIDATE_ROW
        )
        self.lattice_starts = starts_of([len(each) // rows.WORD_ROW.itemsize for each in word_rows])
        self._columns: dict[str, NDArray[Any]] = {}
        choices = self.words["choices"].astype(np.int64)
        self.candidate_starts = starts_of(choices)
        wanted = choices > 1 if only is None else only.copy()
        for lattice, (start, end) in zip(lattices, pairwise(self.lattice_starts.tolist()), strict=True):
            wanted[start : start + lattice.before] = wanted[end - lattice.after : end] = False
        self.targets: Ints = (wanted & (self.words["role"] <= rows.PUNCTUATION)).nonzero()[0]
        self.ids: Keys = self.of_words("id", self.targets)
        sizes = choices[self.targets]
        self.option_starts = starts_of(sizes)
        self.owner, self.options = expand(self.candidate_starts[self.targets], sizes)

    def of_words(self, field: str, words: Ints) -> NDArray[Any]:
        """One field of some words' rows. A copy of the column is much quicker to gather from than the rows."""
        if (column := self._columns.get(field)) is None:
            column = self._columns[field] = self.words[field].copy()
        return column.take(words)

    @cached_property
    def _line(self) -> tuple[Ints, Ints]:
        """The words that scorers see, with `REACH` times -1 around each paragraph, and the targets' places there.

        A line end is seen only where no mark precedes it.
        """
        role = self.words["role"]
        breaks = np.zeros(len(role) + 1, bool)
        breaks[:-1] = role == rows.BLANK_LINE
        breaks[self.lattice_starts] = True
        seen = (role <= rows.LINE_END).nonzero()[0]
        role, paragraph = role[seen], breaks.cumsum()[seen]
        opens = np.ones(len(seen), bool)
        opens[1:] = paragraph[1:] != paragraph[:-1]
        kept = role != rows.LINE_END
        kept[1:] |= (role[:-1] == rows.WORD) & ~opens[1:]
        places = (kept + REACH * opens).cumsum()[kept] - 1
        seen = seen[kept]
        line = np.full(int(places.max(initial=0)) + REACH + 1, -1)
        line[places] = seen
        return line, places[seen.searchsorted(self.targets)]

    def neighbours(self, side: int, reach: int) -> tuple[Ints, Mask]:
        """For each target, the `reach` words on one side (-1 or 1), nearest first, and which of them exist."""
        if reach > REACH:
            raise ValueError(f"A scorer sees at most {REACH} words on a side, not {reach}.")
        line, centres = self._line
        words = line.take(centres[:, None] + np.arange(side, side * (reach + 1), side))
        return words, words >= 0

    @cached_property
    def _options_by_sense(self) -> tuple[Ints, Ints]:
        keys = self.owner << 16 | self.candidates["sense"][self.options]
        order = keys.argsort(kind="stable")
        return keys[order], order

    def option_of(self, targets: Ints, senses: NDArray[np.uint16]) -> tuple[Ints, Mask]:
        """The option with each sense among each target's, and whether there is one."""
        keys, order = self._options_by_sense
        wanted = targets << 16 | senses
        at = keys.searchsorted(wanted)
        return order.take(at, mode="clip"), keys.take(at, mode="clip") == wanted

    @cached_property
    def word_fields(self) -> Pieces:
        return Pieces(b"".join([each.word_fields for each in self.lattices]), starts_of(self.words["fields"]))

    @cached_property
    def candidate_fields(self) -> Pieces:
        data = b"".join([each.candidate_fields for each in self.lattices])
        return Pieces(data, starts_of(self.candidates["fields"]))

    def text(self, word: int) -> str:
        return self.word_fields.token(word).word

    def tag(self, word: int) -> str:
        return self.word_fields.token(word).tag

    def votes(self) -> tuple[Floats, dict[int, tuple[int, str]]]:
        """The log-odds that rules add to each candidate, and by word the favoured candidate and the rule."""
        weights, rules = np.zeros(len(self.candidates)), {}
        for lattice, start in zip(self.lattices, self.lattice_starts.tolist(), strict=False):
            for ruling in lattice.rulings:
                candidate = int(self.candidate_starts[start + ruling.word]) + ruling.candidate
                weights[candidate] += ruling.weight
                rules[start + ruling.word] = candidate, ruling.name
        return weights, rules
