"""The labels that are kept but not served, with the reason. One that is sent again is tried again."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from siann.errors import ModelError
from siann.snapshots.history import History
from siann.snapshots.store import SnapshotStore

FORMAT = 1
INVALID = "invalid"


class Reason(NamedTuple):
    state: str
    """"refused", "rolled back" or "invalid"."""
    time: float
    """It covers the label as sent up to this time, in seconds since 1970."""
    text: str


def read_aside(store: SnapshotStore, language: str, history: History) -> Mapping[int, Reason]:
    """By the label's digest."""
    return _read(store, f"{language}/files/{history.aside}") if history.aside else {}


def set_aside(store: SnapshotStore, language: str, history: History, labels: Mapping[int, Reason]) -> History:
    """The history that also lists these labels. The caller stores it."""
    if not labels:
        return history
    listed = {
        f"{digest:032x}": why for digest, why in {**read_aside(store, language, history), **labels}.items()
    }
    data = json.dumps({"format": FORMAT, "labels": listed}, ensure_ascii=False).encode()
    store.objects.write(f"{language}/files/{_name(data)}", data)
    return replace(history, aside=_name(data))


def _name(data: bytes) -> str:
    return f"{hashlib.sha256(data).hexdigest()[:12]}.aside"


@lru_cache(maxsize=3)
def _read(store: SnapshotStore, path: str) -> dict[int, Reason]:
    data = store.objects.read(path) or b""
    if not path.endswith(_name(data)):
        raise ModelError(
            f"{store.location}/{path}, the list of labels set aside, is missing or damaged. Restore it."
        )
    stored = json.loads(data)
    if stored["format"] > FORMAT:
        raise ModelError(f"{store.location}/{path} has format {stored['format']}, which needs a newer siann.")
    return {int(digest, 16): Reason(*why) for digest, why in stored["labels"].items()}
