"""Where labels are handed in and asked after, and versions are chosen."""

import asyncio
import time
from collections.abc import Callable, Sequence
from typing import Protocol

from siann.errors import InputError, ModelError
from siann.labels.ledger import id_of, learned_ledger
from siann.labels.rules import check_label, digest
from siann.learning import versions
from siann.learning.aside import read_aside
from siann.learning.logs import LabelLog
from siann.options import LANGUAGES
from siann.snapshots.history import History
from siann.snapshots.live import NOTICE_SECONDS
from siann.snapshots.shelf import Shelf, shipped_snapshot
from siann.snapshots.snapshot import Snapshot
from siann.snapshots.store import SnapshotStore
from siann.v1.label_pb2 import Label
from siann.v1.learning_service_pb2 import LabelStatus, Publication, SnapshotHistory

PENDING, SERVED = "pending", "served"
BATCH = 1000
"""The most labels in one call."""
_SLACK_SECONDS = 0.2


class Desk(Protocol):
    """In this process or on a gateway. The methods are those of learning_service.proto."""

    async def submit(self, labels: Sequence[Label]) -> list[str]: ...

    async def statuses(self, labels: Sequence[Label]) -> list[LabelStatus]: ...

    async def export(self, *, set_aside: bool = False) -> list[Label]: ...

    async def history(self, language: str = "") -> SnapshotHistory: ...

    async def pin(self, language: str = "", version: str = "") -> SnapshotHistory: ...

    async def unpin(self, language: str = "") -> SnapshotHistory: ...

    async def roll_back(self, language: str = "", version: str = "") -> SnapshotHistory: ...


class LocalDesk:
    def __init__(self, log: LabelLog | None, store: SnapshotStore | None, shelf: Shelf | None = None) -> None:
        """A label is served once `shelf`, or else the version that replicas have had time to load, holds it.

        A method that needs a missing part says which.
        """
        self._optional_log, self._optional_store, self._shelf = log, store, shelf
        self._open: dict[str, Snapshot] = {}

    @property
    def _log(self) -> LabelLog:
        if self._optional_log is None:
            raise ModelError("Labels need Kafka. Name the cluster with --kafka.")
        return self._optional_log

    @property
    def _store(self) -> SnapshotStore:
        if self._optional_store is None:
            raise ModelError("This needs the learner's snapshots. Name their store with --snapshot-store.")
        return self._optional_store

    async def submit(self, labels: Sequence[Label]) -> list[str]:
        tidy = await asyncio.to_thread(_check_all, labels)
        await self._log.append(tidy)
        return [label.id for label in tidy]

    async def statuses(self, labels: Sequence[Label]) -> list[LabelStatus]:
        return await asyncio.to_thread(self._statuses, labels)

    def _statuses(self, labels: Sequence[Label]) -> list[LabelStatus]:
        tidy, store = _check_all(labels), self._store
        languages = {each for label in tidy for each in ([label.language] if label.language else LANGUAGES)}
        served = {language: self._served(language) for language in languages}
        ledgers = {language: learned_ledger(snapshot) for language, snapshot in served.items()}
        aside = {language: read_aside(store, language, store.history(language)) for language in languages}

        def status(label: Label) -> LabelStatus:
            own = digest(label)
            holders = {each: posting for each in ledgers if (posting := ledgers[each].get(id_of(own)))}
            live = {language: posting.digest for language, posting in holders.items() if posting.live}
            if not live if label.retract else live.get(label.language) == own:
                language = label.language or next(iter(holders), LANGUAGES[0])
                return LabelStatus(state=SERVED, version=served[language].version)
            for listed in aside.values():
                if why := listed.get(own):
                    return LabelStatus(state=why.state, reason=why.text, time=why.time)
            return LabelStatus(state=PENDING)

        return [status(label) for label in tidy]

    def _served(self, language: str) -> Snapshot:
        if self._shelf:
            return self._shelf.get(language)
        history = self._store.history(language)
        version = history.served_at(time.time() - NOTICE_SECONDS - _SLACK_SECONDS)
        # It is kept, so that its files stay open for the next call.
        self._open[language] = self._store.load(language, version) if version else shipped_snapshot(language)
        return self._open[language]

    async def export(self, *, set_aside: bool = False) -> list[Label]:
        return await asyncio.to_thread(self._standing, await self._log.read(), set_aside)

    def _standing(self, labels: Sequence[Label], set_aside: bool) -> list[Label]:
        """For each id its newest label, or if that is set aside, the one that the model holds in its place."""
        aside: set[int] = set()
        held: set[int] = set()
        for language in () if set_aside or not self._optional_store else LANGUAGES:
            if (history := self._store.history(language)).head:
                aside.update(read_aside(self._store, language, history))
                held.update(
                    each.digest for each in learned_ledger(self._store.load(language, history.head)).values()
                )
        newest: dict[str, Label | None] = {}
        learned = {}
        for label in labels:
            own = digest(label)
            if own in held:
                learned[label.id] = label
            newest.pop(label.id, None)
            newest[label.id] = learned.get(label.id) if own in aside else label
        return [label for label in newest.values() if label and not label.retract]

    async def history(self, language: str = "") -> SnapshotHistory:
        return _as_message(await asyncio.to_thread(self._store.history, _known(language)))

    async def pin(self, language: str = "", version: str = "") -> SnapshotHistory:
        return await self._change(versions.pin, language, version)

    async def unpin(self, language: str = "") -> SnapshotHistory:
        return await self._change(versions.unpin, language)

    async def roll_back(self, language: str = "", version: str = "") -> SnapshotHistory:
        return await self._change(versions.roll_back, language, version)

    async def _change(self, change: Callable[..., History], language: str, *version: str) -> SnapshotHistory:
        history = await asyncio.to_thread(change, self._store, _known(language), *version)
        if self._optional_log:
            await self._optional_log.announce(_known(language), history)
        return _as_message(history)


def _check_all(labels: Sequence[Label]) -> list[Label]:
    if len(labels) > BATCH:
        raise InputError(f"One call takes up to {BATCH:,} labels. Send them in several.")
    tidy = []
    for number, label in enumerate(labels, 1):
        try:
            tidy.append(check_label(label))
        except InputError as error:
            raise InputError(f"Label {number}: {error}" if len(labels) > 1 else str(error)) from None
    return tidy


def _known(language: str) -> str:
    if language and language not in LANGUAGES:
        raise InputError(f"Unknown language {language[:20]!r}. Choose from {', '.join(LANGUAGES)}.")
    return language or LANGUAGES[0]


def _as_message(history: History) -> SnapshotHistory:
    entries = [Publication(**vars(entry)) for entry in history.entries]
    return SnapshotHistory(current=history.current, pinned=history.pinned, entries=entries)
