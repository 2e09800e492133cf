"""Named objects in a folder or an S3 bucket. Each is written whole or not at all."""

import fcntl
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Protocol

from siann.errors import InputError, SetupError
from siann.storage.atomic import write_atomically


class Objects(Protocol):
    """Every method raises `SetupError` if the store cannot be used."""

    def read(self, name: str) -> bytes | None: ...

    def download(self, name: str, file: BinaryIO) -> bool:
        """Copy an object without holding it in memory. False if there is none."""

    def write(self, name: str, data: bytes) -> None: ...

    def swap(self, name: str, old: bytes | None, new: bytes) -> bool:
        """Write only if the object still holds `old`."""

    def names(self, folder: str) -> list[str]:
        """Of the objects in a folder, in order, without the folder's own name."""

    def delete(self, name: str) -> None: ...


def open_objects(location: str) -> Objects:
    if location.startswith("s3://"):
        from siann.snapshots.bucket import Bucket

        return Bucket(location)
    if "://" in location or not location:
        raise InputError(f"Cannot use {location!r} as a snapshot store. Name a folder or s3://BUCKET/PREFIX.")
    return Folder(Path(location).expanduser())


class Folder:
    def __init__(self, root: Path) -> None:
        self._root = root

    def read(self, name: str) -> bytes | None:
        with self._explained():
            try:
                return (self._root / name).read_bytes()
            except FileNotFoundError:
                return None

    def download(self, name: str, file: BinaryIO) -> bool:
        with self._explained():
            try:
                with (self._root / name).open("rb") as stored:
                    shutil.copyfileobj(stored, file)
            except FileNotFoundError:
                return False
        return True

    def write(self, name: str, data: bytes) -> None:
        with self._explained():
            (self._root / name).parent.mkdir(parents=True, exist_ok=True)
            with write_atomically(self._root / name) as file:
                file.write(data)

    def swap(self, name: str, old: bytes | None, new: bytes) -> bool:
        with self._explained():
            self._root.mkdir(parents=True, exist_ok=True)
            with (self._root / ".lock").open("a") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                if self.read(name) != old:
                    return False
                self.write(name, new)
                return True

    def names(self, folder: str) -> list[str]:
        with self._explained():
            return sorted(path.name for path in (self._root / folder).glob("[!.]*"))

    def delete(self, name: str) -> None:
        with self._explained():
            (self._root / name).unlink(missing_ok=True)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, InputError) as error:
            cause = str(getattr(error, "strerror", error)).rstrip(".")
            raise SetupError(f"Cannot use the snapshot store {self._root}: {cause}.") from error
