"""Reading dead letters, and sending them back.

A consumer group for each stage remembers how far that stage's letters have been replayed.
"""

from collections.abc import AsyncIterator, Callable

from aiokafka import TopicPartition
from aiokafka.errors import KafkaError, MessageSizeTooLargeError

from siann.errors import InputError, SetupError
from siann.hosts.failures import Unavailable
from siann.hosts.kafka.clients import open_admin, open_consumer, open_producer
from siann.hosts.kafka.dead_letters import CUT_SHORT, DeadLetter, read_dead_letter
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import DEAD_LETTERS
from siann.hosts.listen import GRPC_PORTS

_PATIENCE_MS = 30_000


async def read_letters(
    settings: KafkaSettings, *, stage: str | None = None, everything: bool = False
) -> AsyncIterator[tuple[int, DeadLetter]]:
    """Each letter with its offset, up to the end that the topic has now."""
    async for _, offset, letter in _letters(settings, stage, everything):
        yield offset, letter


async def replay_letters(
    settings: KafkaSettings, *, stage: str | None, everything: bool, skipped: Callable[[int, str], None]
) -> int:
    """How many were sent. If it is interrupted, the next replay sends some of them again."""
    count, done = 0, dict[str, dict[TopicPartition, int]]()
    async with open_producer(settings) as producer:
        async for partition, offset, letter in _letters(settings, stage, everything):
            if letter.reason.endswith(CUT_SHORT) or not letter.topic.startswith(settings.topic("")):
                skipped(offset, "it is not a whole record from one of siann's topics.")
            else:
                try:
                    await producer.send_and_wait(
                        letter.topic, letter.value, letter.key, headers=[*letter.headers]
                    )
                    count += 1
                except MessageSizeTooLargeError:
                    skipped(offset, f"it is too large for {letter.topic} unless it is compressed.")
                except KafkaError as error:
                    raise Unavailable(f"Cannot write to {letter.topic} ({error}). Try again.") from error
            done.setdefault(letter.stage, {})[partition] = offset + 1
    for name, offsets in done.items():
        async with open_consumer(settings, group=_group(settings, name)) as consumer:
            consumer.assign(list(offsets))
            await consumer.commit(offsets)
    return count


async def _letters(
    settings: KafkaSettings, stage: str | None, everything: bool
) -> AsyncIterator[tuple[TopicPartition, int, DeadLetter]]:
    if stage and stage not in GRPC_PORTS:
        raise InputError(f"Unknown service {stage!r}. Choose from {', '.join(GRPC_PORTS)}.")
    partitions = await _partitions(settings)
    replayed: dict[str, dict[TopicPartition, int]] = {}
    async with open_consumer(settings) as consumer:
        consumer.assign(partitions)
        for partition, end in (await consumer.end_offsets(partitions)).items():
            while await consumer.position(partition) < end:
                fetched = await consumer.getmany(partition, timeout_ms=_PATIENCE_MS)
                if not fetched:
                    raise Unavailable(f"Kafka at {settings.servers} stopped answering. Try again.")
                for record in fetched[partition]:
                    letter = read_dead_letter(record)
                    if record.offset >= end or stage not in (None, letter.stage):
                        continue
                    if letter.stage not in replayed:
                        replayed[letter.stage] = await _replayed(settings, letter.stage, partitions)
                    if everything or record.offset >= replayed[letter.stage][partition]:
                        yield partition, record.offset, letter


async def _partitions(settings: KafkaSettings) -> list[TopicPartition]:
    topic = settings.topic(DEAD_LETTERS)
    async with open_admin(settings) as admin:
        if topic not in await admin.list_topics():
            raise SetupError(f"Kafka at {settings.servers} has no topic {topic}. Check --topic-prefix.")
        (description,) = await admin.describe_topics([topic])
    return [TopicPartition(topic, each["partition"]) for each in description["partitions"]]


async def _replayed(
    settings: KafkaSettings, stage: str, partitions: list[TopicPartition]
) -> dict[TopicPartition, int]:
    async with open_consumer(settings, group=_group(settings, stage)) as consumer:
        return {each: await consumer.committed(each) or 0 for each in partitions}


def _group(settings: KafkaSettings, stage: str) -> str:
    return settings.group(f"replay.{stage}")
