"""A Kafka producer of requests and a consumer of their results, as a user would write them."""

import asyncio
import json
import secrets
import time
from contextlib import AsyncExitStack
from functools import cached_property

from aiokafka import TopicPartition

from siann.hosts.kafka.clients import open_consumer, open_producer
from siann.hosts.kafka.dead_letters import read_dead_letter
from siann.v1.utterance_pb2 import Utterance


def unique():
    return secrets.token_hex(6)


def request(text, **fields):
    """JSON that asks for readings alone."""
    return json.dumps({"text": text, "audio": False, **fields}, ensure_ascii=False).encode()


class Result:
    def __init__(self, record):
        self.key, self.value, self.headers = record.key, record.value, dict(record.headers)

    @cached_property
    def json(self):
        return json.loads(self.value)

    @cached_property
    def message(self):
        return Utterance.FromString(self.value)

    @cached_property
    def last(self):
        as_json = self.headers["content-type"] == b"application/json"
        return self.json["part"]["last"] if as_json else self.message.part.last


class Feed:
    """Sees only what is written after it opens, and drops repeats by their `siann-id`."""

    def __init__(self, kafka):
        self.kafka = kafka
        self._results, self._dead = {}, []
        self._runner, self._stack = asyncio.Runner(), AsyncExitStack()

    def __enter__(self):
        self._runner.run(self._open())
        return self

    def __exit__(self, *_):
        self._runner.run(self._stack.aclose())
        self._runner.close()

    async def _open(self):
        self._producer = await self._stack.enter_async_context(open_producer(self.kafka))
        self._consumer = await self._stack.enter_async_context(open_consumer(self.kafka))
        topics = [self.kafka.topic(name) for name in ("speech", "dead-letters")]
        partitions = [TopicPartition(t, n) for t in topics for n in await self._producer.partitions_for(t)]
        self._consumer.assign(partitions)
        for partition, end in (await self._consumer.end_offsets(partitions)).items():
            self._consumer.seek(partition, end)

    def send(self, values, key=None, *, headers=(), topic="text"):
        """`key` is one for all, or a function of each value's index."""

        async def send():
            sent = [
                await self._producer.send(
                    self.kafka.topic(topic), value, key(n) if callable(key) else key, headers=list(headers)
                )
                for n, value in enumerate(values)
            ]
            await asyncio.gather(*sent)

        self._runner.run(send())

    def poll(self, seconds=0.2):
        fetched = self._runner.run(self._consumer.getmany(timeout_ms=seconds * 1000))
        for record in (record for records in fetched.values() for record in records):
            if record.topic.endswith("dead-letters"):
                self._dead.append(read_dead_letter(record))
            else:
                result = Result(record)
                self._results.setdefault(result.headers["siann-id"], result)

    def take(self):
        """What has come so far, which is then forgotten."""
        results, self._results = list(self._results.values()), {}
        return results

    def results(self, requests, *, key=..., seconds=180):
        """Every record so far, once this many requests have their last."""

        def chosen():
            return [each for each in self._results.values() if key in (..., each.key)]

        self._until(lambda: sum(each.last for each in chosen()), requests, seconds)
        return chosen()

    def dead_letters(self, count, *, seconds=180):
        def distinct():
            return list({(each.position, each.value): each for each in self._dead}.values())

        self._until(lambda: len(distinct()), count, seconds)
        return distinct()

    def _until(self, count, wanted, seconds):
        deadline = time.monotonic() + seconds
        while count() < wanted:
            assert time.monotonic() < deadline, f"{count()} of {wanted}; dead: {self._dead[:3]}"
            self.poll()
