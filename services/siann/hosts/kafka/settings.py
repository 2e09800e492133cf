"""How to reach a Kafka cluster, and what siann's topics and groups are called there."""

import re
import ssl
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from siann.errors import SetupError
from siann.hosts.tls import Tls

MECHANISMS = ("SCRAM-SHA-512", "SCRAM-SHA-256", "PLAIN")


@dataclass(frozen=True)
class KafkaSettings:
    servers: str
    """HOST:PORT, or several with commas between."""
    prefix: str = "siann"
    partitions: int = 6
    replication: int = 0
    """Zero means three, or every broker of a smaller cluster."""
    retention_hours: int = 168
    create: bool = True
    """Create the topics that are missing."""
    session_timeout: float = 15.0
    """Seconds until the partitions of a consumer that died go to the others."""
    tls: bool = False
    ca: Path | None = None
    cert: Path | None = None
    key: Path | None = None
    username: str | None = None
    password: str | None = field(default=None, repr=False)
    mechanism: str = MECHANISMS[0]

    def __post_init__(self) -> None:
        if not all(re.fullmatch(r"[^\s/]+:\d{1,5}", each.strip()) for each in self.servers.split(",")):
            raise SetupError(f"Cannot read the Kafka address {self.servers!r}. Write it as HOST:PORT.")
        if not re.fullmatch(r"[A-Za-z0-9._-]{1,200}", self.prefix):
            raise SetupError(f"Bad topic prefix {self.prefix!r}. Use letters, digits, '.', '_' and '-'.")
        if bool(self.username) != bool(self.password):
            raise SetupError("--kafka-username and --kafka-password go together. Give both or neither.")

    def topic(self, name: str) -> str:
        return f"{self.prefix}.{name}"

    def group(self, service: str) -> str:
        return f"{self.prefix}.{service}"

    def ssl_context(self) -> ssl.SSLContext | None:
        if not (self.tls or self.ca or self.cert):
            return None
        return Tls(self.cert, self.key, self.ca).client_context()

    def connection(self) -> dict[str, Any]:
        """The keyword arguments that every aiokafka client takes."""
        context = self.ssl_context()
        protocol = "SSL" if context else "PLAINTEXT"
        arguments: dict[str, Any] = {
            "bootstrap_servers": [each.strip() for each in self.servers.split(",")],
            "security_protocol": f"SASL_{protocol}" if self.username else protocol,
            "ssl_context": context,
        }
        if self.username:
            arguments["sasl_mechanism"] = self.mechanism
            arguments["sasl_plain_username"] = self.username
            arguments["sasl_plain_password"] = self.password
        return arguments
