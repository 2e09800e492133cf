"""Whole numbers by key, which layers hold as tables."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from siann.lattice.frame import Ints, Keys
from siann.scoring.table import Table


class Sums(NamedTuple):
    keys: Keys
    values: Ints

    @classmethod
    def counting(cls, packed: Iterable[bytes]) -> "Sums":
        return cls(*np.unique(np.frombuffer(b"".join(packed), "<u8"), return_counts=True))


ZERO = Sums(np.zeros(0, np.uint64), np.zeros(0, np.int64))


def difference(plus: Iterable[Sums], minus: Iterable[Sums]) -> Table:
    """The keys that cancel out are left out."""
    parts = [ZERO, *plus, *(Sums(keys, -values) for keys, values in minus)]
    keys, places = np.unique(np.concatenate([part.keys for part in parts]), return_inverse=True)
    values = np.bincount(places, np.concatenate([part.values for part in parts]), len(keys))
    narrow = np.min_scalar_type(-int(np.abs(values).max(initial=0)) - 1)
    return Table.build(keys[values != 0], values[values != 0].astype(narrow))
