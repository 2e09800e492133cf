"""Options that several commands share. Each decorator hands the command one settings object."""

from collections.abc import Callable, Mapping
from functools import partial, wraps
from pathlib import Path
from typing import Any

import click

from siann.hosts.kafka.settings import MECHANISMS, KafkaSettings
from siann.hosts.listen import KAFKA_PORT, LOOPBACK, ListenSettings
from siann.hosts.tls import Tls

Command = Callable[..., Any]
Option = Callable[[Command], Command]

PORT = click.IntRange(1, 65535)
SECONDS = click.FloatRange(0, 86_400)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_COUNT = click.IntRange(min=1)

host_option = click.option("--host", default=ListenSettings.host, help="The address to listen on.")
token_option = click.option("--token", help="The bearer token that callers must send.")
write_token_option = click.option("--write-token", help="The bearer token that may change the model.")
log_level_option = click.option(
    "--log-level", type=click.Choice(("debug", "info", "warning", "error")), default=ListenSettings.log_level
)
otlp_option = click.option("--otlp-endpoint", metavar="URL", help="Send traces here, by OTLP over gRPC.")
store_option = click.option(
    "--snapshot-store",
    metavar="DIR|s3://…",
    help="Where the learner publishes. Without it, the shipped model.",
)


def _bundle(name: str, build: Callable[..., object], options: Mapping[str, Option | None]) -> Option:
    """Add `options`, and pass `build(**their values)` as `name`. None stands for another bundle's value."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def bundled(*arguments: object, **values: object) -> object:
            settings = build(**{key: values.pop(key) for key in options})
            return command(*arguments, **values, **{name: settings})

        for option in reversed([option for option in options.values() if option]):
            option(bundled)
        return bundled

    return decorate


def _named(prefix: str, build: Callable[..., object]) -> Callable[..., object]:
    return lambda **values: build(**{key.removeprefix(prefix): value for key, value in values.items()})


def _options(*rows: tuple[str, dict[str, Any]]) -> dict[str, Option | None]:
    return {
        flag.partition("/")[0].lstrip("-").replace("-", "_"): click.option(flag, **details)
        for flag, details in rows
    }


def _kafka_settings(kafka: str | None, topic_prefix: str, create_topics: bool, **rest: Any) -> object:
    values = {key.removeprefix("kafka_").removeprefix("topic_"): value for key, value in rest.items()}
    return KafkaSettings(kafka, prefix=topic_prefix, create=create_topics, **values) if kafka else None


tls_options = _bundle(
    "tls",
    _named("tls_", Tls),
    _options(
        ("--tls-cert", {"type": _FILE, "help": "This process's certificate, in PEM. It turns TLS on."}),
        ("--tls-key", {"type": _FILE, "help": "The certificate's key."}),
        ("--tls-ca", {"type": _FILE, "help": "The authority that signed the peers' certificates."}),
        ("--tls-mutual", {"is_flag": True, "help": "Refuse callers without a certificate from --tls-ca."}),
        ("--tls-server-name", {"help": "The name to expect in a server's certificate."}),
    ),
)
"""Passes `tls: Tls`."""

_KAFKA_ROWS: list[tuple[str, dict[str, Any]]] = [
    (
        "--topic-prefix",
        {"default": KafkaSettings.prefix, "help": "Starts every topic's and group's name."},
    ),
    (
        "--topic-partitions",
        {"type": _COUNT, "default": KafkaSettings.partitions, "help": "For new topics."},
    ),
    (
        "--topic-replication",
        {"type": click.IntRange(0), "default": 0, "help": "0: three, or every broker."},
    ),
    ("--topic-retention-hours", {"type": _COUNT, "default": KafkaSettings.retention_hours}),
    ("--create-topics/--no-create-topics", {"default": True, "help": "Create those that are missing."}),
    (
        "--kafka-session-timeout",
        {
            "type": click.FloatRange(1, 300),
            "default": KafkaSettings.session_timeout,
            "help": "Seconds until a dead replica's partitions move.",
        },
    ),
    ("--kafka-tls", {"is_flag": True, "help": "Use TLS. --kafka-ca and --kafka-cert imply it."}),
    ("--kafka-ca", {"type": _FILE, "help": "The authority that signed the brokers' certificates."}),
    ("--kafka-cert", {"type": _FILE, "help": "A client certificate, for mutual TLS."}),
    ("--kafka-key", {"type": _FILE, "help": "Its key."}),
    ("--kafka-username", {"help": "For SASL."}),
    ("--kafka-password", {"help": "For SASL. Better set as SIANN_KAFKA_PASSWORD."}),
    ("--kafka-mechanism", {"type": click.Choice(MECHANISMS), "default": MECHANISMS[0]}),
]
_CLUSTER = {"metavar": "HOST:PORT", "help": "The Kafka cluster. Commas separate several brokers."}
_FOR_SERVICES = ("--topic-partitions", "--topic-re", "--create-topics", "--kafka-session")
OWN_BROKER = "own:0"

kafka_options = _bundle("kafka", _kafka_settings, _options(("--kafka", _CLUSTER), *_KAFKA_ROWS))
"""Passes `kafka: KafkaSettings | None`."""

kafka_options_for_suite = _bundle(
    "kafka",
    lambda kafka, **rest: _kafka_settings(kafka or OWN_BROKER, **rest),
    _options(("--kafka", _CLUSTER), *_KAFKA_ROWS),
)
"""Passes `kafka: KafkaSettings`, whose `servers` is `OWN_BROKER` if no cluster was named."""

kafka_options_for_tools = _bundle(
    "kafka",
    partial(_kafka_settings, create_topics=False),
    _options(
        ("--kafka", _CLUSTER | {"default": f"{LOOPBACK}:{KAFKA_PORT}"}),
        *(row for row in _KAFKA_ROWS if not row[0].startswith(_FOR_SERVICES)),
    ),
)
"""Passes `kafka: KafkaSettings`, by default for the broker of `siann up`."""

_listen_options = _bundle(
    "listen",
    ListenSettings,
    {
        "host": host_option,
        **_options(
            (
                "--grpc-port",
                {"type": PORT, "help": "By default 50051 for the gateway, and 50061 up for the rest."},
            ),
            (
                "--metrics-port",
                {
                    "type": click.IntRange(0, 65535),
                    "default": 0,
                    "help": "For /metrics and /readyz. 0: any free one.",
                },
            ),
            ("--metrics-host", {"help": "The address of that port, if it is not --host."}),
            (
                "--drain-delay",
                {"type": SECONDS, "default": 0.0, "help": "Seconds to go on taking calls after SIGTERM."},
            ),
            (
                "--drain-timeout",
                {
                    "type": SECONDS,
                    "default": ListenSettings.drain_timeout,
                    "help": "Seconds then for calls to end.",
                },
            ),
        ),
        "log_level": log_level_option,
        "otlp_endpoint": otlp_option,
        "tls": None,
    },
)


def listen_options(command: Command) -> Command:
    """Passes `listen: ListenSettings`, which includes the TLS options."""
    return tls_options(_listen_options(command))
