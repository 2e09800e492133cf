"""A record of the text topic as the items that travel between the stages."""

import json
import re

from aiokafka import ConsumerRecord
from google.protobuf.message import DecodeError

from siann.audio.options import settle_audio
from siann.errors import InputError
from siann.hosts.kafka.headers import ACCEPT, CONTENT_TYPE, JSON, PLAIN, PROTOBUF, SOURCE, Headers, header
from siann.messages import request_from_json
from siann.options import settle
from siann.text import parts
from siann.v1.parcel_pb2 import Item
from siann.v1.utterance_pb2 import Utterance

ENVELOPE_BYTES = 32_768
"""The most for a key and headers together, which every result repeats."""

_ID_LENGTH = 200
_COPIED_BYTES = 32_768
_JSON_START = re.compile(rb'(\xef\xbb\xbf)?\s*(\{\s*([!-~]|$)|\[\s*["{])')
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_TEXT_TAG = b"\x12"  # Starts `Utterance.text`, and is in no text.
_TYPES = {PLAIN: PLAIN, JSON: JSON, PROTOBUF: PROTOBUF, "application/protobuf": PROTOBUF}


def items_of(record: ConsumerRecord) -> list[Item]:
    """One for each part. Raises `InputError` for a record that is not a request."""
    value, headers = record.value or b"", record.headers
    if (
        len(record.key or b"") + sum([len(name) + len(data or b"") for name, data in headers])
        > ENVELOPE_BYTES
    ):
        raise InputError(f"The key and headers are larger than {ENVELOPE_BYTES:,} bytes. Shorten them.")
    request, kind = _read_request(value, headers)
    # A part that comes back from the dead letters keeps its place among the results of its request.
    source = header(headers, SOURCE) if request.HasField("part") else ""
    source = source or f"{record.timestamp}-{record.partition}-{record.offset}"
    request.id = request.id or source
    as_json = (_media_type(headers, ACCEPT) or kind) != PROTOBUF
    pieces = parts.split(request)
    whole = len(pieces) == 1 and len(value) <= _COPIED_BYTES
    if not whole:
        added = {CONTENT_TYPE: PROTOBUF, ACCEPT: JSON if as_json else PROTOBUF, SOURCE: source}
        headers = [each for each in headers if each[0].lower() not in added]
        headers += [(name, text.encode()) for name, text in added.items()]
    items = []
    for part in pieces:
        original = value if whole else part.SerializeToString()
        items.append(Item(utterance=part, source=source, key=record.key, original=original, json=as_json))
        for name, data in headers:
            items[-1].headers.add(name=name, value=data)
    return items


def headers_of(item: Item) -> Headers:
    return [(each.name, each.value if each.HasField("value") else None) for each in item.headers]


def fresh_part(item: Item) -> Utterance:
    """The item's part as it was before any stage."""
    request, _ = _read_request(item.original, headers_of(item))
    request.id = item.utterance.id
    return request if request.HasField("part") else parts.split(request)[0]


def _read_request(value: bytes, headers: Headers) -> tuple[Utterance, str]:
    kind = _media_type(headers, CONTENT_TYPE) or _guess_type(value)
    if kind == PROTOBUF:
        request = _from_protobuf(value)
    elif kind == JSON:
        request = request_from_json(_parse_json(_decode(value)), audio=True)
    else:
        request = Utterance(text=_decode(value))
        request.audio_options.SetInParent()
    if len(request.id) > _ID_LENGTH:
        raise InputError(f"The id is longer than {_ID_LENGTH} characters. Shorten it.")
    settle(request.options)
    if request.HasField("audio_options"):
        settle_audio(request.audio_options)
    return request, kind


def _media_type(headers: Headers, name: str) -> str | None:
    """A type that we do not know, such as application/octet-stream, says nothing."""
    return _TYPES.get(header(headers, name).partition(";")[0].strip().lower()) if headers else None


def _guess_type(value: bytes) -> str:
    if _TEXT_TAG in value:
        return PROTOBUF
    return JSON if _JSON_START.match(value) else PLAIN


def _from_protobuf(value: bytes) -> Utterance:
    """With only what a caller may set."""
    try:
        given = Utterance.FromString(value)
    except DecodeError:
        raise InputError("The record is not UTF-8 text, JSON or a siann.v1.Utterance.") from None
    request = Utterance(id=given.id, text=given.text, options=given.options, lexicon=given.lexicon)
    if given.HasField("audio_options"):
        request.audio_options.CopyFrom(given.audio_options)
    if given.HasField("part"):
        request.part.CopyFrom(given.part)
        request.directives.extend(given.directives)
    return request


def _decode(value: bytes) -> str:
    try:
        text = value.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"The record is not UTF-8 (see byte {error.start}). Send it as UTF-8.") from None
    if control := _BINARY.search(text):
        raise InputError(f"The record is not text: it has the byte {ord(control[0]):#04x}. Send UTF-8.")
    return text


def _parse_json(text: str) -> object:
    try:
        return json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"Bad JSON: {error}. If it is plain text, add the header {CONTENT_TYPE}: {PLAIN}."
        ) from None
