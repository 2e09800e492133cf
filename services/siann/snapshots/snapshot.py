"""One version of one language's model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, cast

from siann.storage.container import Arrays, read_container, write_container

FORMAT = 1
_VERSION_LENGTH = 12

View = TypeVar("View")


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Named arrays, each under the prefix of the part that reads it ("wu/…", "lexicon/…")."""

    version: str
    """The start of the file's checksum."""
    meta: Mapping[str, Any]
    """`language`, `sources` (name, credit, licence, rows) and the trainer's settings."""
    arrays: Arrays
    _views: dict[object, object] = field(default_factory=dict, repr=False)

    @property
    def language(self) -> str:
        return str(self.meta["language"])

    def view(self, build: Callable[["Snapshot"], View]) -> View:
        """`build(self)`, made once and freed with the snapshot."""
        if build not in self._views:
            self._views[build] = build(self)
        return cast(View, self._views[build])

    def section(self, prefix: str) -> Arrays:
        """The arrays under `prefix/`, by the rest of their names."""
        start = f"{prefix}/"
        return {
            name.removeprefix(start): array for name, array in self.arrays.items() if name.startswith(start)
        }


def load_snapshot(path: Path) -> Snapshot:
    container = read_container(path, kind="snapshot", newest_format=FORMAT)
    return Snapshot(container.checksum[:_VERSION_LENGTH], container.meta, container.arrays)


def save_snapshot(path: Path, *, meta: Mapping[str, Any], arrays: Arrays) -> str:
    """Write a snapshot and return its version."""
    return write_container(path, kind="snapshot", format=FORMAT, meta=meta, arrays=arrays)[:_VERSION_LENGTH]
