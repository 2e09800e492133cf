"""Finds where one syllable starts, where its rhyme starts and where it ends, and analyses it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from siann.languages.nan.syllables import split
from siann.voices.bank import Unit
from siann.voices.frames import BANDS, HOP, SAMPLE_RATE, Frames, Track, analyse, levels
from siann.voices.manners import coda_place, manner_of

SHORTEST_RHYME = 8  # frames
_WINDOW = 288
_FADING = 0.15  # of a vowel that is said alone, over which it turns to breath
USUAL_LEVEL = -19.0
_CLOSE_RHYMES = ("i", "u", "m", "ng", "inn", "im", "in", "un", "it", "ip", "ut", "ui", "iu", "iunn")
_CLOSE_DROP = 2.0  # decibels: close vowels and nasals are weaker than open vowels in any speech


@dataclass(frozen=True)
class Bands:
    """Decibels at each frame."""

    voice: Track
    formants: Track
    noise: Track


def band_levels(samples: Track) -> Bands:
    windows = sliding_window_view(np.pad(samples, _WINDOW // 2), _WINDOW)[::HOP] * np.hanning(_WINDOW)
    power = np.abs(np.fft.rfft(windows)) ** 2 + 1e-10
    hertz = np.fft.rfftfreq(_WINDOW, 1 / SAMPLE_RATE)
    edges = ((80, 520), (600, 4000), (900, 11000))
    return Bands(*(10 * np.log10(power[:, (hertz > low) & (hertz < high)].sum(1)) for low, high in edges))


def cut(samples: Track, base: str, pitch: Track) -> Unit | None:
    """The unit in a recording of one syllable, given its pitch at each frame. None if it holds no syllable."""
    bands = band_levels(samples)
    manner = manner_of(base)
    voice = bands.voice - np.convolve(bands.voice, np.ones(5) / 5, "valid").max()
    held = np.flatnonzero(sliding_window_view(voice, SHORTEST_RHYME).min(1) > -15)
    if not len(held):
        return None
    end = _reach(voice > -18, held[-1], +1, gap=2) + 1
    if not manner.voiced:
        opening = bands.voice[held[0] : held[0] + 12]
        rhyme = held[0] + int(np.argmax(opening > opening.max() - 8))
        floor = np.percentile(bands.noise, 3)
        audible = bands.noise > max(bands.noise[: rhyme + 1].max() - 26, floor + 8)
        start = max(0, min(_reach(audible, rhyme, -1, gap=5), rhyme - 2))
    elif manner.longest:
        start = _reach(voice > -24, held[0], -1, gap=10)
        rhyme = _release(bands, start, end)
    else:
        start = rhyme = held[0]
    if end - rhyme < SHORTEST_RHYME or (manner.longest and rhyme == start):
        return None
    if not coda_place(base):
        end = max(end - int(_FADING * (end - rhyme)), rhyme + SHORTEST_RHYME)
    voiced = np.arange(start, end) >= (start if manner.voiced else rhyme)
    track = pitch[np.minimum(np.arange(start, end), len(pitch) - 1)] * voiced
    return level(Unit(analyse(samples, track, start), rhyme - start), base)


def level(unit: Unit, base: str) -> Unit:
    """The unit at the loudness that all share."""
    wanted = USUAL_LEVEL - _CLOSE_DROP * (split(base)[1].removesuffix("h") in _CLOSE_RHYMES)
    frames = unit.frames.copy()
    frames[:, :BANDS] += wanted - loudness(unit.frames[unit.rhyme :])
    return replace(unit, frames=frames)


def loudness(frames: Frames) -> float:
    """The mean level of the louder half."""
    return float(np.sort(levels(frames))[len(frames) // 2 :].mean())


def _reach(inside: np.typing.NDArray[np.bool_], frame: int, direction: int, *, gap: int) -> int:
    """The furthest frame that is `inside`, going one way and crossing no more than `gap` others."""
    for other in range(frame, len(inside) if direction > 0 else -1, direction):
        if abs(other - frame) > gap:
            break
        if inside[other]:
            frame = other
    return frame


def _release(bands: Bands, start: int, end: int) -> int:
    """Where a voiced initial opens into the vowel: the steepest rise of the formants."""
    frames = np.arange(start + 5, min(start + 44, end - SHORTEST_RHYME))
    if not len(frames):
        return start
    loudness = np.maximum(bands.formants, bands.formants.max() - 30) + bands.voice / 2
    rise = loudness[frames + 1] + loudness[frames + 3] - loudness[frames - 2] - loudness[frames - 4]
    return int(frames[rise.argmax()])
