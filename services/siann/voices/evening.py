"""Makes the takes of a voice agree with each other.

One take has its own creak, breath and timing. Each rhyme is therefore drawn towards the mean of all the takes
of that rhyme, after any initial. Each initial is brought to the loudness that its kind usually has, and a voiceless
one is drawn towards the mean of its takes before the same vowel.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from siann.languages.nan.syllables import split
from siann.voices.bank import Unit
from siann.voices.cutting import USUAL_LEVEL, level, loudness
from siann.voices.frames import BAND_HERTZ, BANDS, Frames, Track, sample, stretch
from siann.voices.manners import first_sound, manner_of

Take = tuple[str, Unit]

_POINTS = 40  # at which rhymes are compared
_LONGEST_RHYME = 60  # frames
_PULL = 0.8  # towards the mean
_OWN = 0.25  # of the rhyme, over which the pull grows: its start tells the initials apart
_FORMANT_BANDS = 60
_SKIP_COST = 0.3  # decibels
_BRIGHTNESS = -33.0  # decibels from the lowest bands of a vowel to those from 1 to 5 kHz
_MOST_CORRECTION = 8.0
_BRIGHTENING = np.interp(BAND_HERTZ, [300, 900, 5000, 12000], [0, 0.85, 1.15, 0.85])


def even_out(takes: Sequence[Take]) -> list[Take]:
    """The takes, those that were nearest to the mean of their rhyme first."""
    lift = _lacking_brightness(takes) * _BRIGHTENING
    groups = defaultdict(list)
    for base, unit in takes:
        frames = unit.frames.copy()
        frames[:, :BANDS] += lift
        nasal = manner_of(base).name == "nasal"
        groups[split(base)[1], nasal, unit.before].append((base, level(replace(unit, frames=frames), base)))
    ranked = sorted(
        (each for group in groups.values() for each in _draw_together(group)), key=lambda each: each[0]
    )
    return _pool_initials([(base, _level_initial(level(unit, base), base)) for _, base, unit in ranked])


def _lacking_brightness(takes: Sequence[Take]) -> float:
    spectrum = np.mean([unit.frames[unit.rhyme :, :BANDS].mean(0) for _, unit in takes], 0)
    own = spectrum[(BAND_HERTZ > 1000) & (BAND_HERTZ < 5000)].mean() - spectrum[BAND_HERTZ < 300].mean()
    return float(np.clip(_BRIGHTNESS - own, 0, _MOST_CORRECTION))


def _draw_together(group: Sequence[Take]) -> list[tuple[float, str, Unit]]:
    """Each take in the timing of the mean and nearer to it, after its distance from it."""
    rhymes = [_outline(unit.frames[unit.rhyme :]) for _, unit in group]
    rough = np.mean(rhymes, 0)
    mean = np.mean([sample(rhyme, _align(rough, rhyme)) for rhyme in rhymes], 0)
    pull = _PULL * np.linspace(0, 1 / _OWN, _POINTS, dtype=np.float32).clip(max=1)[:, None]
    drawn = []
    for (base, unit), rhyme in zip(group, rhymes, strict=True):
        timed = sample(rhyme, _align(mean, rhyme))
        rebuilt = stretch(timed + pull * (mean - timed), min(len(unit.frames) - unit.rhyme, _LONGEST_RHYME))
        frames = np.vstack([unit.frames[: unit.rhyme], rebuilt])
        drawn.append((float(np.abs(mean - timed).mean()), base, replace(unit, frames=frames)))
    return drawn


def _outline(rhyme: Frames) -> Frames:
    """The rhyme in `_POINTS` frames. A long one is smoothed first, except at its start."""
    reach = max(len(rhyme) // 30, 1)
    at = np.linspace(0, len(rhyme) - 1, _POINTS)
    spread = np.minimum(at / 2, reach)
    outline: Frames = np.mean([sample(rhyme, at + spread * step) for step in np.linspace(-1, 1, 5)], 0)
    return outline


def _align(model: Frames, rhyme: Frames) -> Track:
    """For each frame of the model, the position in the rhyme that is most like it, by dynamic time warping."""
    one, other = (
        each[:, :_FORMANT_BANDS] - each[:, :_FORMANT_BANDS].mean(1, keepdims=True) for each in (model, rhyme)
    )
    distances = np.abs(one[:, None] - other[None]).mean(2)
    costs, steps = np.full(len(rhyme) + 2, np.inf), []
    costs[2] = 0
    for row in distances[1:]:
        ways = np.array([costs[2:] + _SKIP_COST, costs[1:-1], costs[:-2] + _SKIP_COST])
        steps.append(ways.argmin(0))
        costs[2:] = ways.min(0) + row
    path = [len(rhyme) - 1]
    for step in reversed(steps):
        path.append(path[-1] - step[path[-1]])
    return np.convolve([0, *reversed(path), path[0]], np.ones(3) / 3, "valid")


def _level_initial(unit: Unit, base: str) -> Unit:
    wanted = manner_of(base).level
    if wanted is None or not unit.rhyme:
        return unit
    frames = unit.frames.copy()
    lacking = USUAL_LEVEL + wanted - loudness(frames[: max(unit.rhyme - 2, 1)])
    frames[: unit.rhyme, :BANDS] += np.clip(0.8 * lacking, -_MOST_CORRECTION, _MOST_CORRECTION)
    return replace(unit, frames=frames)


def _pool_initials(takes: Sequence[Take]) -> list[Take]:
    keys = [(initial, first_sound(final)) for initial, final in (split(base) for base, _ in takes)]
    groups = defaultdict(list)
    for key, (base, unit) in zip(keys, takes, strict=True):
        if not manner_of(base).voiced:
            groups[key].append(unit.frames[: unit.rhyme])
    means = {key: _mean_noise(initials) for key, initials in groups.items()}
    pooled = []
    for key, (base, unit) in zip(keys, takes, strict=True):
        if (mean := means.get(key)) is not None:
            own = stretch(unit.frames[: unit.rhyme], len(mean))
            frames = np.vstack([own + _PULL * (mean - own), unit.frames[unit.rhyme :]])
            unit = replace(unit, frames=frames, rhyme=len(mean))
        pooled.append((base, unit))
    return pooled


def _mean_noise(initials: Sequence[Frames]) -> Frames:
    """Amplitudes are averaged, not decibels, so that a burst survives the takes that have it a frame later."""
    length = int(np.median([len(initial) for initial in initials]))
    mean: Frames = 20 * np.log10(np.mean([10 ** (stretch(initial, length) / 20) for initial in initials], 0))
    return mean
