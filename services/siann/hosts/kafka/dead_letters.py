"""Records that could not be processed. A dead letter keeps the key, bytes and headers, and adds its own."""

from dataclasses import dataclass
from typing import Protocol

import structlog
from aiokafka import AIOKafkaProducer
from prometheus_client import Counter

from siann.hosts.kafka.clients import DEAD_LETTER_BYTES
from siann.hosts.kafka.headers import Headers
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import DEAD_LETTERS

DEAD = Counter("siann_dead_letters", "Records sent to the dead-letter topic.", ["stage"])

CUT_SHORT = "Only the start of the record is kept here."

_PREFIX = "siann-dead-"
_REASON_LENGTH = 500
_OWN_BYTES = 8192


class Record(Protocol):
    """What aiokafka's and Faust's records have in common."""

    @property
    def topic(self) -> str: ...
    @property
    def partition(self) -> int: ...
    @property
    def offset(self) -> int: ...
    @property
    def key(self) -> bytes | None: ...
    @property
    def value(self) -> bytes | None: ...
    @property
    def headers(self) -> Headers | None: ...


@dataclass(frozen=True)
class DeadLetter:
    stage: str
    reason: str
    topic: str
    """Where the record was, with `position`, and so where a replay sends it."""
    position: str
    key: bytes | None
    value: bytes
    headers: Headers
    """The record's own."""


def _size(key: bytes | None, value: bytes, headers: Headers) -> int:
    return len(key or b"") + len(value) + sum(len(name) + len(data or b"") + 4 for name, data in headers)


async def send_dead_letter(
    producer: AIOKafkaProducer, settings: KafkaSettings, record: Record, *, stage: str, reason: str
) -> None:
    """Set a record aside, and return when the broker has it."""
    reason, value = reason[:_REASON_LENGTH], record.value or b""
    key, headers = record.key, [*(record.headers or ())]
    if _size(key, value, headers) > DEAD_LETTER_BYTES - _OWN_BYTES:  # It came compressed.
        key, headers = key and key[: _OWN_BYTES // 2], []
        reason, value = f"{reason} {CUT_SHORT}", value[: DEAD_LETTER_BYTES - 2 * _OWN_BYTES]
    position = f"{record.partition}:{record.offset}"
    added = {"stage": stage, "reason": reason, "topic": record.topic, "position": position}
    headers += [(_PREFIX + name, text.encode(errors="replace")) for name, text in added.items()]
    await producer.send_and_wait(settings.topic(DEAD_LETTERS), value, key, headers=headers)
    DEAD.labels(stage).inc()
    structlog.get_logger().warning("dead letter", **added)


def read_dead_letter(record: Record) -> DeadLetter:
    headers = record.headers or ()
    added = {name: (value or b"").decode(errors="replace") for name, value in headers}
    stage, reason, topic, position = (
        added.get(_PREFIX + name, "") for name in ("stage", "reason", "topic", "position")
    )
    own = [(name, value) for name, value in headers if not name.startswith(_PREFIX)]
    return DeadLetter(stage, reason, topic, position, record.key, record.value or b"", own)
