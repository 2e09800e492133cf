"""The fitted figures of speech: each factor of a syllable adds its effect to the pitch, length and loudness."""

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

FORMAT = 1
PITCH_POINTS = 6
SHIPPED = Path(__file__).parent.parent / "data" / "prosody.json"


class Shape(NamedTuple):
    pitch: list[float]
    """Semitones from the speaker's median, evenly spaced over the rhyme."""
    log_duration: float
    """Of seconds."""
    gain: float
    """Decibels from the speaker's median."""


class Model(NamedTuple):
    effects: Mapping[str, Sequence[float]]
    """By factor: `PITCH_POINTS` semitones, then the log duration, then the gain."""
    pauses: Mapping[str, float]
    """Seconds of silence, by the closing of the phrase."""

    def predict(self, factors: Iterable[str]) -> Shape:
        """The sum of the effects. A factor that was too rare to fit has none."""
        known = [self.effects[factor] for factor in factors if factor in self.effects]
        *pitch, log_duration, gain = (sum(column) for column in zip(*known, strict=True))
        return Shape(pitch, log_duration, gain)


@cache
def load_model() -> Model:
    """The model that `python -m scripts.prosody fit` writes."""
    stored = json.loads(SHIPPED.read_bytes())
    return Model(stored["effects"], stored["pauses"])
