"""AAC, which only other vendors' APIs ask for. libsndfile lacks it, so it needs the `aac` extra."""

import io
from typing import Any

import numpy as np

from siann.errors import InputError

_CONTAINERS = {"aac": "adts", "m4a": "ipod"}
_SAMPLE_RATES = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 64000, 88200, 96000)
ENCODINGS = tuple(_CONTAINERS)


class AacEncoder:
    """Used like `siann.audio.encoder.Encoder`. M4A ends with its index, so all of it comes from `finish`."""

    def __init__(self, encoding: str, sample_rate: int) -> None:
        try:
            import av
        except ImportError:
            raise InputError(
                f"This server cannot encode {encoding}. Ask for MP3, or install 'siann[aac]' on the server."
            ) from None
        if sample_rate not in _SAMPLE_RATES:
            choices = ", ".join(map(str, _SAMPLE_RATES))
            raise InputError(f"AAC has no sample rate of {sample_rate}. Choose from {choices}.")
        self._av: Any = av
        self._streams = encoding == "aac"
        self._sample_rate = sample_rate
        self._file = io.BytesIO()
        self._container = self._av.open(
            self._file, "w", _CONTAINERS[encoding], options={"flush_packets": "1"}
        )
        self._codec = self._container.add_stream("aac", sample_rate, layout="mono", bit_rate=48_000)

    def feed(self, pcm: bytes) -> bytes:
        if pcm:
            frame = self._av.AudioFrame.from_ndarray(np.frombuffer(pcm, "<i2")[None], "s16", "mono")
            frame.sample_rate = self._sample_rate
            self._container.mux(self._codec.encode(frame))
        return self._drain() if self._streams else b""

    def finish(self) -> bytes:
        self._container.mux(self._codec.encode(None))
        self._container.close()
        return self._drain()

    def corrections(self) -> list[tuple[int, bytes]]:
        return []

    def _drain(self) -> bytes:
        data = self._file.getvalue()
        self._file.seek(0)
        self._file.truncate()
        return data
