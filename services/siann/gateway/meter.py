"""The gateway's metrics, which count requests over gRPC and HTTP alike."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from prometheus_client import Counter, Histogram

from siann.errors import InputError
from siann.hosts.failures import Overloaded, Unavailable
from siann.hosts.telemetry.metrics import SECONDS
from siann.pipeline import SCORERS

REQUESTS = Counter("siann_gateway_requests", "Finished requests.", ["method", "outcome"])
LATENCY = Histogram(
    "siann_gateway_request_seconds",
    "Time to the result; for a stream, from its first complete clause to its first audio.",
    ["method"],
    buckets=SECONDS,
)
DEGRADED = Counter("siann_gateway_degraded", "Requests that were decided without a scorer.", ["scorer"])

_METHODS = ("analyze", "synthesize", "stream")
_OUTCOMES: dict[type[BaseException], str] = {
    InputError: "invalid",
    Overloaded: "overloaded",
    Unavailable: "unavailable",
    TimeoutError: "timeout",
    Exception: "error",
    BaseException: "cancelled",
}


def export_zeros() -> None:
    """Without a zero to start from, Prometheus would not see the first failure as an increase."""
    for method in _METHODS:
        LATENCY.labels(method)
        for outcome in ("ok", *_OUTCOMES.values()):
            REQUESTS.labels(method, outcome)
    for scorer in SCORERS:
        DEGRADED.labels(scorer)


@contextmanager
def metered(method: str) -> Iterator[set[str]]:
    """Count a request. Add the scorers that it went without to the set."""
    start, outcome, degraded = time.perf_counter(), "ok", set[str]()
    try:
        yield degraded
        if method != "stream":
            LATENCY.labels(method).observe(time.perf_counter() - start)
    except BaseException as error:
        outcome = next(name for kind, name in _OUTCOMES.items() if isinstance(error, kind))
        raise
    finally:
        REQUESTS.labels(method, outcome).inc()
        for scorer in degraded:
            DEGRADED.labels(scorer).inc()
