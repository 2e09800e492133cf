"""The learner as a service."""

import asyncio

import click

from siann.cli.learning_options import policy_options
from siann.cli.service_options import kafka_options, listen_options, store_option
from siann.errors import InputError
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.listen import ListenSettings
from siann.hosts.service import Service
from siann.learning.policy import Policy
from siann.snapshots.store import SnapshotStore


@click.command("learner")
@policy_options
@store_option
@listen_options
@kafka_options
def command(
    policy: Policy, snapshot_store: str | None, listen: ListenSettings, kafka: KafkaSettings | None
) -> None:
    """Learn from the labels on Kafka, and publish snapshots."""
    if not kafka or not snapshot_store:
        raise InputError(
            "The learner needs --kafka and --snapshot-store. Without Kafka, use `siann label serve`."
        )
    asyncio.run(_serve(listen, kafka, SnapshotStore(snapshot_store), policy))


async def _serve(listen: ListenSettings, kafka: KafkaSettings, store: SnapshotStore, policy: Policy) -> None:
    from siann.learner.worker import learning

    service = Service("learner", listen)
    await service.run(learning(service, kafka, store, policy))
