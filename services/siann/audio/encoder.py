"""Turns PCM (signed 16-bit little-endian mono) into each encoding: as a stream, into a file, or whole."""

import io
import struct
from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
import soundfile
import soxr

from siann.v1.audio_pb2 import Audio

_CODECS: dict[str, dict[str, str | float]] = {
    "flac": {"format": "FLAC", "subtype": "PCM_16"},
    "opus": {"format": "OGG", "subtype": "OPUS"},
    # A stream has no index of its frames, so only a constant bit rate lets a player tell its length.
    "mp3": {"format": "MP3", "bitrate_mode": "CONSTANT", "compression_level": 0.6},
    "mulaw": {"format": "RAW", "subtype": "ULAW"},
    "alaw": {"format": "RAW", "subtype": "ALAW"},
}
_OPUS_SAMPLE_RATES = (8000, 12000, 16000, 24000, 48000)
_WAV_TAG_AND_WIDTH = {"wav": (1, 2), "pcm": (1, 2), "alaw": (6, 1), "mulaw": (7, 1)}
_UNKNOWN_SIZE = 0xFFFFFFFF
_SET_OGG_PAGE_LATENCY_MS = 0x1302


class Encoder:
    """One stream: `feed` it chunks, then `finish`, and send on the bytes that each call returns.

    A stream's header cannot state its length. `in_wav` puts a WAV header before pcm, mulaw or alaw.
    """

    def __init__(self, encoding: str, sample_rate: int, *, in_wav: bool = False) -> None:
        self._encoding = encoding
        self._sample_rate = sample_rate
        self._in_wav = encoding == "wav" or (in_wav and encoding in _WAV_TAG_AND_WIDTH)
        self._samples = 0
        self._sink = _Sink()
        self._preface = self._wav_header(None) if self._in_wav else b""
        self._resampler = None
        if encoding == "opus" and sample_rate not in _OPUS_SAMPLE_RATES:
            self._resampler = soxr.ResampleStream(sample_rate, 48000, 1, dtype="int16")
            sample_rate = 48000
        self._codec = None
        if encoding in _CODECS:
            self._codec = soundfile.SoundFile(self._sink, "w", sample_rate, 1, **_CODECS[encoding])
        if encoding == "opus":
            _shorten_ogg_pages(self._codec)

    def feed(self, pcm: bytes) -> bytes:
        """Encode whole samples. FLAC, Opus and MP3 hold back a fraction of a second."""
        return self._encode(pcm, last=False)

    def finish(self) -> bytes:
        return self._encode(b"", last=True)

    def corrections(self) -> list[tuple[int, bytes]]:
        """After `finish`: the offsets and bytes to overwrite so that the header states the length."""
        return [(0, self._wav_header(self._samples))] if self._in_wav else self._sink.corrections

    def _encode(self, pcm: bytes, *, last: bool) -> bytes:
        samples = np.frombuffer(pcm, "<i2")
        self._samples += len(samples)
        preface, self._preface = self._preface, b""
        if self._codec is None:
            return preface + pcm
        if self._resampler is not None:
            samples = self._resampler.resample_chunk(samples, last=last)
        # libsndfile starts FLAC, Opus and MP3 with the first sample, so no samples would give no header.
        if last and not self._samples and self._encoding not in _WAV_TAG_AND_WIDTH:
            samples = np.zeros(self._codec.samplerate // 20, "<i2")
        self._codec.write(samples)
        if last:
            self._codec.close()
        return preface + self._sink.drain()

    def _wav_header(self, samples: int | None) -> bytes:
        tag, width = _WAV_TAG_AND_WIDTH[self._encoding]
        size = _UNKNOWN_SIZE if samples is None else min(samples * width, _UNKNOWN_SIZE)
        return struct.pack(
            "<4sI8sIHHIIHH4sI",
            *(b"RIFF", min(size + 36, _UNKNOWN_SIZE), b"WAVEfmt ", 16, tag, 1),
            *(self._sample_rate, self._sample_rate * width, width, 8 * width, b"data", size),
        )


def write_audio(
    file: BinaryIO, chunks: Iterable[bytes], *, encoding: str, sample_rate: int, in_wav: bool = False
) -> None:
    """Write PCM chunks as they come. If the file can seek, its header ends up stating the length."""
    encoder = Encoder(encoding, sample_rate, in_wav=in_wav)
    start = file.tell() if file.seekable() else None
    try:
        for chunk in chunks:
            file.write(encoder.feed(chunk))
            file.flush()
    finally:
        tail = encoder.finish()
    file.write(tail)
    # In append mode, as after the shell's >>, a correction would land at the end.
    if start is not None and "a" not in str(getattr(file, "mode", "")):
        end = file.tell()
        for offset, data in encoder.corrections():
            file.seek(start + offset)
            file.write(data)
        file.seek(end)


def encode(audio: Audio, encoding: str, *, in_wav: bool = False) -> Audio:
    """A copy of PCM audio as one complete file, with the same times."""
    file = io.BytesIO()
    write_audio(file, [audio.data], encoding=encoding, sample_rate=audio.sample_rate, in_wav=in_wav)
    return Audio(
        data=file.getvalue(),
        encoding=encoding,
        sample_rate=audio.sample_rate,
        duration=audio.duration,
        words=audio.words,
        marks=audio.marks,
    )


def _shorten_ogg_pages(codec: soundfile.SoundFile) -> None:
    """libsndfile would hold back a second of Opus, and soundfile has no public way to change that."""
    milliseconds = soundfile._ffi.new("double*", 100)
    soundfile._snd.sf_command(codec._file, _SET_OGG_PAGE_LATENCY_MS, milliseconds, 8)


class _Sink:
    """A file for libsndfile that keeps only what has not been drained, and notes writes to what has."""

    def __init__(self) -> None:
        self.corrections: list[tuple[int, bytes]] = []
        self._pending = bytearray()
        self._drained = 0
        self._position = 0

    def write(self, data: bytes) -> int:
        start = self._position - self._drained
        if start < 0:
            self.corrections.append((self._position, bytes(data)))
        else:
            self._pending[start : start + len(data)] = data
        self._position += len(data)
        return len(data)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._drained + len(self._pending))[whence]
        return self._position

    def tell(self) -> int:
        return self._position

    def drain(self) -> bytes:
        data = bytes(self._pending)
        self._drained += len(data)
        self._pending.clear()
        return data
