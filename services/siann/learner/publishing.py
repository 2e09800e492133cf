"""The one worker that publishes follows the changelog, and so sees the rows of every worker's table."""

import asyncio
from collections.abc import Callable, Mapping

import structlog
from aiokafka import TopicPartition
from aiokafka.errors import KafkaError

from siann.hosts.failures import Unavailable
from siann.hosts.kafka.clients import open_consumer
from siann.hosts.kafka.settings import KafkaSettings
from siann.learning.logs import KafkaLog
from siann.learning.policy import Policy
from siann.learning.schedule import PENDING, Schedule
from siann.snapshots.store import SnapshotStore
from siann.v1.lesson_pb2 import Lesson

_PAUSE_SECONDS = 0.1
_RETRY_SECONDS = 2


async def publish_while_leading(
    leading: Callable[[], bool],
    *,
    kafka: KafkaSettings,
    changelog: str,
    store: SnapshotStore,
    policy: Policy,
    replaces: Mapping[str, str],
) -> None:
    while True:
        if not leading():
            await asyncio.sleep(_PAUSE_SECONDS)
            continue
        structlog.get_logger().info("this worker publishes")
        try:
            await _follow(leading, kafka, changelog, Schedule(store, policy, replaces=replaces))
        except (Unavailable, KafkaError) as error:
            structlog.get_logger().warning("cannot follow the counts", reason=str(error))
            await asyncio.sleep(_RETRY_SECONDS)
        PENDING.set(0)


async def _follow(
    leading: Callable[[], bool], kafka: KafkaSettings, changelog: str, schedule: Schedule
) -> None:
    async with open_consumer(kafka, changelog) as consumer, KafkaLog(kafka) as log:
        partitions = [
            TopicPartition(changelog, each) for each in consumer.partitions_for_topic(changelog) or ()
        ]
        # Until the end is reached, a label may look new that a later one has corrected.
        unread = await consumer.end_offsets(partitions)
        while leading():
            batches = await consumer.getmany(timeout_ms=int(_PAUSE_SECONDS * 1000))
            schedule.add(
                Lesson.FromString(record.value) for records in batches.values() for record in records
            )
            unread = {each: end for each, end in unread.items() if await consumer.position(each) < end}
            if not unread and schedule.due:
                for language, history in (await asyncio.to_thread(schedule.publish)).items():
                    await log.announce(language, history)
                unread = await consumer.end_offsets(partitions)
