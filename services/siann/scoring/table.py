"""A hash table that is searched in place in a snapshot's mapped arrays.

A *feature* is a 64-bit hash whose low 16 bits are zero. A *key* is a feature with a sense in those bits.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from siann.lattice.frame import Floats, Frame, Ints, Keys, Mask, expand, starts_of
from siann.storage.container import Arrays

_ODD = np.uint64(0x9E3779B97F4A7C15)
_STIR, _CHECK = np.uint64(29), np.uint64(16)
_FEATURE_BITS = np.uint64(0xFFFFFFFFFFFF0000)


def mix(*parts: NDArray[Any] | int) -> Keys:
    """Hash some broadcastable integer arrays, in order, into features."""
    state: Any = None
    for part in parts:
        value = np.array(part, np.uint64, copy=None, ndmin=1)
        if state is None:
            state = value * _ODD
        else:
            state = state + value
            state *= _ODD
        state ^= state >> _STIR
    state *= _ODD
    state &= _FEATURE_BITS
    return cast(Keys, state)


@dataclass(frozen=True)
class Table:
    """Values by key. The top bits of a feature pick a bucket; 16 more bits and the sense identify the entry."""

    buckets: NDArray[np.uint32]
    checks: NDArray[np.uint16]
    senses: NDArray[np.uint16]
    values: NDArray[Any]

    @classmethod
    def build(cls, keys: Keys, values: NDArray[Any]) -> "Table":
        """From distinct keys, in any order."""
        order = np.argsort(keys)
        keys = keys[order]
        bits = max(8, len(keys).bit_length() - 2)
        sizes = np.bincount((keys >> np.uint64(64 - bits)).astype(np.int64), minlength=1 << bits)
        checks = (keys >> _CHECK).astype(np.uint16)
        return cls(starts_of(sizes).astype(np.uint32), checks, keys.astype(np.uint16), values[order])

    @classmethod
    def load(cls, arrays: Arrays, name: str) -> "Table":
        return cls(*(arrays[f"{name}/{part}"] for part in ("buckets", "checks", "senses", "values")))

    def arrays(self, name: str) -> Arrays:
        return {f"{name}/{part}": array for part, array in vars(self).items()}

    def find(self, features: Keys) -> tuple[Ints, NDArray[np.uint16], Floats]:
        """Every entry of these features: which feature it is of, its sense and its value."""
        bits = (len(self.buckets) - 1).bit_length() - 1
        bucket = (features >> np.uint64(64 - bits)).view(np.int64)
        start = self.buckets.take(bucket).astype(np.int64)
        asked, entry = expand(start, self.buckets[1:].take(bucket) - start)
        wanted = (features >> _CHECK).astype(np.uint16)
        found = (self.checks.take(entry) == wanted.take(asked)).nonzero()[0]
        entry = entry.take(found)
        return asked.take(found), self.senses.take(entry), self.values.take(entry).astype(np.float64)

    def get(self, keys: Keys) -> Floats:
        """The value of each key, or zero."""
        asked, senses, values = self.find(keys)
        return sum_by(asked, values * (senses == keys.astype(np.uint16)[asked]), len(keys))


class Hits(NamedTuple):
    """One item for each value that a target's feature holds for one of the target's options."""

    option: Ints
    column: Ints
    value: Floats

    def plus(self, other: "Hits") -> "Hits":
        return Hits(
            np.concatenate([self.option, other.option]),
            np.concatenate([self.column, other.column]),
            np.concatenate([self.value, other.value]),
        )

    def where(self, kept: Mask) -> "Hits":
        return self if kept.all() else Hits(self.option[kept], self.column[kept], self.value[kept])


def sum_by(groups: Ints, values: Floats, size: int = 0) -> Floats:
    return np.bincount(groups, values, size).astype(np.float64, copy=False)


def look_up(tables: Sequence[Table], frame: Frame, features: Keys, present: Mask) -> Hits:
    """Search for a matrix of features, one row for each target of the frame. Several tables add up."""
    cells = present.ravel().nonzero()[0]
    return look_up_cells(tables, frame, features.take(cells), cells, features.shape[1])


def look_up_cells(tables: Sequence[Table], frame: Frame, features: Keys, cells: Ints, columns: int) -> Hits:
    """`look_up`, given only the features that are present, and their places in the flattened matrix."""
    found = [table.find(features) for table in tables]
    asked, senses, values = found[0] if len(found) == 1 else map(np.concatenate, zip(*found, strict=True))
    cells = cells.take(asked)
    target = cells // columns
    option, known = frame.option_of(target, senses)
    hits = Hits(option, cells - target * columns, values).where(known)
    return hits if len(tables) == 1 else _add_up(hits, columns)


def _add_up(hits: Hits, columns: int) -> Hits:
    """One hit for each option and column. A later table may cancel an earlier one's."""
    sums = sum_by(hits.option * columns + hits.column, hits.value)
    cells = np.flatnonzero(sums)
    return Hits(cells // columns, cells % columns, sums[cells])


def rows_by_id(ids: Keys, wanted: Keys) -> Ints:
    """Rows of an array whose row 0 is the default and whose later rows belong to the sorted `ids`."""
    if not len(ids):
        return np.zeros(len(wanted), np.int64)
    at = ids.searchsorted(wanted)
    rows: Ints = (at + 1) * (ids.take(at, mode="clip") == wanted)
    return rows
