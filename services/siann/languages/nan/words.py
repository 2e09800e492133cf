"""The words of a run of Han characters, by a snapshot's lexicon."""

from siann.languages.nan.lexicon import Lexicon
from siann.lattice.entry import Entry
from siann.snapshots.snapshot import Snapshot
from siann.storage.dictionary import PackedDictionary

RECORDS = "lexicon/words"
SIMPLIFIED = "lexicon/simplified"
"""Pairs of code points. Loading OpenCC's own table would take longer than reading a sentence."""


def cut(run: str, snapshot: Snapshot) -> list[Entry]:
    return snapshot.view(_open).cut(run)


def _open(snapshot: Snapshot) -> Lexicon:
    return Lexicon(PackedDictionary(snapshot.arrays, RECORDS), dict(snapshot.arrays[SIMPLIFIED].tolist()))
