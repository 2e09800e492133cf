"""What a store says of one language: which version to serve, and how that came about."""

import json
import time
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from siann.errors import InputError, ModelError

FORMAT = 1
BASE, PUBLISHED, REFUSED = "base", "published", "refused"
PINNED, UNPINNED, ROLLED_BACK = "pinned", "unpinned", "rolled back"

KEPT_ENTRIES = 100
KEPT_HOURS = 48
"""The last version of each of this many earlier hours stays too, as labels can fill the entries in minutes."""
_SHORTEST_PREFIX = 4


@dataclass(frozen=True)
class Publication:
    """One event. The fields are those of the message siann.v1.Publication."""

    action: str
    version: str = ""
    previous: str = ""
    files: Sequence[str] = ()
    labels: int = 0
    changes: int = 0
    refused: int = 0
    error_rate: float = 0.0
    previous_error_rate: float = 0.0
    note: str = ""
    number: int = 0
    time: float = 0.0


@dataclass(frozen=True)
class History:
    current: str = ""
    """The version to serve. Empty while nothing has been learned."""
    since: float = 0.0
    """When it became current."""
    head: str = ""
    """The version that the next labels build on. It is ahead of `current` only while that is pinned."""
    pinned: bool = False
    base: str = ""
    """The trained snapshot that the learner last worked on."""
    aside: str = ""
    """The file that lists the labels which were refused or rolled back."""
    entries: Sequence[Publication] = ()

    def find(self, version: str) -> Publication:
        """The entry that made a version, which may be shortened."""
        made = {each.version: each for each in self.entries if each.files}
        found = [made[each] for each in made if each.startswith(version) and len(version) >= _SHORTEST_PREFIX]
        if len(found) != 1:
            raise InputError(
                f"{version[:40]!r} is not one version in the history. See `siann snapshot list`."
            )
        return found[0]

    def adding(self, entry: Publication) -> "History":
        """Old entries drop out, but for the hourly ones and those that made the current version, head and base."""
        number = self.entries[-1].number + 1 if self.entries else 1
        entries = [*self.entries, replace(entry, number=number, time=time.time())]
        made = {each.version: each for each in entries if each.files}
        needed = [made.get(version) for version in (self.current, self.head, self.base)]
        hourly = {each.time // 3600: each for each in entries if each.files}
        needed += [hourly[hour] for hour in sorted(hourly, reverse=True)[: KEPT_HOURS + 1]]
        old = [each for each in entries[:-KEPT_ENTRIES] if each in needed]
        return replace(self, entries=[*old, *entries[-KEPT_ENTRIES:]])

    def serving(self, version: str) -> "History":
        return self if version == self.current else replace(self, current=version, since=time.time())

    def served_at(self, moment: float) -> str:
        """The version that was current at a recent time."""
        if self.since <= moment:
            return self.current
        version, pinned = "", False
        for entry in self.entries:
            if entry.time > moment:
                break
            if entry.action in (PINNED, UNPINNED, ROLLED_BACK):
                version, pinned = entry.version, entry.action == PINNED
            elif entry.version and not pinned:
                version = entry.version
        return version

    def encode(self) -> bytes:
        entries = [vars(entry) for entry in self.entries]
        return json.dumps({"format": FORMAT, **vars(self), "entries": entries}, ensure_ascii=False).encode()

    @classmethod
    def decode(cls, data: bytes | None, name: str) -> "History":
        if data is None:
            return cls()
        try:
            stored = json.loads(data)
            if stored["format"] > FORMAT:
                raise ModelError(f"{name} has format {stored['format']}, which needs a newer siann.")
            entries = [Publication(**_known(Publication, each)) for each in stored["entries"]]
            return cls(**_known(cls, stored | {"entries": entries}))
        except (ValueError, LookupError, TypeError) as error:
            raise ModelError(
                f"{name} is damaged. Restore it, or delete it and restart the learner."
            ) from error


def _known(kind: type, stored: dict[str, Any]) -> dict[str, Any]:
    return {field.name: stored[field.name] for field in fields(kind) if field.name in stored}
