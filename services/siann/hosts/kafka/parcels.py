"""Items packed into the records that pass between stages."""

import zlib
from collections.abc import Iterable, Iterator

from google.protobuf.message import DecodeError

from siann.errors import InputError
from siann.hosts.kafka.clients import RECORD_BYTES
from siann.hosts.worker import BATCH_CHARACTERS
from siann.v1.parcel_pb2 import Item, Parcel

FORMAT = 1
CHARACTERS = BATCH_CHARACTERS // 4
"""A parcel is closed at this much text, so that lag in records is a measure of work."""


def lane(item: Item, partitions: int) -> int:
    """One key always takes one partition, and so do the parts of a request that has no key."""
    return zlib.crc32(item.key if item.HasField("key") else item.source.encode()) % partitions


def pack(items: Iterable[Item], *, speech_alone: bool) -> Iterator[bytes]:
    """With `speech_alone`, a part that asks for speech closes its parcel: it is seconds of work."""
    parcel, size, characters = Parcel(format=FORMAT), 0, 0
    for item in items:
        more = item.ByteSize()
        if parcel.items and (size + more > RECORD_BYTES or characters >= CHARACTERS):
            yield parcel.SerializeToString()
            parcel, size, characters = Parcel(format=FORMAT), 0, 0
        parcel.items.append(item)
        size += more
        speaks = speech_alone and item.utterance.HasField("audio_options")
        characters += CHARACTERS if speaks else len(item.utterance.text) + 1
    if parcel.items:
        yield parcel.SerializeToString()


def unpack(value: bytes | None) -> list[Item]:
    try:
        parcel = Parcel.FromString(value or b"")
    except DecodeError:
        parcel = Parcel()
    if not parcel.format:
        raise InputError("The record is not from the stage before. Send requests to the text topic.")
    if parcel.format > FORMAT:
        raise InputError(f"The record has format {parcel.format}. Upgrade this service, then replay it.")
    return list(parcel.items)
