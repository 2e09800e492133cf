"""The gateway's clauses as one encoded stream or file, for the adapters of other vendors' APIs."""

import asyncio
from collections.abc import AsyncGenerator
from contextlib import aclosing

import numpy as np

from siann.audio.encoder import Encoder
from siann.audio.options import settle_audio
from siann.gateway import aac
from siann.text.parts import check_spoken
from siann.v1.audio_pb2 import AudioOptions
from siann.v1.utterance_pb2 import Utterance

Parts = AsyncGenerator[Utterance, None]


class Recording:
    """Checks `options` and the encoding, and sets `options` to ask the gateway for PCM."""

    def __init__(
        self, options: AudioOptions, encoding: str, *, in_wav: bool = False, gain: float = 0
    ) -> None:
        options.encoding = "pcm" if encoding in aac.ENCODINGS else encoding
        settle_audio(options)
        options.encoding = "pcm"
        self._encoder = (
            aac.AacEncoder(encoding, options.sample_rate)
            if encoding in aac.ENCODINGS
            else Encoder(encoding, options.sample_rate, in_wav=in_wav)
        )
        self._gain = 10 ** (gain / 20)
        self.snapshot_version = ""
        self.degraded: set[str] = set()

    async def chunks(self, parts: Parts) -> AsyncGenerator[bytes, None]:
        """Nothing comes before the first word, so that a text with no word can still be refused."""
        held: list[Utterance] = []
        begun = False
        async with aclosing(parts):
            async for part in parts:
                self.snapshot_version = part.snapshot_version
                self.degraded.update(part.degraded)
                held.append(part)
                begun = begun or any(token.reading for token in part.tokens)
                while begun and held:
                    if chunk := await asyncio.to_thread(self._encode, held.pop(0).audio.data):
                        yield chunk
        if not begun:
            check_spoken(held)
        if tail := await asyncio.to_thread(self._encoder.finish):
            yield tail

    async def file(self, parts: Parts) -> bytes:
        """All of it, with a header that states its length."""
        data = bytearray()
        async with aclosing(self.chunks(parts)) as chunks:
            async for chunk in chunks:
                data += chunk
        for offset, correction in self._encoder.corrections():
            data[offset : offset + len(correction)] = correction
        return bytes(data)

    def _encode(self, pcm: bytes) -> bytes:
        if self._gain != 1:
            pcm = np.clip(np.frombuffer(pcm, "<i2") * self._gain, -32768, 32767).astype("<i2").tobytes()
        return self._encoder.feed(pcm)
