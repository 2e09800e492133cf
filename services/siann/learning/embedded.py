"""The learner in this process, with a file in place of Kafka."""

import asyncio
import fcntl
import json
import os
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import structlog

from siann.errors import InputError, ModelError, SetupError
from siann.labels.rules import check_label, label_from_fields, label_to_fields
from siann.learning.desk import LocalDesk
from siann.learning.extraction import extract
from siann.learning.lessons import cut
from siann.learning.policy import Policy
from siann.learning.schedule import Schedule, bases_in
from siann.snapshots.history import History
from siann.snapshots.live import LiveShelf
from siann.snapshots.store import SnapshotStore
from siann.v1.label_pb2 import Label

FORMAT = 1
_BATCH = 500
_PAUSE_SECONDS = 0.05


class FileLog:
    """One line of JSON for each label, with its time. `siann label import` reads it as it is."""

    def __init__(self, file: BinaryIO, shelf: LiveShelf) -> None:
        self._file, self._shelf, self._writing = file, shelf, asyncio.Lock()
        self.labels: list[tuple[int, Label]] = []
        file.seek(0)
        data = file.read()
        # A line with no end was never confirmed to its sender.
        data = data[: data.rfind(b"\n") + 1]
        for number, line in enumerate(data.splitlines(), 1):
            try:
                fields = json.loads(line)
                if fields["format"] > FORMAT:
                    raise ModelError(f"{file.name} has format {fields['format']}, which needs a newer siann.")
                self.labels.append((int(fields["time"]), check_label(label_from_fields(fields))))
            except (ValueError, LookupError, TypeError) as error:
                raise InputError(
                    f"{file.name}, line {number}, is damaged. Mend or delete that line."
                ) from error
        self._size = len(data)

    async def append(self, labels: Sequence[Label]) -> None:
        async with self._writing:
            now = max(int(time.time() * 1000), self.labels[-1][0] if self.labels else 0)
            rows = [{**label_to_fields(label), "time": now, "format": FORMAT} for label in labels]
            await asyncio.to_thread(
                self._write, "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)
            )
            self.labels += [(now, label) for label in labels]

    def _write(self, lines: str) -> None:
        try:
            self._file.truncate(self._size)
            self._file.write(lines.encode())
            self._file.flush()
            os.fsync(self._file.fileno())
        except OSError as error:
            raise SetupError(f"Cannot write {self._file.name}: {error.strerror}.") from error
        self._size = os.fstat(self._file.fileno()).st_size

    async def read(self) -> list[Label]:
        return [label for _, label in self.labels]

    async def announce(self, language: str, history: History) -> None:
        self._shelf.refresh_soon()


@asynccontextmanager
async def embedded_learner(folder: Path, policy: Policy) -> AsyncIterator[tuple[LocalDesk, LiveShelf]]:
    """Learns from what its desk is given, and keeps its shelf up to date. All its files are in `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "labels.jsonl").open("a+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise SetupError(f"Another siann is using {folder}. Stop it, or choose another --data.") from None
        store = SnapshotStore(folder / "snapshots")
        shelf = LiveShelf(store, notice=0)
        log, schedule = FileLog(file, shelf), Schedule(store, policy, replaces=bases_in(store))
        if not log.labels:
            schedule.publish()
        with suppress(ModelError):  # The shelf reports it, and the publisher mends the store.
            shelf.refresh()
        shelf.start()
        learning = asyncio.create_task(_learn(log, schedule, policy))
        try:
            yield LocalDesk(log, store, shelf), shelf
        finally:
            learning.cancel()
            await asyncio.wait([learning])
            shelf.close()


async def _learn(log: FileLog, schedule: Schedule, policy: Policy) -> None:
    done = 0
    while True:
        try:
            while batch := log.labels[done : done + _BATCH]:
                lessons = await asyncio.to_thread(extract, [label for _, label in batch], policy.base)
                for (sent, _), lesson in zip(batch, lessons, strict=True):
                    lesson.stamp.time, lesson.stamp.offset, done = sent, done, done + 1
                    schedule.add(cut(lesson))
            if schedule.due:
                for language, history in (await asyncio.to_thread(schedule.publish)).items():
                    await log.announce(language, history)
        except Exception:
            structlog.get_logger().exception("cannot learn")
            await asyncio.sleep(10)
        await asyncio.sleep(_PAUSE_SECONDS)
