"""`siann label serve`: the studio, the pipeline and the learner in one process, with no Kafka."""

import asyncio
from pathlib import Path

import click

from siann.cli import service_options as options
from siann.cli.learning_options import policy_options
from siann.hosts.tls import Tls
from siann.learning.policy import Policy


@click.command("serve")
@click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path("siann-studio"),
    help="The folder for labels, articles and snapshots.",
)
@options.host_option
@click.option("--http-port", "--port", type=click.IntRange(0, 65535), default=8080, help="0: any free one.")
@options.token_option
@options.write_token_option
@options.log_level_option
@policy_options
@options.tls_options
def command(
    data: Path,
    host: str,
    http_port: int,
    token: str | None,
    write_token: str | None,
    log_level: str,
    policy: Policy,
    tls: Tls,
) -> None:
    """Serve the studio and the HTTP API, and learn from labels, with no Kafka.

    It prints a line that starts with `ready`, and runs until Ctrl-C.
    """
    from siann.gateway.gateway import Gateway
    from siann.gateway.http.server import add_api
    from siann.gateway.stages import LocalStages
    from siann.hosts.signals import stop_event
    from siann.hosts.telemetry.logs import configure_logs
    from siann.hosts.warming import warm
    from siann.learning.embedded import embedded_learner
    from siann.pipeline import STAGES
    from siann.studio.access import Access
    from siann.studio.server import add_studio
    from siann.web.server import make_application, serving

    async def serve() -> None:
        stop = stop_event()
        async with embedded_learner(data, policy) as (desk, shelf):
            for stage in STAGES:
                warm(stage, shelf)
            # The scorers share this process with the learner, so they may be slow but are never down.
            gateway = Gateway(LocalStages(shelf), scorer_timeout=60)
            app = make_application(host=host, token=token or "")
            add_api(app, gateway)
            add_studio(app, data, gateway, desk, access)
            async with serving(app, host=host, port=http_port, ssl_context=context) as address:
                click.echo(f"ready studio={address}")
                await stop.wait()

    access, context = Access(host, token, write_token), tls.server_context()
    configure_logs("studio", log_level)
    asyncio.run(serve())
