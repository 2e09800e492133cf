"""An operator's choice of version: pin, unpin and roll back. Each is one atomic change to the store."""

import time
from dataclasses import replace

from siann.errors import InputError, ModelError
from siann.labels.ledger import learned_ledger
from siann.learning.aside import Reason, set_aside
from siann.snapshots.history import PINNED, ROLLED_BACK, UNPINNED, History, Publication
from siann.snapshots.store import SnapshotStore


def pin(store: SnapshotStore, language: str, version: str = "") -> History:
    def change(history: History) -> History:
        chosen = _usable(store, language, history, version or history.current)
        if history.pinned and history.current == chosen.version:
            return history
        return replace(history.serving(chosen.version), pinned=True).adding(_event(PINNED, chosen, history))

    return store.update_history(language, change)


def unpin(store: SnapshotStore, language: str) -> History:
    def change(history: History) -> History:
        if not history.pinned:
            return history
        head = _usable(store, language, history, history.head)
        return replace(history.serving(head.version), pinned=False).adding(_event(UNPINNED, head, history))

    return store.update_history(language, change)


def roll_back(store: SnapshotStore, language: str, version: str = "") -> History:
    def change(history: History) -> History:
        wanted = version or (history.current and history.find(history.current).previous)
        if history.current and not wanted:
            raise InputError(f"There is no version before {history.current} to roll back to.")
        chosen = _usable(store, language, history, wanted)
        if chosen.files[0] != history.base:
            raise InputError(
                f"{chosen.version} is built on an earlier trained snapshot, so labels cannot build on it. Pin it."
            )
        if chosen.version == history.current == history.head and not history.pinned:
            return history
        kept = learned_ledger(store.load(language, chosen.version))
        note = f"Rolled back from {history.head} to {chosen.version}."
        since = {
            posting.digest: Reason(ROLLED_BACK, max(time.time(), posting.time / 1000), note)
            for id, posting in learned_ledger(
                store.load(language, _readable(store, language, history))
            ).items()
            if id not in kept or kept[id].digest != posting.digest
        }
        entry = replace(_event(ROLLED_BACK, chosen, history), refused=len(since))
        history = replace(history.serving(chosen.version), head=chosen.version, pinned=False)
        return set_aside(store, language, history, since).adding(entry)

    return store.update_history(language, change)


def _usable(store: SnapshotStore, language: str, history: History, version: str) -> Publication:
    if not history.current:
        raise InputError(
            f"The store has no snapshot of {language} yet. Start the learner, and send it a label."
        )
    entry = history.find(version)
    for file in entry.files:
        if not store.intact(language, file):
            raise ModelError(f"The store's copy of {file} is missing or damaged. Choose another version.")
    return entry


def _readable(store: SnapshotStore, language: str, history: History) -> str:
    """The head, or the nearest version before it that is undamaged. The labels after that are learned again."""
    entry = history.find(history.head)
    while not all(store.intact(language, file) for file in entry.files[1:]):
        entry = history.find(entry.previous)
    return entry.version


def _event(action: str, chosen: Publication, history: History) -> Publication:
    return Publication(
        action, chosen.version, history.current, labels=chosen.labels, error_rate=chosen.error_rate
    )
