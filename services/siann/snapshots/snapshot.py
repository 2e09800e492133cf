"""One version of one language's model."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, cast

from siann.errors import ModelError
from siann.storage.container import Arrays, read_container, write_container

FORMAT = 2
_VERSION_LENGTH = 12

View = TypeVar("View")


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Named arrays, each under the prefix of the part that reads it ("wu/…", "lexicon/…").

    A snapshot that the learner publishes has the `meta` and `arrays` of a trained `base`, and `layers` on top.
    """

    version: str
    """The start of the file's checksum."""
    meta: Mapping[str, Any]
    """`language`, `sources` (name, credit, licence, rows) and the trainer's settings."""
    arrays: Arrays
    base: "Snapshot | None" = None
    layers: Sequence["Snapshot"] = ()
    """What labels add, oldest first."""
    _views: dict[Callable[["Snapshot"], object], object] = field(default_factory=dict, repr=False)
    _own_views: dict[Callable[["Snapshot"], object], object] = field(default_factory=dict, repr=False)

    @property
    def language(self) -> str:
        return str(self.meta["language"])

    def under(self, layers: Sequence["Snapshot"]) -> "Snapshot":
        """This trained snapshot with layers on top. It takes the version of the last."""
        return Snapshot(layers[-1].version, self.meta, self.arrays, self, layers) if layers else self

    def view(self, build: Callable[["Snapshot"], View]) -> View:
        """`build` of the trained arrays, made once and shared by every version on top of them."""
        trained = self.base or self
        if build not in trained._views:
            trained._views[build] = build(trained)
        return cast(View, trained._views[build])

    def own_view(self, build: Callable[["Snapshot"], View]) -> View:
        """`build(self)`, for what depends on the layers too. It is made once and freed with the snapshot."""
        if build not in self._own_views:
            self._own_views[build] = build(self)
        return cast(View, self._own_views[build])

    def warm(self, like: "Snapshot") -> None:
        """Make now the views that another snapshot has needed, so that no request waits for them."""
        for build in list((like.base or like)._views):
            # A view of the old base's own arrays may not suit another.
            with suppress(KeyError):
                self.view(build)
        for build in list(like._own_views):
            self.own_view(build)

    def section(self, prefix: str) -> Arrays:
        """The arrays under `prefix/`, by the rest of their names."""
        start = f"{prefix}/"
        return {
            name.removeprefix(start): array for name, array in self.arrays.items() if name.startswith(start)
        }


def load_file(path: Path) -> Snapshot:
    """A trained snapshot or one layer."""
    container = read_container(path, kind="snapshot", newest_format=FORMAT)
    return Snapshot(container.checksum[:_VERSION_LENGTH], container.meta, container.arrays)


def load_snapshot(path: Path) -> Snapshot:
    snapshot = load_file(path)
    if "parents" in snapshot.meta:
        raise ModelError(
            f"{path} holds only what labels add to a snapshot. Serve its store with --snapshot-store."
        )
    return snapshot


def save_snapshot(path: Path, *, meta: Mapping[str, Any], arrays: Arrays) -> str:
    """Write a snapshot and return its version."""
    return write_container(path, kind="snapshot", format=FORMAT, meta=meta, arrays=arrays)[:_VERSION_LENGTH]
