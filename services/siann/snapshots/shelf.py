"""The snapshots that a process has open."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Protocol

from siann.errors import ModelError
from siann.snapshots.snapshot import Snapshot, load_snapshot

SHIPPED = Path(__file__).parent.parent / "data"


class Shelf(Protocol):
    def get(self, language: str, version: str = "") -> Snapshot:
        """The named version, or the current one. Raises `ModelError` if it cannot be had."""


@cache
def shipped_snapshot(language: str) -> Snapshot:
    return load_snapshot(SHIPPED / f"{language}.snapshot")


class FixedShelf:
    """Serves the given snapshots, and the shipped one for any other language."""

    def __init__(self, snapshots: Iterable[Snapshot] = ()) -> None:
        self._snapshots = {snapshot.language: snapshot for snapshot in snapshots}

    def get(self, language: str, version: str = "") -> Snapshot:
        snapshot = self._snapshots.get(language) or shipped_snapshot(language)
        if version and version != snapshot.version:
            raise ModelError(f"Snapshot {version} is not loaded; this process has {snapshot.version}.")
        return snapshot
