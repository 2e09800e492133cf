"""aiokafka's clients, started and stopped by a `with` block."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer
from aiokafka.admin import AIOKafkaAdminClient
from aiokafka.errors import KafkaError

from siann.errors import SetupError
from siann.hosts.failures import Unavailable
from siann.hosts.kafka.settings import KafkaSettings

RECORD_BYTES = 700_000
"""The most that a stage writes in one record. A broker refuses a batch of more than 1 MiB by default."""
DEAD_LETTER_BYTES = 2 * 1024 * 1024
"""A dead letter holds the largest record that any other topic takes, and its own headers."""

_START_SECONDS = 30
_STOP_SECONDS = 5


@asynccontextmanager
async def open_producer(settings: KafkaSettings, **options: Any) -> AsyncIterator[AIOKafkaProducer]:
    """An idempotent producer, which waits for every in-sync replica."""
    defaults = {
        "enable_idempotence": True,
        "max_batch_size": 256 * 1024,
        "max_request_size": DEAD_LETTER_BYTES,
        "request_timeout_ms": 20_000,
    }
    producer = AIOKafkaProducer(**settings.connection(), **defaults | options)
    async with _started(settings, producer.start, producer.stop):
        yield producer


@asynccontextmanager
async def open_consumer(
    settings: KafkaSettings, *topics: str, group: str | None = None, **options: Any
) -> AsyncIterator[AIOKafkaConsumer]:
    """A consumer that starts from the oldest record, and commits only when it is told to."""
    defaults = {
        "enable_auto_commit": False,
        "auto_offset_reset": "earliest",
        "isolation_level": "read_committed",
        "session_timeout_ms": int(settings.session_timeout * 1000),
        "heartbeat_interval_ms": int(min(settings.session_timeout / 5, 1) * 1000),
    }
    consumer = AIOKafkaConsumer(*topics, group_id=group, **settings.connection(), **defaults | options)
    async with _started(settings, consumer.start, consumer.stop):
        yield consumer


@asynccontextmanager
async def open_admin(settings: KafkaSettings) -> AsyncIterator[AIOKafkaAdminClient]:
    admin = AIOKafkaAdminClient(**settings.connection())
    async with _started(settings, admin.start, admin.close):
        yield admin


@asynccontextmanager
async def _started(
    settings: KafkaSettings, start: Callable[[], Awaitable[None]], stop: Callable[[], Awaitable[None]]
) -> AsyncIterator[None]:
    complaints, logger = _LastComplaint(logging.ERROR), logging.getLogger("aiokafka")
    logger.addHandler(complaints)
    try:
        try:
            async with asyncio.timeout(_START_SECONDS):
                await start()
        except (KafkaError, OSError) as error:
            cause = complaints.cause or str(error).rstrip(".") or "it does not answer"
            refused = "Authentication" in cause or "CERTIFICATE" in cause
            raise (SetupError if refused else Unavailable)(
                f"Cannot use Kafka at {settings.servers} ({cause}). "
                "Check that it is running, and the --kafka-* settings for TLS and SASL."
            ) from error
        yield
    finally:
        logger.removeHandler(complaints)
        # A client waits for ever to say goodbye to a broker that has gone.
        with suppress(KafkaError, OSError):
            async with asyncio.timeout(_STOP_SECONDS):
                await stop()


class _LastComplaint(logging.Handler):
    """aiokafka logs why it could not connect (a password, a certificate), but does not raise it."""

    cause = ""

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage().startswith("Unable connect"):
            self.cause = record.getMessage().partition('": ')[2]
