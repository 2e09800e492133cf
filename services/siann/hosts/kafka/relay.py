"""A stage as a Kafka consumer and producer. An offset is committed only after its output is acknowledged."""

import asyncio
from collections import deque
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager, suppress
from itertools import chain, zip_longest
from typing import Any

import structlog
from aiokafka import (
    AIOKafkaConsumer,
    AIOKafkaProducer,
    ConsumerRebalanceListener,
    ConsumerRecord,
    TopicPartition,
)
from aiokafka.errors import CommitFailedError, IllegalStateError, KafkaError
from prometheus_client import Counter, Gauge

from siann.errors import SetupError
from siann.hosts.failures import Unavailable
from siann.hosts.kafka.batch import Batch
from siann.hosts.kafka.clients import open_consumer, open_producer
from siann.hosts.kafka.dead_letters import DEAD, send_dead_letter
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import INPUTS, OUTPUTS, TEXT, create_topics
from siann.hosts.worker import Worker

RECORDS = Counter("siann_kafka_records", "Records that a stage has finished with.", ["stage"])
LAG = Gauge("siann_kafka_lag", "Records that wait in this replica's partitions.", ["stage"])
PARTITIONS = Gauge("siann_kafka_partitions", "Partitions that this replica holds.", ["stage"])

_RETRY_SECONDS = 1
_POLL_RECORDS = 20_000
# A fetch is held in memory until it is done. Waiting longer for one costs no latency.
_FETCHING = {"fetch_max_bytes": 4 << 20, "max_partition_fetch_bytes": 512 << 10, "fetch_max_wait_ms": 1000}
_log = structlog.get_logger()


class Relay(ConsumerRebalanceListener):  # type: ignore[misc]
    def __init__(self, worker: Worker, settings: KafkaSettings) -> None:
        self._worker, self._settings, stage = worker, settings, worker.stage
        self._input, self._output = settings.topic(INPUTS[stage]), settings.topic(OUTPUTS[stage])
        self._waiting: deque[ConsumerRecord] = deque()
        self._positions: dict[TopicPartition, int] = {}
        self._busy = asyncio.Lock()
        self._records = RECORDS.labels(stage)
        self._lag, self._held = LAG.labels(stage), PARTITIONS.labels(stage)
        DEAD.labels(stage)

    @asynccontextmanager
    async def running(
        self, spawn: Callable[[Coroutine[Any, Any, None]], asyncio.Task[None]], *, drain_timeout: float
    ) -> AsyncIterator[None]:
        """Wrong settings stop the start. A broker that is away does not: gRPC callers have no need of it."""
        try:
            await create_topics(self._settings)
        except Unavailable as error:
            _log.warning("waiting for Kafka", reason=str(error))
            task = spawn(self._run(topics_exist=False))
        else:
            task = spawn(self._run(topics_exist=True))
        try:
            yield
        finally:
            with suppress(TimeoutError):
                async with asyncio.timeout(drain_timeout), self._busy:
                    pass  # The batch in hand is committed.
            task.cancel()
            await asyncio.wait([task])

    async def on_partitions_revoked(self, revoked: set[TopicPartition]) -> None:
        """Finish and commit the batch in hand, so that the next owner repeats nothing."""
        async with self._busy:
            self._forget()

    async def on_partitions_assigned(self, assigned: set[TopicPartition]) -> None:
        self._held.set(len(assigned))
        _log.info("assigned", topic=self._input, partitions=sorted(each.partition for each in assigned))

    def _forget(self) -> None:
        self._waiting = deque()
        self._positions.clear()
        self._lag.set(0)
        self._held.set(0)

    async def _run(self, *, topics_exist: bool) -> None:
        """After any failure, start again from the committed offsets."""
        while True:
            try:
                if not topics_exist:
                    await create_topics(self._settings)
                await self._consume()
            except (KafkaError, SetupError, OSError) as error:
                _log.warning("waiting for Kafka", reason=str(error))
            topics_exist = False
            self._forget()
            await asyncio.sleep(_RETRY_SECONDS)

    async def _consume(self) -> None:
        settings, group = self._settings, self._settings.group(self._worker.stage)
        async with (
            open_producer(settings) as producer,
            open_consumer(settings, group=group, rebalance_timeout_ms=60_000, **_FETCHING) as consumer,
        ):
            consumer.subscribe([self._input], listener=self)
            while True:
                if not self._waiting:
                    fetched = await consumer.getmany(timeout_ms=10_000, max_records=_POLL_RECORDS)
                    self._waiting.extend(filter(None, chain.from_iterable(zip_longest(*fetched.values()))))
                    self._positions.update({each: records[0].offset for each, records in fetched.items()})
                else:
                    # Asks for nothing, but tells the group that this member is not stuck.
                    consumer.pause(*consumer.assignment())
                    await consumer.getmany()
                    consumer.resume(*consumer.assignment())
                async with self._busy:
                    self._measure_lag(consumer, idle=not self._waiting)
                    if self._waiting:
                        await self._step(consumer, producer)

    async def _step(self, consumer: AIOKafkaConsumer, producer: AIOKafkaProducer) -> None:
        partitions = len(await producer.partitions_for(self._output))
        batch, waiting = Batch(self._worker, self._settings.topic(TEXT), partitions), self._waiting

        def work() -> None:
            batch.take(waiting)
            batch.run()

        await self._worker.call(work)
        sent = [
            await producer.send(self._output, each.value, each.key, each.partition, headers=[*each.headers])
            for each in batch.outputs
        ]
        stage = self._worker.stage
        for record, reason in batch.dead:
            await send_dead_letter(producer, self._settings, record, stage=stage, reason=reason)
        await asyncio.gather(*sent)
        try:
            await consumer.commit(batch.offsets)
        except (CommitFailedError, IllegalStateError):
            _log.warning("the partitions have moved, so their next owner repeats a batch")
            self._waiting.clear()
            raise
        self._positions.update(batch.offsets)
        self._records.inc(batch.records)
        self._measure_lag(consumer, idle=False)
        ids = list(dict.fromkeys([item.utterance.id for item in batch.items]))
        _log.info("batch", records=batch.records, parts=len(batch.items), request_ids=ids)

    def _measure_lag(self, consumer: AIOKafkaConsumer, *, idle: bool) -> None:
        if idle:  # What is left is only the markers of transactions.
            self._positions.clear()
        held = consumer.assignment() & self._positions.keys()
        self._lag.set(sum(max((consumer.highwater(each) or 0) - self._positions[each], 0) for each in held))
