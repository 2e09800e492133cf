"""The gateway as a service: siann's and Google's gRPC APIs, and the HTTP API."""

import asyncio
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass
from typing import Any

import click

from siann.cli.service_options import (
    PORT,
    kafka_options,
    listen_options,
    store_option,
    token_option,
    write_token_option,
)
from siann.gateway.gateway import MAX_STREAMS, QUEUE_DEPTH, SCORER_TIMEOUT, Gateway
from siann.gateway.google import servicer as google
from siann.gateway.http.server import serve_http
from siann.gateway.learning import WRITE_METHODS, add_learning
from siann.gateway.servicer import SERVICE_NAME, GatewayServicer
from siann.gateway.stages import RemoteStages
from siann.gateway.tokens import Tokens
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.listen import GRPC_PORTS, LOOPBACK, ListenSettings
from siann.hosts.service import Service
from siann.learning.desk import LocalDesk
from siann.learning.logs import KafkaLog
from siann.pipeline import STAGES
from siann.snapshots.store import SnapshotStore
from siann.v1.gateway_pb2_grpc import add_GatewayServiceServicer_to_server


@dataclass(frozen=True)
class _Settings:
    listen: ListenSettings
    http_port: int | None
    token: str | None
    write_token: str | None
    queue_depth: int
    max_streams: int
    scorer_timeout: float
    stage_tls: bool
    kafka: KafkaSettings | None
    snapshot_store: str | None


@click.command("gateway")
@click.option("--http-port", type=PORT, help="Serve the HTTP API here too.")
@token_option
@write_token_option
@click.option(
    "--queue-depth",
    type=click.IntRange(1),
    default=QUEUE_DEPTH,
    help="Requests to take before refusing more.",
)
@click.option("--max-streams", type=click.IntRange(1), default=MAX_STREAMS, help="Open streams to allow.")
@click.option(
    "--scorer-timeout",
    type=click.FloatRange(0, min_open=True),
    default=SCORER_TIMEOUT,
    help="Seconds until a reply goes on without a scorer.",
)
@click.option("--stage-tls/--no-stage-tls", default=True, help="Use the --tls-* files to call services too.")
@store_option
@listen_options
@kafka_options
def command(**values: Any) -> None:
    """Take requests, and call the stages for them."""
    addresses = {stage: values.pop(stage) for stage in STAGES}
    asyncio.run(_serve(_Settings(**values), addresses))


command.params += [
    click.Option(
        [f"--{stage}"],
        metavar="HOST:PORT",
        default=f"{LOOPBACK}:{GRPC_PORTS[stage]}",
        help="Commas separate replicas.",
    )
    for stage in STAGES
]


async def _serve(settings: _Settings, addresses: dict[str, str]) -> None:
    listen = settings.listen
    tokens = Tokens(
        settings.token, settings.write_token, write_methods=WRITE_METHODS, loopback=listen.loopback
    )
    service = Service("gateway", listen, authorize=tokens.authorize)
    stages = RemoteStages(addresses, listen.tls if settings.stage_tls else None)
    gateway = Gateway(
        stages,
        queue_depth=settings.queue_depth,
        max_streams=settings.max_streams,
        scorer_timeout=settings.scorer_timeout,
    )
    add_GatewayServiceServicer_to_server(GatewayServicer(gateway), service.server)
    service.announce(SERVICE_NAME)
    google.add_google_tts(service.server, gateway)
    log = KafkaLog(settings.kafka) if settings.kafka else None
    desk = LocalDesk(log, SnapshotStore(settings.snapshot_store) if settings.snapshot_store else None)
    add_learning(service, desk)
    parts: list[AbstractAsyncContextManager[object]] = [stages, *([log] if log else [])]
    if settings.http_port:
        context = listen.tls.server_context()
        parts.append(
            serve_http(
                gateway, host=listen.host, port=settings.http_port, token=settings.token, ssl_context=context
            )
        )
    await service.run(*parts)
