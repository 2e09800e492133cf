"""When to publish, for every language."""

import time
from collections.abc import Iterable, Mapping

import structlog
from prometheus_client import Counter, Gauge

from siann.errors import SiannError
from siann.learning.lessons import Lessons
from siann.learning.policy import Policy
from siann.learning.publisher import Behind, Publisher
from siann.options import LANGUAGES
from siann.snapshots.history import History
from siann.snapshots.store import SnapshotStore
from siann.v1.lesson_pb2 import Lesson

FAILURES = Counter("siann_publish_failures", "Attempts to publish that ended in an error.")
PENDING = Gauge("siann_labels_pending", "Labels that the publisher has and has not yet decided on.")

_LOOK_SECONDS = 2.0
_TIDY_SECONDS = 600.0
_CATCH_UP_SECONDS = 60.0
"""Lessons that the store needs are reported as lost once none at all has arrived for this long."""


class Schedule:
    """Blocks, and is for one thread at a time."""

    def __init__(self, store: SnapshotStore, policy: Policy, *, replaces: Mapping[str, str]) -> None:
        """`replaces` is `bases_in(store)` from when the process started.

        Only those are replaced, so during an upgrade an old learner does not undo the work of a new one.
        """
        self._store, self._policy, self._replaces = store, policy, dict(replaces)
        self._lessons = Lessons()
        self._publishers: dict[str, Publisher] = {}
        self._languages = {LANGUAGES[0], *policy.bases, *(each for each in replaces if replaces[each])}
        self._waiting: set[int] = set()
        self._arrival = time.monotonic()
        self._next_look, self._next_tidy, self._first_arrival = 0.0, 0.0, 0.0
        self._faults: dict[str, str] = {}

    def add(self, pieces: Iterable[Lesson]) -> None:
        for piece in pieces:
            self._arrival = time.monotonic()
            if (id := self._lessons.add(piece)) is not None:
                self._first_arrival = self._first_arrival if self._waiting else self._arrival
                self._waiting.add(id)
                self._languages.add(piece.language or LANGUAGES[0])
        PENDING.set(len(self._waiting))

    @property
    def due(self) -> bool:
        """With no label waiting there is still a look at the store now and then, for a rollback or a retry."""
        now, policy = time.monotonic(), self._policy
        if not self._waiting:
            return now >= self._next_look
        return len(self._waiting) >= policy.count or now >= self._first_arrival + policy.seconds

    def publish(self) -> dict[str, History]:
        """The new history of each language that has one. A failure is reported, and tried again later."""
        news, tidy = {}, time.monotonic() >= self._next_tidy
        for language in sorted(self._languages):
            try:
                if history := self._publish(language, tidy=tidy):
                    news[language] = history
                self._faults.pop(language, None)
            except (SiannError, OSError) as error:
                self._report(language, error)
        self._waiting, self._next_look = set(), time.monotonic() + _LOOK_SECONDS
        self._next_tidy = time.monotonic() + _TIDY_SECONDS if tidy else self._next_tidy
        PENDING.set(0)
        return news

    def _publish(self, language: str, *, tidy: bool) -> History | None:
        base, policy = self._policy.base(language), self._policy
        # A publisher that is dropped after a failure starts from the store, so it misses no label.
        publisher = self._publishers.pop(language, None)
        present = self._store.history(language).base
        if present not in ("", base.version, self._replaces.get(language)):
            return None
        publisher = publisher or Publisher(
            self._store, base, self._lessons, held=policy.held, margin=policy.margin
        )
        history = publisher.publish(self._waiting)
        if history or present == base.version:
            self._replaces.pop(language, None)
        if tidy:
            publisher.tidy()
        self._publishers[language] = publisher
        return history

    def _report(self, language: str, error: Exception) -> None:
        if isinstance(error, Behind) and time.monotonic() < self._arrival + _CATCH_UP_SECONDS:
            return
        FAILURES.inc()
        if self._faults.get(language) != str(error):
            self._faults[language] = str(error)
            structlog.get_logger().error("cannot publish", language=language, reason=str(error))


def bases_in(store: SnapshotStore) -> dict[str, str]:
    return {language: store.history(language).base for language in LANGUAGES}
