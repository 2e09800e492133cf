"""How fast, high and loud the caller wants each token: the audio options, and SSML's <prosody>."""

import math
from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

from siann.text.limits import DIRECTIVE_RANGES
from siann.v1.utterance_pb2 import Utterance


class Delivery(NamedTuple):
    rate: float
    """A multiple of the usual speed."""
    pitch: float
    """Semitones."""
    volume: float
    """Decibels."""


def find_deliveries(utterance: Utterance) -> dict[int, Delivery]:
    """By the start of each token: the settled options, and every <prosody> that it starts in."""
    starts = [token.start for token in utterance.tokens]
    steps = {name: [0.0] * (len(starts) + 1) for name in Delivery._fields}
    steps["rate"][0] = math.log(utterance.audio_options.rate)
    steps["pitch"][0] = utterance.audio_options.pitch
    for directive in utterance.directives:
        name = directive.WhichOneof("action") or ""
        if name in steps and math.isfinite(value := getattr(directive, name)):
            step = math.log(max(value, 0.01)) if name == "rate" else value
            steps[name][bisect_left(starts, directive.start)] += step
            steps[name][bisect_left(starts, directive.end)] -= step
    sums = (accumulate(each[:-1]) for each in steps.values())
    return {
        start: Delivery(
            _clamp("rate", math.exp(min(rate, 9))), _clamp("pitch", pitch), _clamp("volume", volume)
        )
        for start, rate, pitch, volume in zip(starts, *sums, strict=True)
    }


def _clamp(name: str, value: float) -> float:
    lowest, highest = DIRECTIVE_RANGES[name]
    return min(max(value, lowest), highest)
