"""Puts the PCM audio of successive parts on one clock."""

from collections.abc import Iterable, Iterator

from siann.audio.options import DEFAULT_SAMPLE_RATE
from siann.v1.audio_pb2 import Audio


def shift(audio: Audio, seconds: float) -> None:
    """Make the word and mark times later."""
    for word in audio.words:
        word.start_time += seconds
        word.end_time += seconds
    for mark in audio.marks:
        mark.time += seconds


def in_sequence(parts: Iterable[Audio]) -> Iterator[Audio]:
    """Yield a copy of each part as it comes, with times counted from the start of the first."""
    elapsed = 0.0
    for part in parts:
        copy = Audio()
        copy.CopyFrom(part)
        shift(copy, elapsed)
        elapsed += part.duration
        yield copy


def join(parts: Iterable[Audio]) -> Audio:
    """One PCM audio from parts of one sample rate, each with times counted from its own start."""
    whole, chunks = Audio(encoding="pcm", sample_rate=DEFAULT_SAMPLE_RATE), []
    for part in in_sequence(parts):
        chunks.append(part.data)
        whole.sample_rate = part.sample_rate
        whole.duration += part.duration
        whole.words.extend(part.words)
        whole.marks.extend(part.marks)
    whole.data = b"".join(chunks)
    return whole
