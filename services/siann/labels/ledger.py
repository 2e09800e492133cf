"""Which labels a snapshot holds. It lists their hashes, not their text."""

from collections import ChainMap
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays

_LEDGER = "labels/ledger"


class Posting(NamedTuple):
    """The label that holds for one id."""

    digest: int
    time: int
    """When it was sent, in milliseconds since 1970."""
    live: bool
    """False if it took an earlier label away: it is a retraction, or is for another language."""


def id_of(digest: int) -> int:
    return digest >> 64


def pack_ledger(postings: Iterable[Posting]) -> Arrays:
    rows = sorted((*divmod(digest, 2**64), time, live) for digest, time, live in postings)
    return {_LEDGER: np.array(rows, np.uint64).reshape(-1, 4)}


def own_ledger(file: Snapshot) -> dict[int, Posting]:
    """Of one layer, or of the labels that a snapshot was trained on, by `id_of`."""
    rows = file.arrays[_LEDGER].tolist() if _LEDGER in file.arrays else []
    return {id: Posting(id << 64 | content, time, bool(live)) for id, content, time, live in rows}


def learned_ledger(snapshot: Snapshot) -> Mapping[int, Posting]:
    """Of all the layers together."""
    return ChainMap(*(layer.view(own_ledger) for layer in reversed(snapshot.layers)))
