"""A shelf that follows a store: it loads each new version off the request path, and then swaps."""

import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Self

import structlog
from prometheus_client import REGISTRY, Counter
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from siann.errors import ModelError, SiannError
from siann.options import LANGUAGES
from siann.snapshots.shelf import shipped_snapshot
from siann.snapshots.snapshot import Snapshot
from siann.snapshots.store import SnapshotStore

POLL_SECONDS = 1.0
NOTICE_SECONDS = 1.5
"""Replicas swap this long after a version is published, so that all have loaded it before any stamps it."""
KEPT_SECONDS, KEPT_VERSIONS = 30.0, 8
"""An older version stays open while it is in use. After that it is fetched again if it is asked for."""

FAILURES = Counter("siann_snapshot_load_failures", "Failed attempts to load a snapshot.", ["language"])
SWAPS = Counter("siann_snapshot_swaps", "Times that the served snapshot changed.", ["language"])


class LiveShelf(Collector):
    """Serves the shipped snapshot of any language that the store has no history of."""

    def __init__(self, store: SnapshotStore, *, notice: float = NOTICE_SECONDS) -> None:
        self.store, self._notice = store, notice
        self._current: dict[str, tuple[Snapshot, float]] = {}
        self._coming: dict[str, list[tuple[float, Snapshot, float]]] = {}
        self._others: dict[tuple[str, str], tuple[Snapshot, float]] = {}
        self._followed: set[str] = set()
        self._faults: dict[str, str] = {}
        self._refreshing, self._loading = threading.Lock(), threading.Lock()
        self._wake, self._closed = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._follow, name="snapshots", daemon=True)
        for language in LANGUAGES:
            FAILURES.labels(language)

    @property
    def ready(self) -> bool:
        """Whether it has had the current snapshot of every language."""
        return len(self._followed) == len(LANGUAGES)

    def get(self, language: str, version: str = "") -> Snapshot:
        current = self._current[language][0] if language in self._current else shipped_snapshot(language)
        if version in ("", current.version):
            return current
        try:
            return self._open(language, version)
        except SiannError as error:
            FAILURES.labels(language).inc()
            raise ModelError(str(error)) from error

    def _open(self, language: str, version: str) -> Snapshot:
        known = self._others.get((language, version))
        snapshot = known[0] if known else self.store.load(language, version)
        self._keep(snapshot)
        return snapshot

    def _keep(self, snapshot: Snapshot) -> None:
        with self._loading:
            self._others[snapshot.language, snapshot.version] = snapshot, time.monotonic()

    def refresh(self) -> None:
        """Look at the store once. Raises the first failure, having tried every language."""
        failures = []
        with self._refreshing:
            for language in LANGUAGES:
                try:
                    self._load_current(language)
                    self._faults.pop(language, None)
                except SiannError as error:
                    failures.append(error)
                    self._report(language, error)
                self._swap(language)
            self._forget()
        if failures:
            raise failures[0]

    def _load_current(self, language: str) -> None:
        history, coming = self.store.history(language), self._coming.setdefault(language, [])
        latest = coming[-1][1] if coming else self._current.get(language, (None,))[0]
        if not history.current and latest:
            raise ModelError(f"The store {self.store.location} has lost its history of {language}.")
        if history.current and not (latest and latest.version == history.current):
            snapshot, due = self._open(language, history.current), 0.0
            if language in self._followed:
                with suppress(ModelError):
                    snapshot.warm(latest or shipped_snapshot(language))
                due = time.monotonic() + min(history.since + self._notice - time.time(), self._notice)
            coming.append((due, snapshot, history.since))
            self._swap(language)
        self._followed.add(language)

    def _swap(self, language: str) -> None:
        coming = self._coming.get(language, [])
        while coming and coming[0][0] <= time.monotonic():
            _, snapshot, since = coming.pop(0)
            if language in self._current:
                self._keep(self._current[language][0])
            self._current[language] = snapshot, since
            SWAPS.labels(language).inc()
            structlog.get_logger().info("serving snapshot", language=language, version=snapshot.version)

    def _forget(self) -> None:
        with self._loading:
            recent = sorted(self._others.items(), key=lambda item: item[1][1])[-KEPT_VERSIONS:]
            self._others = {key: kept for key, kept in recent if time.monotonic() - kept[1] < KEPT_SECONDS}

    def _report(self, language: str, error: Exception) -> None:
        FAILURES.labels(language).inc()
        if self._faults.get(language) != str(error):
            self._faults[language] = str(error)
            structlog.get_logger().error(
                "cannot load the current snapshot", language=language, reason=str(error)
            )

    def refresh_soon(self) -> None:
        self._wake.set()

    def _follow(self) -> None:
        while not self._closed.is_set():
            self._wake.clear()
            try:
                self.refresh()
            except SiannError:
                pass
            except Exception as error:  # A full disk, say. The snapshot in use goes on serving.
                self._report(LANGUAGES[0], error)
            dues = [coming[0][0] - time.monotonic() for coming in self._coming.values() if coming]
            self._wake.wait(min([POLL_SECONDS, *dues]))

    def start(self) -> None:
        """Follow the store from a thread, and export the metrics."""
        REGISTRY.register(self)
        self._thread.start()

    def close(self) -> None:
        if self._thread.is_alive():
            self._closed.set()
            self._wake.set()
            self._thread.join(5)
            REGISTRY.unregister(self)

    def __enter__(self) -> Self:
        self.refresh()
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def describe(self) -> list[GaugeMetricFamily]:
        """No names are claimed, so that a process may have several shelves."""
        return []

    def collect(self) -> Iterator[GaugeMetricFamily]:
        info = GaugeMetricFamily(
            "siann_snapshot_info", "The served snapshot.", labels=["language", "version"]
        )
        age = GaugeMetricFamily("siann_snapshot_age_seconds", "Since it became current.", labels=["language"])
        for language, (snapshot, since) in list(self._current.items()):
            info.add_metric([language, snapshot.version], 1)
            age.add_metric([language], time.time() - since)
        yield from (info, age)
