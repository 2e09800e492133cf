"""Takes of every syllable, cut from phrases that Kokoro speaks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from siann.languages.nan.syllables import split
from siann.voices.bank import Unit
from siann.voices.cutting import SHORTEST_RHYME, Bands, band_levels
from siann.voices.frames import BAND_HERTZ, BANDS, STEP, Track, analyse
from siann.voices.kokoro import PITCH, Phrase
from siann.voices.manners import PLACES, coda_place, manner_of
from siann.voices.script import Line, Slot

_LEAD = 0.05  # seconds by which the sound is ahead of Kokoro's own times
_DOUBT = 7  # frames by which it may be out
_LONGEST_NOISE = 30  # frames
_HUMMED = ("m", "ng")  # Kokoro puts a vowel before these
_BREATHY = 6  # frames of a vowel that an h after it takes over
_SHARPENING = 0.4
_BLUR = np.exp(-0.5 * (np.subtract.outer(np.arange(BANDS), np.arange(BANDS)) / 5) ** 2)
_BLUR /= _BLUR.sum(0)
_LESS_BREATH = 8.0  # decibels
_LOWERED = np.interp(BAND_HERTZ, [0, 200, 500, 1300, 3000, 12000], [0, 200, 620, 1850, 3000, 12000])


def cut_phrase(line: Line, phrase: Phrase) -> Iterator[tuple[str, Unit]]:
    """Each syllable that came out whole."""
    samples = phrase.samples.astype(np.float64)
    bands = band_levels(samples)
    frames = np.round((phrase.times - _LEAD) / STEP).astype(int)
    for slot in line.slots:
        if unit := _cut(samples, bands, slot, frames[slot.rhyme], frames[slot.end]):
            yield slot.base, unit


def _cut(samples: Track, bands: Bands, slot: Slot, rhyme: int, end: int) -> Unit | None:
    manner = manner_of(slot.base)
    if manner.voiced:
        rhyme = _steepest_rise(bands.formants + bands.voice / 2, rhyme)
        start = rhyme - round(manner.longest / STEP)
    else:
        rhyme = _voice_onset(bands.voice, rhyme)
        start = _noise_onset(bands.noise, rhyme, round(manner.longest / STEP), released=manner.closure > 0)
    end = _closure(bands, rhyme, end) if slot.before in PLACES else end - _BREATHY
    if slot.base in _HUMMED:
        start = rhyme = max(min((rhyme + end) // 2, end - SHORTEST_RHYME), rhyme)
    if end - rhyme < SHORTEST_RHYME:
        return None
    pitch = np.where(np.arange(start, end) >= (start if manner.voiced else rhyme), PITCH, 0.0)
    unit = _clarify(Unit(analyse(samples, pitch, start), rhyme - start), slot.base)
    return replace(unit, before=slot.before) if slot.before in PLACES and not coda_place(slot.base) else unit


def _clarify(unit: Unit, base: str) -> Unit:
    """Kokoro's voice is breathy and its formants are dull. It also has no vowel as close and far back as -o."""
    frames = unit.frames.copy()
    frames[:, :BANDS] += _SHARPENING * (frames[:, :BANDS] - frames[:, :BANDS] @ _BLUR)
    frames[:, BANDS:] -= _LESS_BREATH
    if split(base)[1] == "o":
        frames[unit.rhyme :, :BANDS] = [
            np.interp(_LOWERED, BAND_HERTZ, each) for each in frames[unit.rhyme :, :BANDS]
        ]
    return replace(unit, frames=frames)


def _steepest_rise(loudness: Track, near: int) -> int:
    frames = np.arange(near - _DOUBT, near + _DOUBT)
    loudness = np.maximum(loudness, loudness[near : near + 3 * _DOUBT].max() - 40)
    rise = loudness[frames] + loudness[frames + 2] - loudness[frames - 1] - loudness[frames - 3]
    return int(frames[(rise - 0.5 * np.abs(frames - near)).argmax()])


def _voice_onset(voice: Track, near: int) -> int:
    """Going back from inside the vowel, the last frame with its voice."""
    frame = near + _DOUBT
    loud = voice[frame : frame + 2 * _DOUBT].max() - 9
    while frame > near - _DOUBT and voice[frame - 1] > loud:
        frame -= 1
    return frame


def _noise_onset(noise: Track, rhyme: int, usual: int, *, released: bool) -> int:
    """The burst of a stop, after the quietest moment of its closure. A fricative has no edge to find."""
    if not released:
        return rhyme - usual
    first = rhyme - min(usual + 10, _LONGEST_NOISE)
    quietest = first + int(noise[first : rhyme - 1].argmin())
    span = noise[quietest : rhyme + 1]
    return min(quietest + int(np.argmax(span > max(span[0] + 10, span.max() - 24))), rhyme - 2)


def _closure(bands: Bands, rhyme: int, near: int) -> int:
    """Where the sound dies into the stop that follows."""
    first = max(near - _DOUBT, rhyme + 1)
    loudness = np.logaddexp(bands.voice / 4, bands.formants / 4) * 4
    end = first + int(loudness[first : first + 2 * _DOUBT].argmin())
    audible = max(loudness[rhyme:end].max() - 16, loudness[end] + 3)
    while end > rhyme and loudness[end - 1] < audible:
        end -= 1
    return end
