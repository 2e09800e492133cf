"""Where published snapshots are kept. For each language:

history.json              which version to serve; the only object that is ever rewritten in a race
files/VERSION.snapshot    trained snapshots and layers, named by their checksums
retired.json              when each file that the history no longer names was first noticed
"""

import json
import re
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from siann.errors import ModelError
from siann.snapshots.history import History
from siann.snapshots.objects import open_objects
from siann.snapshots.shelf import shipped_snapshot
from siann.snapshots.snapshot import Snapshot, load_file, save_snapshot
from siann.storage.container import Arrays

RETIREMENT_SECONDS = 3600.0
"""How long a file outlives its place in the history, for the utterances that are still stamped with it."""


class SnapshotStore:
    """A folder or s3://BUCKET/PREFIX. Every method blocks, and may be called from any thread."""

    def __init__(self, location: str | Path) -> None:
        self.location = str(location)
        self.objects = open_objects(self.location)
        self._open: WeakValueDictionary[str, Snapshot] = WeakValueDictionary()
        self._histories: dict[str, tuple[bytes | None, History]] = {}

    def history(self, language: str) -> History:
        return self._read_history(language)[1]

    def _read_history(self, language: str) -> tuple[bytes | None, History]:
        data, known = self.objects.read(f"{language}/history.json"), self._histories.get(language)
        if known is None or known[0] != data:
            known = data, History.decode(data, f"{self.location}/{language}/history.json")
            self._histories[language] = known
        return known

    def replace_history(self, language: str, old: History, new: History) -> bool:
        """Write `new`, unless another process has written since `old` was read."""
        data, present = self._read_history(language)
        return present == old and self.objects.swap(f"{language}/history.json", data, new.encode())

    def update_history(self, language: str, change: Callable[[History], History]) -> History:
        while True:
            old = self.history(language)
            new = change(old)
            if new == old or self.replace_history(language, old, new):
                return new

    def load(self, language: str, version: str) -> Snapshot:
        """Fetch and verify a version. The files that are open already are shared."""
        top = self._load_file(language, version)
        if "parents" not in top.meta:
            return top
        base, *layers = (self._load_file(language, parent) for parent in top.meta["parents"])
        return base.under([*layers, top])

    def _load_file(self, language: str, version: str) -> Snapshot:
        if (snapshot := self._open.get(version)) and snapshot.language == language:
            return snapshot
        with suppress(ModelError):
            if (shipped := shipped_snapshot(language)).version == version:
                return shipped
        name = _file_name(language, version)
        # A private copy is mapped, so nothing that happens to the store can touch a snapshot in use.
        with _scratch_file() as path:
            if not (re.fullmatch("[0-9a-f]{12}", version) and self._download(name, path)):
                raise ModelError(f"Snapshot {version[:40]} is not in the store {self.location}.")
            try:
                snapshot = load_file(path)
            except ModelError as error:
                raise ModelError(str(error).replace(str(path), f"{self.location}/{name}")) from None
        if snapshot.version != version:
            raise ModelError(f"{self.location}/{name} holds another version, {snapshot.version}. Restore it.")
        self._open[version] = snapshot
        return snapshot

    def save(self, meta: Mapping[str, Any], arrays: Arrays) -> str:
        """Store a trained snapshot or a layer, and return its version."""
        with _scratch_file() as path:
            version = save_snapshot(path, meta=meta, arrays=arrays)
            self.objects.write(_file_name(meta["language"], version), path.read_bytes())
        return version

    def intact(self, language: str, version: str) -> bool:
        """Whether the store's own copy of a file is there and undamaged."""
        with _scratch_file() as path, suppress(ModelError):
            return self._download(_file_name(language, version), path) and load_file(path).version == version
        return False

    def _download(self, name: str, path: Path) -> bool:
        with path.open("wb") as file:
            return self.objects.download(name, file)

    def prune(self, language: str, *, after: float = RETIREMENT_SECONDS) -> None:
        """Delete the files that the history has not named for `after` seconds."""
        names, now = self.objects.names(f"{language}/files"), time.time()
        history = self.history(language)
        needed = {history.aside, *(f"{file}.snapshot" for entry in history.entries for file in entry.files)}
        noticed = {}
        with suppress(ValueError):
            noticed = json.loads(self.objects.read(f"{language}/retired.json") or b"{}")
        retired = {name: noticed.get(name, now) for name in names if name not in needed}
        for name in [name for name, since in retired.items() if now - since >= after]:
            self.objects.delete(f"{language}/files/{name}")
            del retired[name]
        if retired != noticed:
            self.objects.write(f"{language}/retired.json", json.dumps(retired).encode())


def _file_name(language: str, version: str) -> str:
    return f"{language}/files/{version}.snapshot"


@contextmanager
def _scratch_file() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="siann-") as folder:
        yield Path(folder) / "snapshot"
