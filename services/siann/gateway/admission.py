"""How much work the gateway takes on. Past that it refuses at once, so what it took finishes in time."""

from collections.abc import Iterator
from contextlib import contextmanager

from prometheus_client import Gauge

from siann.hosts.failures import Overloaded

QUEUE = Gauge("siann_gateway_queue", "Requests, and clauses of streams, that are waiting for the stages.")
STREAMS = Gauge("siann_gateway_streams", "Open streams.")


class Admission:
    """A stream holds a place only while a clause of it is being spoken, and is never refused half-way."""

    def __init__(self, *, queue_depth: int, max_streams: int) -> None:
        self._queue_depth, self._max_streams = queue_depth, max_streams
        self._queue = self._streams = 0

    def take_place(self) -> None:
        self._queue += 1
        QUEUE.inc()

    def leave_place(self, _: object = None) -> None:
        self._queue -= 1
        QUEUE.dec()

    @contextmanager
    def request(self) -> Iterator[None]:
        self._check_queue()
        self.take_place()
        try:
            yield
        finally:
            self.leave_place()

    @contextmanager
    def stream(self) -> Iterator[None]:
        self._check_queue()
        if self._streams >= self._max_streams:
            raise Overloaded(
                f"The gateway has its limit of {self._max_streams} open streams. Try again shortly."
            )
        self._streams += 1
        try:
            with STREAMS.track_inprogress():
                yield
        finally:
            self._streams -= 1

    def _check_queue(self) -> None:
        if self._queue >= self._queue_depth:
            raise Overloaded(
                f"The gateway's queue of {self._queue_depth} requests is full. Try again shortly."
            )
