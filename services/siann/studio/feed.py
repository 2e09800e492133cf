"""Brings the doubtful words of the Kafka feed into the labelling queue."""

import asyncio
from contextlib import suppress

import structlog
from aiokafka.errors import KafkaError

from siann.errors import InputError, SiannError
from siann.hosts.kafka.clients import open_consumer
from siann.hosts.kafka.parcels import unpack
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import OUTPUTS
from siann.studio.database import Database
from siann.studio.intake import take_from_feed
from siann.web.reader import Reader

_RETRY_SECONDS = 5
_SAMPLE = 20
_PAUSE_SECONDS = 0.5


async def follow_feed(database: Database, reader: Reader, kafka: KafkaSettings, threshold: float) -> None:
    """It samples: what comes while it is busy or down is passed over, so it never competes with the feed."""
    log, topic = structlog.get_logger(), kafka.topic(OUTPUTS["arbiter"])
    while True:
        try:
            async with open_consumer(kafka, topic, auto_offset_reset="latest") as consumer:
                for partition in consumer.assignment():
                    await consumer.position(partition)
                log.info("following the feed", threshold=threshold)
                while True:
                    batches = await consumer.getmany(timeout_ms=1000)
                    for record in [record for records in batches.values() for record in records][-_SAMPLE:]:
                        with suppress(InputError):
                            for item in unpack(record.value)[:_SAMPLE]:
                                await take_from_feed(database, reader, item.utterance, threshold)
                    await asyncio.sleep(_PAUSE_SECONDS)
        except (SiannError, KafkaError, TimeoutError) as error:
            log.warning("cannot follow the feed", reason=str(error))
            await asyncio.sleep(_RETRY_SECONDS)
