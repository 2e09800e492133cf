"""A bank: the syllables of one voice as WORLD frames, in a versioned and checksummed file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from siann.storage.container import read_container, write_container
from siann.voices.frames import SILENCE, Frames

_KIND, _FORMAT = "voice bank", 1
_STEPS_PER_DECIBEL = 2


@dataclass(frozen=True)
class Unit:
    """One take of a syllable, from the release of its initial to the end of its sound."""

    frames: Frames
    rhyme: int
    """The frame at which the initial ends."""
    before: str = ""
    """The stop, of `PLACES`, that its vowel was heading for. Empty if none bends the vowel."""


def write_bank(path: Path, units: Mapping[str, Sequence[Unit]], *, pitch: float, source: str) -> None:
    """`pitch` is the voice's middle pitch in hertz, and `source` says what the takes were."""
    bases = sorted(units)
    takes = [unit for base in bases for unit in units[base]]
    decibels = np.concatenate([unit.frames for unit in takes])
    arrays = {
        "frames": np.round((decibels - SILENCE) * _STEPS_PER_DECIBEL).clip(0, 255).astype(np.uint8),
        "first_take": np.cumsum([0, *(len(units[base]) for base in bases)], dtype="<u4"),
        "first_frame": np.cumsum([0, *(len(unit.frames) for unit in takes)], dtype="<u4"),
        "rhyme": np.array([unit.rhyme for unit in takes], "<u2"),
        "before": np.array([unit.before for unit in takes], "S1"),
    }
    meta: dict[str, Any] = {"language": "nan", "bases": bases, "pitch": round(pitch, 1), "source": source}
    write_container(path, kind=_KIND, format=_FORMAT, meta=meta, arrays=arrays)


class Bank:
    def __init__(self, path: Path) -> None:
        container = read_container(path, kind=_KIND, newest_format=_FORMAT)
        self.pitch: float = container.meta["pitch"]
        self.source: str = container.meta["source"]
        self._numbers = {base: number for number, base in enumerate(container.meta["bases"])}
        self._arrays = container.arrays

    def __len__(self) -> int:
        return len(self._numbers)

    def takes(self, base: str) -> list[Unit]:
        """The takes of a syllable, the best first. Empty if the bank has none."""
        if (number := self._numbers.get(base)) is None:
            return []
        return [self._unit(take) for take in range(*self._arrays["first_take"][number : number + 2])]

    def _unit(self, take: int) -> Unit:
        first, end = self._arrays["first_frame"][take : take + 2]
        frames: Frames = self._arrays["frames"][first:end].astype(np.float32) / np.float32(
            _STEPS_PER_DECIBEL
        ) + np.float32(SILENCE)
        return Unit(frames, int(self._arrays["rhyme"][take]), self._arrays["before"][take].decode())
