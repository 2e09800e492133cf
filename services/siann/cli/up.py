"""`siann up`: Apache Kafka and every service on this machine."""

import logging
import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from siann.cli import service_options as options
from siann.errors import InputError
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.listen import GRPC_PORTS, KAFKA_PORT, LOOPBACK
from siann.hosts.tls import Tls
from siann.pipeline import STAGES

_SESSION_SECONDS = 6.0
"""On one machine no network can be slow, so a dead child's partitions need not wait long."""


def _replicas(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, int]:
    counts = {}
    for each in given:
        name, _, count = each.partition("=")
        if name not in STAGES or not count.isdecimal() or not 1 <= int(count) <= 64:
            raise click.BadParameter(f"Write STAGE=N, with N from 1 to 64 and one of {', '.join(STAGES)}.")
        counts[name] = int(count)
    return counts


@click.command("up")
@click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path("siann-data"),
    help="The folder for topics, snapshots and logs.",
)
@options.host_option
@click.option("--grpc-port", type=options.PORT, default=GRPC_PORTS["gateway"])
@click.option("--http-port", type=options.PORT, default=8080)
@click.option("--kafka-port", type=options.PORT, default=KAFKA_PORT, help="For the suite's own Kafka.")
@click.option("--no-kafka", is_flag=True, help="Serve gRPC and HTTP alone.")
@click.option("--replicas", metavar="STAGE=N", multiple=True, callback=_replicas, help="Run more of a stage.")
@options.token_option
@options.write_token_option
@options.log_level_option
@options.otlp_option
@click.option("--snapshot-store", metavar="DIR|s3://…", help="By default, snapshots/ in the data folder.")
@options.tls_options
@options.kafka_options_for_suite
def command(
    data: Path,
    host: str,
    grpc_port: int,
    http_port: int,
    kafka_port: int,
    no_kafka: bool,
    replicas: dict[str, int],
    tls: Tls,
    kafka: KafkaSettings,
    **variables: Any,
) -> None:
    """Run Apache Kafka and every service, until Ctrl-C.

    It prints a line that starts with `ready` when they are healthy. With --kafka it uses that cluster.
    """
    from siann.hosts.suite.plan import Plan
    from siann.hosts.suite.supervisor import run_suite

    own_broker = kafka.servers == options.OWN_BROKER
    if no_kafka and not own_broker:
        raise InputError("Give either --kafka or --no-kafka.")
    if own_broker:
        kafka = replace(kafka, servers=f"{LOOPBACK}:{kafka_port}")
        if kafka.session_timeout == KafkaSettings.session_timeout:
            kafka = replace(kafka, session_timeout=_SESSION_SECONDS)
    tls.server_context()
    logging.getLogger("aiokafka").addHandler(logging.NullHandler())
    plan = Plan(
        data=Path(os.path.normpath(data.absolute())),
        host=host,
        grpc_port=grpc_port,
        http_port=http_port,
        tls=tls,
        kafka=None if no_kafka else kafka,
        broker_port=kafka_port if own_broker and not no_kafka else None,
        replicas=replicas,
        variables={name: value for name, value in variables.items() if value},
    )
    run_suite(plan, announce=click.echo, report=partial(click.echo, err=True))
