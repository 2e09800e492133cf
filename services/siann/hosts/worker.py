"""Runs one stage on its own thread, so that health checks and Kafka heartbeats are never kept waiting."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from prometheus_client import Counter

from siann.pipeline import STAGES, run_stage
from siann.snapshots.shelf import FixedShelf, Shelf
from siann.v1.utterance_pb2 import Utterance

Outcome = Utterance | Exception
Result = TypeVar("Result")

BATCH_CHARACTERS = 8_000
"""A batch of this size takes tens of milliseconds, which is how long it can delay a caller."""
LOW_CONFIDENCE = 0.6

CHARACTERS = Counter("siann_stage_characters", "Characters that went through a stage.", ["stage"])
BUSY = Counter("siann_stage_busy_seconds", "Time that a stage spent working.", ["stage"])
WORDS = Counter("siann_words", "Spoken words that the arbiter decided.")
DOUBTFUL = Counter("siann_low_confidence_words", f"Of those, words with a confidence below {LOW_CONFIDENCE}.")


class Worker:
    def __init__(self, stage: str, shelf: Shelf | None = None) -> None:
        self.stage, self.shelf = stage, shelf or FixedShelf()
        self._thread = ThreadPoolExecutor(1, thread_name_prefix=stage)
        self._waiting: deque[tuple[Utterance, asyncio.Future[Utterance]]] = deque()
        self._pump: asyncio.Task[None] | None = None
        self._characters, self._busy = CHARACTERS.labels(stage), BUSY.labels(stage)

    async def call(self, work: Callable[[], Result]) -> Result:
        """Do `work` on the stage's thread."""
        return await asyncio.get_running_loop().run_in_executor(self._thread, work)

    async def run(self, part: Utterance, *, from_start: bool = False) -> Utterance:
        """A filled-in copy of `part`. Parts that arrive while the thread is busy make up the next batch."""
        if from_start:
            return await self.call(lambda: self.from_start(part))
        result: asyncio.Future[Utterance] = asyncio.get_running_loop().create_future()
        self._waiting.append((part, result))
        if not self._pump or self._pump.done():
            self._pump = asyncio.create_task(self._run_waiting())
        return await result

    def attempt(self, parts: Sequence[Utterance]) -> list[Outcome]:
        """On the thread: a filled-in copy of each part, or its error. One that fails spoils no other."""
        try:
            return list(self._fill(parts, [self.stage]))
        except Exception as error:
            if len(parts) == 1:
                return [error]
        middle = len(parts) // 2
        return self.attempt(parts[:middle]) + self.attempt(parts[middle:])

    def from_start(self, part: Utterance) -> Utterance:
        """On the thread: run every stage up to this one, with the current snapshot.

        It is for a part stamped with a snapshot that this process cannot get, as during an upgrade.
        """
        part.ClearField("snapshot_version")
        return self._fill([part], STAGES[: STAGES.index(self.stage) + 1])[0]

    def weight(self, part: Utterance) -> int:
        """How much of a batch the part takes. Speech is slow, and gains nothing from batching."""
        speaks = self.stage == STAGES[-1] and part.HasField("audio_options")
        return BATCH_CHARACTERS if speaks else len(part.text) + len(part.part.before) + 1

    def _fill(self, parts: Sequence[Utterance], stages: Sequence[str]) -> list[Utterance]:
        start = time.perf_counter()
        copies = [Utterance() for _ in parts]
        for copy, part in zip(copies, parts, strict=True):
            copy.CopyFrom(part)
        for stage in stages:
            run_stage(stage, copies, self.shelf)
        if self.stage == "arbiter":
            confidences = [token.confidence for copy in copies for token in copy.tokens if token.reading]
            WORDS.inc(len(confidences))
            DOUBTFUL.inc(len([each for each in confidences if each < LOW_CONFIDENCE]))
        self._characters.inc(sum([len(part.text) for part in parts]))
        self._busy.inc(time.perf_counter() - start)
        return copies

    async def _run_waiting(self) -> None:
        while self._waiting:
            parts, results, weight = [], [], 0
            while self._waiting and weight < BATCH_CHARACTERS:
                part, result = self._waiting.popleft()
                if not result.done():  # else its caller has given up
                    parts.append(part)
                    results.append(result)
                    weight += self.weight(part)
            loop = asyncio.get_running_loop()
            outcomes = await loop.run_in_executor(self._thread, self.attempt, parts) if parts else []
            for result, outcome in zip(results, outcomes, strict=True):
                if result.done():
                    continue
                if isinstance(outcome, Exception):
                    result.set_exception(outcome)
                else:
                    result.set_result(outcome)
