"""One step of a stage on Kafka, with no I/O: records in, and records and dead letters out."""

from collections import defaultdict, deque
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import structlog
from aiokafka import ConsumerRecord, TopicPartition

from siann.errors import InputError, ModelError, SiannError
from siann.hosts.kafka import parcels
from siann.hosts.kafka.clients import RECORD_BYTES
from siann.hosts.kafka.dead_letters import Record
from siann.hosts.kafka.headers import Headers, header
from siann.hosts.kafka.requests import fresh_part, headers_of, items_of
from siann.hosts.kafka.topics import OUTPUTS
from siann.hosts.telemetry import tracing
from siann.hosts.worker import BATCH_CHARACTERS, Outcome, Worker
from siann.pipeline import STAGES
from siann.v1.parcel_pb2 import Item

if TYPE_CHECKING:
    from opentelemetry.trace import Span

_log = structlog.get_logger()


class Output(NamedTuple):
    value: bytes
    partition: int | None
    """None leaves it to the key, as any Kafka producer would."""
    key: bytes | None = None
    headers: Headers = ()


@dataclass(frozen=True)
class _Original:
    """A failed item as the record of the text topic that asks for it again."""

    topic: str
    partition: int
    offset: int
    key: bytes | None
    value: bytes
    headers: Headers


@dataclass
class Batch:
    """Fill it with `take`, then `run` it. Both belong on the worker's thread."""

    worker: Worker
    text_topic: str
    partitions: int
    """Of the topic that the stage writes to."""
    offsets: dict[TopicPartition, int] = field(default_factory=dict)
    """What to commit once the outputs and dead letters are acknowledged."""
    outputs: list[Output] = field(default_factory=list)
    dead: list[tuple[Record, str]] = field(default_factory=list)
    records: int = 0
    items: list[Item] = field(default_factory=list)

    def take(self, waiting: deque[ConsumerRecord]) -> None:
        """Take from the front as many records as make a batch, and at least one."""
        weight = 0
        while waiting and weight < BATCH_CHARACTERS:
            record = waiting.popleft()
            self.records += 1
            self.offsets[TopicPartition(record.topic, record.partition)] = record.offset + 1
            try:
                items = items_of(record) if self.worker.stage == STAGES[0] else parcels.unpack(record.value)
            except Exception as error:
                self.dead.append((record, _reason(error)))
                continue
            self.items += items
            weight += sum([self.worker.weight(item.utterance) for item in items])

    def run(self) -> None:
        spans = [self._start_span(item) for item in self.items] if tracing.enabled() else []
        outcomes = self.worker.attempt([item.utterance for item in self.items]) if self.items else []
        lanes: dict[int, list[Item]] = defaultdict(list)
        for index, (item, outcome) in enumerate(zip(self.items, outcomes, strict=True)):
            try:
                self._finish(item, outcome, lanes)
            except Exception as error:
                self.dead.append((self._original(item), _reason(error, item.utterance.id)))
                if spans:
                    tracing.mark_failed(spans[index], self.dead[-1][1])
        speech_alone = OUTPUTS[self.worker.stage] == STAGES[-1]
        for lane, items in lanes.items():
            self.outputs += [Output(value, lane) for value in parcels.pack(items, speech_alone=speech_alone)]
        for span in spans:
            span.end()

    def _finish(self, item: Item, outcome: Outcome, lanes: dict[int, list[Item]]) -> None:
        if isinstance(outcome, ModelError) and item.utterance.snapshot_version:
            outcome = self.worker.from_start(fresh_part(item))
        if isinstance(outcome, Exception):
            raise outcome
        item.utterance.CopyFrom(outcome)
        lane = parcels.lane(item, self.partitions)
        if self.worker.stage == STAGES[-1]:
            from siann.hosts.kafka.results import records_of  # the scorers stay small without the codecs

            key = _key(item)
            place = lane if key is None else None
            self.outputs += [Output(value, place, key, headers) for value, headers in records_of(item)]
        elif item.ByteSize() > RECORD_BYTES:
            raise InputError("A part's result is too large for a Kafka record. Send shorter texts.")
        else:
            lanes[lane].append(item)

    def _start_span(self, item: Item) -> "Span":
        given = headers_of(item)
        parent = dict(item.trace) or {name: text for name in tracing.FIELDS if (text := header(given, name))}
        span = tracing.start_span(f"{self.worker.stage} process", parent, kind="CONSUMER")
        span.set_attribute("siann.request_id", item.utterance.id)
        item.trace.update(tracing.context_of(span))
        return span

    def _original(self, item: Item) -> _Original:
        numbers = [int(each) for each in item.source.split("-")[-2:] if each.isdecimal()]
        partition, offset = numbers if len(numbers) == 2 else (-1, -1)
        return _Original(self.text_topic, partition, offset, _key(item), item.original, headers_of(item))


def _key(item: Item) -> bytes | None:
    return item.key if item.HasField("key") else None


def _reason(error: Exception, request_id: str = "") -> str:
    if isinstance(error, SiannError):
        return str(error)
    _log.error("record failed", request_id=request_id, exc_info=error)
    return f"An internal error was logged: {error!r}"
