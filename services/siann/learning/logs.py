"""Where labels are kept for good, in the order in which they were sent."""

import asyncio
import json
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import Protocol

import structlog
from aiokafka import AIOKafkaProducer, TopicPartition
from aiokafka.errors import KafkaError

from siann.errors import InputError
from siann.hosts.failures import Unavailable
from siann.hosts.kafka.clients import open_consumer, open_producer
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import LABELS, create_topics
from siann.hosts.snapshots import announce
from siann.labels.rules import check_label, label_to_fields, parse_label
from siann.snapshots.history import History
from siann.v1.label_pb2 import Label

_PATIENCE_SECONDS = 20
_ANNOUNCE_SECONDS = 2


class LabelLog(Protocol):
    async def append(self, labels: Sequence[Label]) -> None:
        """Returns once the tidy labels cannot be lost."""

    async def read(self) -> list[Label]:
        """Every valid label, oldest first."""

    async def announce(self, language: str, history: History) -> None:
        """Hurry the replicas, which would otherwise notice a change at their next look at the store."""


class KafkaLog:
    """The labels topic. It connects on first use, so a gateway starts and reads while Kafka is down."""

    def __init__(self, kafka: KafkaSettings) -> None:
        self._kafka, self._topic = kafka, kafka.topic(LABELS)
        self._producer: AIOKafkaProducer | None = None
        self._opening, self._stack = asyncio.Lock(), AsyncExitStack()

    async def __aenter__(self) -> "KafkaLog":
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def append(self, labels: Sequence[Label]) -> None:
        async with self._explained():
            producer = await self._open()
            sent = [await producer.send(self._topic, _as_json(label), label.id.encode()) for label in labels]
            await asyncio.gather(*sent)

    async def read(self) -> list[Label]:
        found: list[tuple[int, int, int, Label]] = []
        async with open_consumer(self._kafka, self._topic) as consumer:
            async with self._explained():
                numbers = consumer.partitions_for_topic(self._topic) or ()
                ends = await consumer.end_offsets([TopicPartition(self._topic, each) for each in numbers])
            while True:
                async with self._explained():
                    if not (unread := [each for each in ends if await consumer.position(each) < ends[each]]):
                        return [label for *_, label in sorted(found, key=lambda each: each[:3])]
                    batches = await consumer.getmany(*unread, timeout_ms=500, max_records=500)
                for record in (record for records in batches.values() for record in records):
                    with suppress(InputError):
                        label = read_record(record.key, record.value)
                        found.append((record.timestamp, record.partition, record.offset, label))

    async def announce(self, language: str, history: History) -> None:
        try:
            async with self._explained(_ANNOUNCE_SECONDS):
                await announce(await self._open(), self._kafka, language, history)
        except Unavailable as error:
            structlog.get_logger().warning("cannot announce a snapshot", reason=str(error))

    async def _open(self) -> AIOKafkaProducer:
        async with self._opening:
            if self._producer is None:
                await create_topics(self._kafka)
                self._producer = await self._stack.enter_async_context(open_producer(self._kafka))
            return self._producer

    @asynccontextmanager
    async def _explained(self, seconds: float = _PATIENCE_SECONDS) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(seconds):
                yield
        except (KafkaError, TimeoutError) as error:
            raise Unavailable(
                f"No answer from Kafka at {self._kafka.servers}. Try again: a label that is sent twice counts once."
            ) from error


def read_record(key: bytes | None, value: bytes | None) -> Label:
    """The tidy label in a Kafka record. A key with no value retracts the label with that id."""
    if not value and key:
        return check_label(Label(id=key.decode(errors="replace"), retract=True))
    return check_label(parse_label(value or b""))


def _as_json(label: Label) -> bytes:
    return json.dumps(label_to_fields(label), ensure_ascii=False).encode()
