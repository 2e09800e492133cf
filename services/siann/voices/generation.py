"""Takes of every syllable, cut from phrases that Kokoro speaks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from siann.voices.bank import Unit
from siann.voices.cutting import SHORTEST_RHYME, Bands, band_levels, level
from siann.voices.frames import STEP, Track, analyse
from siann.voices.kokoro import PITCH, Phrase
from siann.voices.manners import coda_place, manner_of
from siann.voices.script import Line, Slot

_LEAD = 0.05  # seconds by which the sound is ahead of Kokoro's own times
_DOUBT = 7  # frames by which it may be out
_LONGEST_NOISE = 30  # frames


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
    end = _closure(bands, rhyme, end)
    if end - rhyme < SHORTEST_RHYME:
        return None
    pitch = PITCH * (np.arange(start, end) >= (start if manner.voiced else rhyme))
    unit = level(Unit(analyse(samples, pitch, start), rhyme - start), slot.base)
    return unit if coda_place(slot.base) else replace(unit, before=slot.before)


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
