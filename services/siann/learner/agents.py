"""labels ─► extract ─► words ─► count ─► the table of counts

A row of the table holds the counts, and the other scorers' state, that one label gives one word. It is set and never
added to, so no replay can count twice. An event is acknowledged only once the broker has all that came of it.
"""

import asyncio
from collections.abc import Awaitable, Callable, Iterator, Sequence
from typing import Any

import faust
import structlog
from aiokafka import AIOKafkaProducer
from aiokafka.errors import KafkaError
from faust.types import EventT, Message, StreamT
from prometheus_client import Counter

from siann.errors import InputError
from siann.hosts.kafka.clients import RECORD_BYTES
from siann.hosts.kafka.dead_letters import send_dead_letter
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import LABELS
from siann.lattice.rows import word_id
from siann.learner.names import Names
from siann.learning.extraction import extract
from siann.learning.lessons import cut, order_of
from siann.learning.logs import read_record
from siann.learning.policy import Policy
from siann.v1.lesson_pb2 import Lesson, Lessons

CONSUMED = Counter("siann_labels_consumed", "Records that the learner has taken from the labels topic.")

_BATCH = 256
_RETRY_SECONDS = 1


class _Counts(faust.Table):  # type: ignore[type-arg]
    """Faust does not wait for the changelog before it commits an offset, so the agent has to."""

    unconfirmed: list[Awaitable[Any]]

    def send_changelog(self, *arguments: Any, **options: Any) -> Any:
        sent = super().send_changelog(*arguments, **options)
        self.unconfirmed.append(sent)
        return sent


class Agents:
    def __init__(
        self,
        app: faust.App,
        producer: AIOKafkaProducer,
        *,
        kafka: KafkaSettings,
        names: Names,
        partitions: int,
        policy: Policy,
        fail: Callable[[BaseException], None],
    ) -> None:
        """`fail` stops the worker. Faust would restart the agent, and go on past the event that it had."""
        self._producer, self._kafka, self._names = producer, kafka, names
        self._partitions, self._policy = partitions, policy
        self._waiting: asyncio.Queue[tuple[StreamT[bytes], EventT[Any]]] = asyncio.Queue(_BATCH)

        def topic(name: str, **options: Any) -> Any:
            return app.topic(name, key_type=bytes, value_type=bytes, **options)

        changelog = topic(names.counts, partitions=partitions, acks=False, internal=True, maxsize=2000)
        self._table = _Counts(
            app,
            name="counts",
            key_type=bytes,
            value_type=bytes,
            partitions=partitions,
            changelog_topic=changelog,
        )
        self._table.unconfirmed = []
        app.tables.add(self._table)

        def agent(name: str, source: Any, work: Callable[[StreamT[bytes]], Awaitable[None]]) -> None:
            async def guarded(stream: StreamT[bytes]) -> None:
                stream.enable_acks = False
                try:
                    await work(stream)
                except Exception as error:
                    fail(error)
                    await asyncio.Future()

            app.agent(source, name=name)(guarded)

        agent("extract", topic(kafka.topic(LABELS), allow_empty=True), self._take)
        agent("count", topic(names.words), self._count)

    async def _take(self, stream: StreamT[bytes]) -> None:
        # Faust's own batches are acknowledged even if the agent fails or is cancelled halfway through one.
        async for event in stream.events():
            await self._waiting.put((stream, event))

    async def extract(self) -> None:
        """Work through whatever the first agent has taken, as one batch."""
        while True:
            batch = [await self._waiting.get()]
            await asyncio.sleep(0.02)
            batch += [self._waiting.get_nowait() for _ in range(self._waiting.qsize())]
            pieces, faults = await asyncio.to_thread(self._read, [event.message for _, event in batch])
            while not await self._send(pieces, faults):
                await asyncio.sleep(_RETRY_SECONDS)
            for stream, event in batch:
                await stream.ack(event)
            CONSUMED.inc(len(batch))

    def _read(self, messages: Sequence[Message]) -> tuple[dict[int, list[Lesson]], list[tuple[Message, str]]]:
        """The pieces for each partition of the words, and the records that cannot be learned from."""
        valid, faults = [], []
        for message in messages:
            try:
                valid.append((message, read_record(message.key, message.value)))
            except InputError as error:
                faults.append((message, str(error)))
        pieces: dict[int, list[Lesson]] = {}
        lessons = extract([label for _, label in valid], self._policy.base)
        for (message, label), lesson in zip(valid, lessons, strict=True):
            stamp = lesson.stamp
            stamp.time = max(round(message.timestamp * 1000), 1)
            stamp.partition, stamp.offset = message.partition, message.offset
            if lesson.fault:
                faults.append((message, lesson.fault))
            for piece in cut(lesson):
                word = piece.cases[0].scored_as if piece.cases else label.id
                pieces.setdefault(word_id(word) % self._partitions, []).append(piece)
        return pieces, faults

    async def _send(self, pieces: dict[int, list[Lesson]], faults: list[tuple[Message, str]]) -> bool:
        try:
            sent = [
                await self._producer.send(self._names.words, record, partition=partition)
                for partition, own in pieces.items()
                for record in _records(own)
            ]
            await asyncio.gather(*sent)
            while faults:
                message, reason = faults[0]
                await send_dead_letter(self._producer, self._kafka, message, stage="learner", reason=reason)  # type: ignore[arg-type]
                del faults[0]
        except KafkaError as error:
            structlog.get_logger().warning("cannot write to Kafka", reason=str(error))
            return False
        return True

    async def _count(self, stream: StreamT[bytes]) -> None:
        table = self._table
        async for event in stream.events():
            for piece in Lessons.FromString(event.message.value or b"").lessons:
                key = piece.digest + (piece.cases[0].scored_as.encode() if piece.cases else b"")
                if key not in table or order_of(Lesson.FromString(table[key])) < order_of(piece):
                    table[key] = piece.SerializeToString()
            await asyncio.shield(asyncio.gather(*table.unconfirmed))
            table.unconfirmed.clear()
            await stream.ack(event)


def _records(pieces: Sequence[Lesson]) -> Iterator[bytes]:
    record, size = Lessons(), 0
    for piece in pieces:
        if size and size + piece.ByteSize() > RECORD_BYTES:
            yield record.SerializeToString()
            record, size = Lessons(), 0
        record.lessons.append(piece)
        size += piece.ByteSize()
    yield record.SerializeToString()
