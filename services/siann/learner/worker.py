"""One learner, from its start to its stop."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import faust
import structlog
from faust.types import TP

from siann.errors import SetupError
from siann.hosts.failures import Unavailable
from siann.hosts.kafka.clients import open_producer
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.service import Service
from siann.learner.agents import Agents
from siann.learner.app import make_app
from siann.learner.names import Names, create_own_topics
from siann.learner.publishing import publish_while_leading
from siann.learning.policy import Policy
from siann.learning.schedule import bases_in
from siann.snapshots.store import SnapshotStore

_RETRY_SECONDS = 1
_STOP_SECONDS = 10


@asynccontextmanager
async def learning(
    service: Service, kafka: KafkaSettings, store: SnapshotStore, policy: Policy
) -> AsyncIterator[None]:
    """Entered once the worker has joined its group and recovered its part of the table."""
    names, replaces = Names.of(kafka, policy), await asyncio.to_thread(bases_in, store)
    partitions = await _wait_for_topics(kafka, names)
    failures: list[BaseException] = []
    with make_app(kafka, names.group) as app:
        async with open_producer(kafka) as producer:
            agents = Agents(
                app,
                producer,
                kafka=kafka,
                names=names,
                partitions=partitions,
                policy=policy,
                fail=failures.append,
            )

            def leading() -> bool:
                return TP(names.words, 0) in app.assignor.assigned_actives()

            service.spawn(agents.extract())
            service.spawn(_watch(app, failures))
            service.spawn(
                publish_while_leading(
                    leading,
                    kafka=kafka,
                    changelog=names.counts,
                    store=store,
                    policy=policy,
                    replaces=replaces,
                )
            )
            try:
                await app.start()
                yield
            finally:
                with suppress(TimeoutError):
                    await asyncio.wait_for(app.stop(), _STOP_SECONDS)


async def _wait_for_topics(kafka: KafkaSettings, names: Names) -> int:
    while True:
        try:
            return await create_own_topics(kafka, names)
        except Unavailable as error:
            structlog.get_logger().warning("waiting for Kafka", reason=str(error))
            await asyncio.sleep(_RETRY_SECONDS)


async def _watch(app: faust.App, failures: list[BaseException]) -> None:
    while not failures and not app.crashed:
        await asyncio.sleep(0.2)
    cause = failures[0] if failures else app.crash_reason
    raise SetupError(f"The learner failed ({cause!r}). Start it again; no label is lost.") from cause
