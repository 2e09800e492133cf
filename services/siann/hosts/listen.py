"""Where a service listens, and how it stops."""

from dataclasses import dataclass, field

from siann.hosts.tls import Tls

LOOPBACK = "127.0.0.1"
KAFKA_PORT = 9092
GRPC_PORTS = {
    "gateway": 50051,
    "segmenter": 50061,
    "wu": 50062,
    "wldb": 50063,
    "collocation": 50064,
    "arbiter": 50065,
    "prosody": 50066,
    "synthesizer": 50067,
    "learner": 50068,
}
"""The defaults, which let every service run on one machine with no flags."""


@dataclass(frozen=True)
class ListenSettings:
    host: str = LOOPBACK
    grpc_port: int | None = None
    """None means the service's own in `GRPC_PORTS`."""
    metrics_port: int = 0
    """Zero means any free one."""
    metrics_host: str | None = None
    """None means `host`."""
    tls: Tls = field(default_factory=Tls)
    drain_delay: float = 0.0
    """Seconds to go on serving after SIGTERM while not ready, so that callers learn to go elsewhere."""
    drain_timeout: float = 25.0
    """Seconds after that for calls in progress to finish."""
    log_level: str = "info"
    otlp_endpoint: str | None = None

    @property
    def loopback(self) -> bool:
        return self.host in ("localhost", "::1") or self.host.startswith("127.")


def join_address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
