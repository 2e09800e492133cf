"""Reads a folder of recordings, one syllable in each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyworld
import soundfile
import soxr

from siann.errors import InputError
from siann.languages.nan.romanisation import parse_syllable
from siann.text.tables import read_table
from siann.voices.bank import Unit
from siann.voices.cutting import SHORTEST_RHYME, cut
from siann.voices.frames import HOP, SAMPLE_RATE, STEP, Track

INDEX = "index.tsv"
_SUFFIXES = (".wav", ".flac", ".mp3", ".ogg", ".opus", ".aif", ".aiff")
_LONGEST = 5.0  # seconds
_MARGIN = 0.25  # seconds before the first loud sample, which may hold a weak initial
_TAKE_NUMBER = re.compile(r"[-_ .(].*")


@dataclass(frozen=True)
class Recording:
    path: Path
    label: str
    """The syllable as the user wrote it."""


@dataclass(frozen=True)
class Take:
    base: str
    unit: Unit
    pitch: float


def list_recordings(folder: Path) -> Iterator[Recording]:
    """Those in the folder's index, or else every audio file, labelled by the start of its name."""
    if (folder / INDEX).exists():
        for row in read_table(folder / INDEX, ("file", "tailo"), aliases={"syllable": "tailo"}):
            yield Recording(folder / row.cells["file"], row.cells["tailo"])
        return
    for path in sorted(folder.rglob("[!.]*")):
        if path.suffix.lower() in _SUFFIXES:
            yield Recording(path, _TAKE_NUMBER.sub("", path.stem))


def read_take(recording: Recording) -> Take:
    """Raises `InputError` with the reason why a recording is of no use."""
    syllable = parse_syllable(recording.label)
    if syllable is None:
        raise InputError(f"{recording.label!r} is not one Taiwanese syllable")
    samples = _read_samples(recording.path)
    rough, times = pyworld.dio(samples, SAMPLE_RATE, f0_floor=60, frame_period=STEP * 1000, allowed_range=0.2)
    pitch = pyworld.stonemask(samples, rough, times, SAMPLE_RATE)
    if np.count_nonzero(pitch) < 2 * SHORTEST_RHYME:  # Harvest is surer, and many times slower
        pitch, _ = pyworld.harvest(samples, SAMPLE_RATE, f0_floor=60, frame_period=STEP * 1000)
    voiced = np.flatnonzero(pitch)
    if len(voiced) < SHORTEST_RHYME:
        raise InputError("no voice is heard in it")
    middle = float(np.median(pitch[voiced]))
    steady = voiced[np.abs(np.log2(pitch[voiced] / middle)) < 0.7]  # the rest are octave errors
    track = np.interp(np.arange(len(pitch)), steady, pitch[steady]) if len(steady) else np.array([middle])
    unit = cut(samples, syllable[:-1], track)
    if unit is None:
        raise InputError("no whole syllable is heard in it")
    return Take(syllable[:-1], unit, middle)


def _read_samples(path: Path) -> Track:
    try:
        with path.open("rb") as file, soundfile.SoundFile(file) as sound:
            if sound.frames > _LONGEST * sound.samplerate:
                raise InputError(f"it is longer than {_LONGEST:g} seconds")
            channels, rate = sound.read(always_2d=True), sound.samplerate
    except OSError as error:
        raise InputError(f"it cannot be opened: {error.strerror}") from error
    except soundfile.SoundFileError as error:
        raise InputError("it is not WAV, FLAC, MP3, Ogg or AIFF audio") from error
    samples = np.nan_to_num(channels).mean(1)
    if not len(samples) or np.ptp(samples) < 1e-4:
        raise InputError("it is silent")
    samples = samples - samples.mean()
    loud = np.flatnonzero(np.abs(samples) > 0.03 * np.abs(samples).max())
    margin = round(_MARGIN * rate)
    samples = soxr.resample(samples[max(loud[0] - margin, 0) : loud[-1] + margin // 2], rate, SAMPLE_RATE)
    return np.pad(samples * (0.5 / np.abs(samples).max(initial=1e-6)), 4 * HOP)
