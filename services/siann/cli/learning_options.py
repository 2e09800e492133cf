"""Options of the commands that learn, and of those that talk to a learner's gateway or store."""

from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from functools import wraps
from pathlib import Path
from typing import Any

import click

from siann.cli.service_options import SECONDS, Command, kafka_options, store_option, write_token_option
from siann.client import AsyncClient
from siann.errors import InputError
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.listen import GRPC_PORTS, LOOPBACK
from siann.learning.check import DEFAULT_HELD_SET, read_held_set
from siann.learning.desk import Desk, LocalDesk
from siann.learning.logs import KafkaLog
from siann.learning.policy import Policy
from siann.learning.remote import RemoteDesk
from siann.snapshots.snapshot import load_snapshot
from siann.snapshots.store import SnapshotStore

OpenDesk = Callable[[], AbstractAsyncContextManager[Desk]]

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def policy_options(command: Command) -> Command:
    """Passes `policy: Policy`."""

    @click.option(
        "--base-snapshot",
        type=_FILE,
        multiple=True,
        help="Learn on top of this trained snapshot, not the shipped one. Once for each language.",
    )
    @click.option(
        "--held-set", type=_FILE, help="Labels that every snapshot is checked on, in place of siann's own."
    )
    @click.option(
        "--check-margin",
        type=click.FloatRange(0, 100),
        default=Policy.margin,
        help="Refuse a snapshot that has this many more points of syllable error on the held set.",
    )
    @click.option(
        "--publish-count", type=click.IntRange(1), default=Policy.count, help="Publish at this many labels."
    )
    @click.option(
        "--publish-seconds", type=SECONDS, default=Policy.seconds, help="Or once one has waited this long."
    )
    @wraps(command)
    def bundled(
        base_snapshot: tuple[Path, ...],
        held_set: Path | None,
        check_margin: float,
        publish_count: int,
        publish_seconds: float,
        **values: Any,
    ) -> Any:
        bases = {base.language: base for base in map(load_snapshot, base_snapshot)}
        if len(bases) < len(base_snapshot):
            raise InputError("Two of the --base-snapshot files are for the same language. Give one.")
        held = read_held_set(held_set or DEFAULT_HELD_SET)
        return command(**values, policy=Policy(held, check_margin, publish_count, publish_seconds, bases))

    return bundled


def desk_options(command: Command) -> Command:
    """Passes `open_desk: OpenDesk`."""

    @click.option(
        "--server",
        metavar="HOST:PORT",
        help=f"The gateway.  [default: {LOOPBACK}:{GRPC_PORTS['gateway']}, unless --kafka or --snapshot-store is set]",
    )
    @write_token_option
    @store_option
    @kafka_options
    @wraps(command)
    def bundled(
        server: str | None,
        write_token: str | None,
        snapshot_store: str | None,
        kafka: KafkaSettings | None,
        **values: Any,
    ) -> Any:
        @asynccontextmanager
        async def open_desk() -> AsyncIterator[Desk]:
            async with AsyncExitStack() as stack:
                if server or not (kafka or snapshot_store):
                    address = server or f"{LOOPBACK}:{GRPC_PORTS['gateway']}"
                    client = await stack.enter_async_context(AsyncClient.from_environment(address))
                    yield RemoteDesk(client, write_token=write_token)
                else:
                    log = await stack.enter_async_context(KafkaLog(kafka)) if kafka else None
                    store = SnapshotStore(snapshot_store) if snapshot_store else None
                    yield LocalDesk(log, store)

        return command(**values, open_desk=open_desk)

    return bundled
