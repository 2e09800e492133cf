"""The gateway as a service: siann's and Google's gRPC APIs, and the HTTP API."""

import asyncio
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
from aiohttp import web

from siann.cli.service_options import (
    PORT,
    kafka_options,
    listen_options,
    store_option,
    token_option,
    write_token_option,
)
from siann.errors import InputError
from siann.gateway.gateway import MAX_STREAMS, QUEUE_DEPTH, SCORER_TIMEOUT, Gateway
from siann.gateway.google import servicer as google
from siann.gateway.http.server import add_api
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
from siann.studio.access import Access
from siann.studio.server import add_studio
from siann.v1.gateway_pb2_grpc import add_GatewayServiceServicer_to_server
from siann.web.server import make_application, serving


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
    studio_data: Path | None
    studio_feed: float | None


@click.command("gateway")
@click.option("--http-port", type=PORT, help="Serve the HTTP API here too.")
@click.option(
    "--studio-data",
    type=click.Path(file_okay=False, path_type=Path),
    help="Serve the studio on the HTTP port, with its database in this folder. For one replica only.",
)
@click.option(
    "--studio-feed",
    type=click.FloatRange(0, 1),
    metavar="CONFIDENCE",
    help="Queue the feed's words that are below this. The studio then stores the text around them.",
)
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
    addresses = {stage: values.pop(f"{stage}_address") for stage in STAGES}
    settings = _Settings(**values)
    if settings.studio_data and not settings.http_port:
        raise InputError("--studio-data needs --http-port.")
    if settings.studio_feed and not (settings.studio_data and settings.kafka):
        raise InputError("--studio-feed needs --studio-data and --kafka.")
    asyncio.run(_serve(settings, addresses))


command.params += [
    click.Option(
        [f"--{stage}-address"],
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
        app = _application(settings, gateway, desk)
        parts.append(
            serving(app, host=listen.host, port=settings.http_port, ssl_context=listen.tls.server_context())
        )
    await service.run(*parts)


def _application(settings: _Settings, gateway: Gateway, desk: LocalDesk) -> web.Application:
    host, kafka = settings.listen.host, settings.kafka
    app = make_application(host=host, token=settings.token or "")
    add_api(app, gateway)
    if settings.studio_data:
        feed = (kafka, settings.studio_feed) if kafka and settings.studio_feed else None
        access = Access(host, settings.token, settings.write_token)
        add_studio(app, settings.studio_data, gateway, desk, access, feed=feed)
    return app
