"""The shelf of a running service, and the announcements that tell it to look at the store."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import structlog
from aiokafka import AIOKafkaProducer
from aiokafka.errors import KafkaError

from siann.hosts.failures import Unavailable
from siann.hosts.kafka.clients import open_consumer
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import SNAPSHOTS
from siann.snapshots.history import History
from siann.snapshots.live import LiveShelf
from siann.snapshots.shelf import FixedShelf, Shelf
from siann.snapshots.store import SnapshotStore

_RETRY_SECONDS = 5


@asynccontextmanager
async def open_shelf(store: str | None, kafka: KafkaSettings | None) -> AsyncIterator[Shelf]:
    """Waits until it holds the store's current snapshots. With no store, it serves the shipped ones."""
    if not store:
        yield FixedShelf()
        return
    shelf = LiveShelf(SnapshotStore(store))
    shelf.start()
    listener = asyncio.create_task(_listen(shelf, kafka)) if kafka else None
    try:
        while not shelf.ready:
            await asyncio.sleep(0.02)
        yield shelf
    finally:
        if listener:
            listener.cancel()
            await asyncio.wait([listener])
        await asyncio.to_thread(shelf.close)


async def announce(producer: AIOKafkaProducer, kafka: KafkaSettings, language: str, history: History) -> None:
    news = {"language": language, "version": history.current, "pinned": history.pinned, "time": history.since}
    await producer.send_and_wait(kafka.topic(SNAPSHOTS), json.dumps(news).encode(), language.encode())


async def _listen(shelf: LiveShelf, kafka: KafkaSettings) -> None:
    """The store has the last word, and the shelf polls it too, so a lost announcement costs only a second."""
    while True:
        try:
            options = {"auto_offset_reset": "latest", "fetch_max_wait_ms": 5000}
            async with open_consumer(kafka, kafka.topic(SNAPSHOTS), group=None, **options) as consumer:
                async for _ in consumer:
                    shelf.refresh_soon()
        except (Unavailable, KafkaError) as error:
            structlog.get_logger().warning("cannot follow announcements", reason=str(error))
        await asyncio.sleep(_RETRY_SECONDS)
