"""Which services `siann up` runs, and the settings of each."""

import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.listen import LOOPBACK
from siann.hosts.suite.children import Child
from siann.hosts.suite.ports import free_ports
from siann.hosts.tls import Tls
from siann.pipeline import STAGES

# Only the gateway faces callers. The rest speak plainly, on loopback.
_FRONT_ONLY = ("SIANN_TLS_", "SIANN_HOST", "SIANN_HTTP_PORT")


@dataclass(frozen=True)
class Plan:
    data: Path
    host: str
    grpc_port: int
    http_port: int
    tls: Tls
    kafka: KafkaSettings | None
    broker_port: int | None
    """Set when the suite runs its own Kafka."""
    replicas: Mapping[str, int]
    variables: Mapping[str, object]
    """More settings for every service, by their names after SIANN_."""

    def services(self) -> list[Child]:
        """The gateway comes last."""
        children: list[Child] = []
        addresses = {}
        for stage in STAGES:
            ports = free_ports(self.replicas.get(stage, 1))
            addresses[f"{stage}_address"] = ",".join(f"{LOOPBACK}:{port}" for port in ports)
            children += [self._child(stage, port, number=number) for number, port in enumerate(ports, 1)]
        if self.kafka:
            children.append(self._child("learner", free_ports(1)[0]))
        front = {
            **addresses,
            **{f"tls_{name}": value for name, value in vars(self.tls).items()},
            "host": self.host,
            "http_port": self.http_port,
            "stage_tls": False,
            "studio_data": self.data / "studio",
        }
        return [*children, self._child("gateway", self.grpc_port, front)]

    def _child(
        self, service: str, port: int, own: Mapping[str, object] | None = None, *, number: int = 1
    ) -> Child:
        name = service if number == 1 else f"{service}-{number}"
        (metrics_port,) = free_ports(1)
        settings = {
            "snapshot_store": self.data / "snapshots",
            **_kafka_variables(self.kafka),
            **self.variables,
            "grpc_port": port,
            "metrics_port": metrics_port,
            "metrics_host": LOOPBACK,
            **(own or {}),
        }
        environment = {key: value for key, value in os.environ.items() if not key.startswith(_FRONT_ONLY)}
        for key, value in settings.items():
            environment[f"SIANN_{key.upper()}"] = "" if value is None else str(value)
        command = [sys.executable, "-m", "siann", "serve", service]
        return Child(name, command, self.data / "logs" / f"{name}.log", port, metrics_port, environment)


def _kafka_variables(kafka: KafkaSettings | None) -> dict[str, object]:
    if not kafka:
        return {"kafka": None}
    names = {"servers": "kafka", "create": "create_topics"}
    names |= {name: f"topic_{name}" for name in ("prefix", "partitions", "replication", "retention_hours")}
    return {names.get(name, f"kafka_{name}"): value for name, value in vars(kafka).items()}
