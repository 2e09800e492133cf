"""Decodes audio with FFmpeg, which shares no code with the encoders of most formats."""

import io

import av
import numpy as np

TEXT = "我們明天要去台北。請大家不要遲到，因為火車不等人。"


def decode(data, *, raw=None, rate=24000):
    """The samples, from -1 to 1, and their rate. `raw` names a format that has no header."""
    with av.open(io.BytesIO(data), format=raw, options={"sample_rate": str(rate)} if raw else {}) as file:
        resampler, frames = av.AudioResampler("flt", "mono"), list(file.decode(audio=0))
        pieces = [each.to_ndarray()[0] for frame in frames for each in resampler.resample(frame)]
        return np.concatenate(pieces), frames[0].sample_rate


def seconds_of_speech(data, **options):
    samples, rate = decode(data, **options)
    assert 0.01 < np.sqrt(np.mean(samples**2)) < 0.5
    return len(samples) / rate
