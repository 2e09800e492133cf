"""Works on the next few parts while the caller takes the present one."""

import asyncio
from collections.abc import AsyncGenerator, Callable
from contextlib import aclosing

from siann.v1.utterance_pb2 import Utterance

AHEAD = 3
"""The most parts of one request that are started and not yet taken."""


async def in_order(
    parts: AsyncGenerator[Utterance, None], start: Callable[[Utterance], asyncio.Task[Utterance]]
) -> AsyncGenerator[Utterance, None]:
    """The result of each part. The first runs alone, so that nothing delays it. Closing cancels the rest."""
    started: asyncio.Queue[asyncio.Task[Utterance] | None] = asyncio.Queue()
    room = asyncio.Semaphore(1)

    async def feed() -> None:
        try:
            async with aclosing(parts):
                async for part in parts:
                    await room.acquire()
                    started.put_nowait(start(part))
        finally:
            started.put_nowait(None)

    feeder, opening = asyncio.create_task(feed()), AHEAD
    try:
        while task := await started.get():
            yield await task
            for _ in range(opening):
                room.release()
            opening = 1
        await feeder
    finally:
        unfinished = [feeder, *filter(None, [started.get_nowait() for _ in range(started.qsize())])]
        for each in unfinished:
            each.cancel()
        await asyncio.gather(*unfinished, return_exceptions=True)
