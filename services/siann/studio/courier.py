"""Carries labels from the outbox to the learner. One leaves the outbox only once its delivery is confirmed."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence

import structlog

from siann.errors import InputError
from siann.studio import labels
from siann.studio.database import Database
from siann.v1.label_pb2 import Label

_BATCH = 200
_FIRST_RETRY_SECONDS = 0.25
_LONGEST_RETRY_SECONDS = 10.0

_log = structlog.get_logger()


class Courier:
    def __init__(self, database: Database, send: Callable[[Sequence[Label]], Awaitable[object]]) -> None:
        self._database = database
        self._send = send
        self._posted = asyncio.Event()
        self.stalled = False
        """The last attempt failed."""

    def wake(self) -> None:
        self._posted.set()

    async def run(self) -> None:
        delay = _FIRST_RETRY_SECONDS
        while True:
            self._posted.clear()
            try:
                while batch := await self._database.run(labels.next_batch, _BATCH):
                    await self._deliver(batch)
            except Exception as error:
                if not self.stalled:
                    _log.warning("labels are waiting in the outbox", cause=str(error) or repr(error))
                self.stalled = True
                await asyncio.sleep(delay)
                delay = min(2 * delay, _LONGEST_RETRY_SECONDS)
            else:
                self.stalled, delay = False, _FIRST_RETRY_SECONDS
                await self._posted.wait()

    async def _deliver(self, batch: dict[int, Label]) -> None:
        refusal = ""
        try:
            await self._send(list(batch.values()))
        except InputError as error:
            # A label that can never be taken must not hold up the rest.
            if len(batch) > 1:
                for position, label in batch.items():
                    await self._deliver({position: label})
                return
            refusal = str(error)
        await self._database.run(labels.mark_delivered, batch, refusal)
