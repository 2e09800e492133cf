"""A finished item as records of the speech topic."""

import json
from collections.abc import Iterator

from siann.audio.encoder import encode
from siann.audio.timeline import shift
from siann.errors import InputError
from siann.hosts.kafka.clients import RECORD_BYTES
from siann.hosts.kafka.headers import ACCEPT, CONTENT_TYPE, JSON, PROTOBUF, RECORD_ID, SOURCE, Headers
from siann.hosts.kafka.requests import headers_of
from siann.messages import result_to_json
from siann.v1.parcel_pb2 import Item
from siann.v1.utterance_pb2 import Utterance

_SAMPLE_BYTES = 2


def records_of(item: Item) -> list[tuple[bytes, Headers]]:
    """One record, or several pieces if the part is too large for one. Each piece is complete in itself."""
    result = item.utterance
    result.ClearField("lexicon")
    result.ClearField("directives")
    result.part.before = result.part.after = ""
    own = {CONTENT_TYPE: JSON if item.json else PROTOBUF, SOURCE: item.source, **item.trace}
    passed = [each for each in headers_of(item) if each[0].lower() not in (*own, ACCEPT, RECORD_ID)]
    passed += [(name, text.encode()) for name, text in own.items()]
    return [
        (value, [*passed, (RECORD_ID, f"{item.source}/{result.part.index}/{number}".encode())])
        for number, value in enumerate(_pieces(result, as_json=item.json))
    ]


def _pieces(result: Utterance, *, as_json: bool) -> Iterator[bytes]:
    value = _write(result, as_json=as_json)
    if len(value) <= RECORD_BYTES:
        yield value
        return
    for half in _halves(result):
        yield from _pieces(half, as_json=as_json)


def _write(result: Utterance, *, as_json: bool) -> bytes:
    if result.HasField("audio"):
        result = _copy(result)
        result.audio.CopyFrom(encode(result.audio, result.audio_options.encoding))
    if as_json:
        return json.dumps(result_to_json(result), ensure_ascii=False, separators=(",", ":")).encode()
    return result.SerializeToString()


def _halves(result: Utterance) -> tuple[Utterance, Utterance]:
    """Cut between two tokens, or else in the middle of the only token's audio."""
    middle = (len(result.tokens) + 1) // 2
    first, second = _copy(result), _copy(result)
    del first.tokens[middle:], second.tokens[:middle]
    first.text = "".join([token.text for token in first.tokens])
    first.part.last = False
    second.text, second.part.offset = result.text[len(first.text) :], result.part.offset + len(first.text)
    audio = result.audio
    if not second.tokens and len(audio.data) < RECORD_BYTES // 4:
        raise InputError("One word's result is too large for a Kafka record. Shorten the word.")
    if result.HasField("audio"):
        later = [word.start_time for word in audio.words if word.start >= second.part.offset]
        time = min(later, default=audio.duration) if second.tokens else audio.duration / 2
        _cut_audio(first, second, words=len(audio.words) - len(later), time=time)
    return first, second


def _cut_audio(first: Utterance, second: Utterance, *, words: int, time: float) -> None:
    head, tail = first.audio, second.audio
    samples = round(time * head.sample_rate)
    head.data, tail.data = head.data[: samples * _SAMPLE_BYTES], tail.data[samples * _SAMPLE_BYTES :]
    head.duration = samples / head.sample_rate
    tail.duration = len(tail.data) / _SAMPLE_BYTES / tail.sample_rate
    marks = len([mark for mark in head.marks if mark.time < time])
    del head.words[words:], tail.words[:words], head.marks[marks:], tail.marks[:marks]
    shift(tail, -time)


def _copy(result: Utterance) -> Utterance:
    copy = Utterance()
    copy.CopyFrom(result)
    return copy
