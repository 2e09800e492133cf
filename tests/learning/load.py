"""Steady requests to a running suite, by gRPC and by Kafka, each from a thread."""

import threading
import time
from typing import NamedTuple

import psutil

from siann.messages import result_to_json
from siann.v1.learning_service_pb2 import SubmitLabelsRequest
from siann.v1.learning_service_pb2_grpc import LabelServiceStub
from tests.system.feeds import Feed, request


class Reply(NamedTuple):
    way: str
    began: float
    seconds: float
    record: dict


class Load:
    """Each thread waits for one reply before it asks again. `take` is called with every reply."""

    def __init__(self, suite, kafka, next_text, take, *, pause=0.05, audio_every=0):
        self._suite, self._kafka, self._next_text, self._take = suite, kafka, next_text, take
        self._pause, self._audio_every = pause, audio_every
        self.errors, self._done = [], threading.Event()
        ways = [self._by_grpc, *([self._by_kafka] if kafka else [])]
        self._threads = [threading.Thread(target=way) for way in ways]

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self._done.set()
        for thread in self._threads:
            thread.join()

    def _by_grpc(self):
        with self._suite.client() as client:

            def ask(text, audio):
                result = (client.synthesize if audio else client.analyze)(text)
                result.ClearField("audio")
                return result_to_json(result)

            self._repeat("grpc", ask)

    def _by_kafka(self):
        with Feed(self._kafka) as feed:

            def ask(text, audio):
                feed.send([request(text, audio=audio)])
                record = feed.results(1, seconds=60)[-1].json
                feed.take()
                return record | {"audio": None}

            self._repeat("kafka", ask)

    def _repeat(self, way, ask):
        number = 0
        while not self._done.wait(self._pause):
            number, began = number + 1, time.monotonic()
            try:
                record = ask(self._next_text(), bool(self._audio_every) and number % self._audio_every == 0)
                self._take(Reply(way, began, time.monotonic() - began, record))
            except Exception as error:
                self.errors.append(f"{way}: {error!r}")


def megabytes(suite, *, files=True):
    """The resident memory of each of the suite's own services, with or without the pages of mapped files."""
    children = {name: child for name, child in suite.children().items() if name != "kafka"}
    memory = {name: psutil.Process(child["pid"]).memory_info() for name, child in children.items()}
    return {name: (own.rss - (0 if files else own.shared)) / 2**20 for name, own in memory.items()}


def submit(suite, *labels):
    with suite.client() as client:
        for start in range(0, len(labels), 500):
            batch = SubmitLabelsRequest(labels=labels[start : start + 500])
            LabelServiceStub(client.channel).SubmitLabels(batch, timeout=60)
