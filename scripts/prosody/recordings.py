"""Recorded sentences, cut into syllables and measured."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import parselmouth
import soundfile
import soxr

from scripts.prosody.alignment import FRAME, SAMPLE_RATE, Cut, Floats, align, analyse
from siann.languages.nan.speller import split_reading
from siann.languages.nan.syllables import is_checked
from siann.languages.nan.taiwanese import find_romanised

_SHORTEST_PAUSE = 12
"""Frames. A shorter silence is the closure of a stop."""
_LEAST_VOICED = 4


class Row(NamedTuple):
    path: Path
    tailo: str
    han: str
    held_out: bool


class Measured(NamedTuple):
    """One syllable of a recording."""

    duration: float
    pause: float
    """Seconds of silence after it."""
    pitch: Floats
    """Semitones from the speaker's median, over the voiced stretch of the rhyme. NaN in a gap; may be empty."""
    level: float
    """Decibels from the recording's median syllable."""


class Recording(NamedTuple):
    row: Row
    syllables: list[Measured]


def read_index(folder: Path) -> list[Row]:
    """Every fourth sentence is held out."""
    with (folder / "index.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [
            Row(folder / row["file"], row["tailo"], row["hanji"], at % 4 == 3) for at, row in enumerate(rows)
        ]


def measure(rows: Sequence[Row]) -> list[Recording]:
    waves = [_load(row.path) for row in rows]
    transcripts = [_bases(row.tailo) for row in rows]
    cuts = align([analyse(wave) for wave in waves], transcripts)
    speakers = [row.path.name.partition("_")[0] for row in rows]
    tracks: dict[int, Floats] = {}
    for speaker in set(speakers):
        own = [at for at, name in enumerate(speakers) if name == speaker]
        tracks.update(zip(own, _track_speaker([waves[at] for at in own]), strict=True))
    return [
        Recording(row, _measure_syllables(waves[at], tracks[at], cuts[at], transcripts[at]))
        for at, row in enumerate(rows)
    ]


def _load(path: Path) -> Floats:
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    resampled: Floats = soxr.resample(samples.mean(1), rate, SAMPLE_RATE)
    return resampled


def _bases(tailo: str) -> list[str]:
    readings = [entry.choices[0].reading for _, _, entry in find_romanised(tailo) if entry.choices]
    return [syllable[:-1] for reading in readings for _, syllable, _ in split_reading(reading)]


def _track_speaker(waves: Sequence[Floats]) -> list[Floats]:
    """Praat's pitch in semitones from the median. A first look at a few sentences sets the range to search."""
    median = float(
        np.nanmedian(np.concatenate([_track(wave, 60, 500) for wave in waves[:: len(waves) // 20 + 1]]))
    )
    return [12 * np.log2(_track(wave, median * 0.55, median * 1.9) / median) for wave in waves]


def _track(wave: Floats, floor: float, ceiling: float) -> Floats:
    pitch = parselmouth.Sound(wave, SAMPLE_RATE).to_pitch_ac(FRAME, floor, pitch_ceiling=ceiling)
    hertz = pitch.selected_array["frequency"]
    track = np.full(int(len(wave) / SAMPLE_RATE / FRAME) + 2, np.nan)
    first = round(pitch.x1 / FRAME)
    track[first : first + len(hertz)] = np.where(hertz > 0, hertz, np.nan)
    return track


def _measure_syllables(
    wave: Floats, track: Floats, cuts: Sequence[Cut], bases: Sequence[str]
) -> list[Measured]:
    starts, ends = [cut.start for cut in cuts], [cut.end for cut in cuts]
    for at in range(1, len(cuts)):
        if starts[at] - ends[at - 1] < _SHORTEST_PAUSE:
            starts[at] = ends[at - 1] = starts[at] if is_checked(bases[at - 1]) else ends[at - 1]
    hop = int(SAMPLE_RATE * FRAME)
    power = (np.pad(wave, (0, 2 * hop - len(wave) % hop)).reshape(-1, hop) ** 2).mean(1)
    levels = 10 * np.log10([np.percentile(power[cut.rhyme : cut.end], 75) + 1e-12 for cut in cuts])
    return [
        Measured((end - start) * FRAME, (following - end) * FRAME, _voiced(track[cut.rhyme : cut.end]), level)
        for cut, start, end, following, level in zip(
            cuts, starts, ends, [*starts[1:], ends[-1]], levels - np.median(levels), strict=True
        )
    ]


def _voiced(pitch: Floats) -> Floats:
    voiced = np.flatnonzero(np.isfinite(pitch))
    return pitch[voiced[0] : voiced[-1] + 1] if len(voiced) >= _LEAST_VOICED else pitch[:0]
