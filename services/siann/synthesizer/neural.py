"""Speaks with a VITS model that the user supplies.

A model that reads tone marks keeps its own rhythm and pitch. One that reads bare phones, as Piper's voices of
other languages do, cannot know the tones, so WORLD gives its speech our planned pitch.
"""

import json
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
import pyworld

from siann.audio.delivery import Delivery
from siann.errors import ModelError
from siann.languages.nan.romanisation import to_poj, to_tailo
from siann.languages.nan.speller import split_reading
from siann.languages.nan.syllables import ipa_parts
from siann.synthesizer.speech import Speech
from siann.synthesizer.vits import Vits
from siann.v1.prosody_pb2 import Syllable
from siann.v1.token_pb2 import Token
from siann.voices.catalog import find_model
from siann.voices.frames import HIGHEST_PITCH, LOWEST_PITCH, STEP, Track

SETTINGS = "siann.json"
_RAMP = 0.02  # seconds over which the volume changes

# espeak marks neither unreleased stops nor syllabic nasals.
_BARE = str.maketrans("", "", "\u031a\u0329\u030d")
_SCRIPTS: dict[str, Callable[[str], str]] = {
    "poj": lambda syllable: to_poj(syllable).replace("ⁿ", "nn"),
    "tailo": to_tailo,
    "numbered": str,
    "phones": lambda syllable: "ˈ".join(ipa_parts(syllable[:-1])).translate(_BARE),
}


class NeuralVoice:
    def __init__(self, path: Path) -> None:
        folder = path if path.is_dir() else path.parent
        self._path, self._model = path, Vits(find_model(path) or path, folder)
        self._script, self._surface = _read_settings(folder / SETTINGS, self._model.layout.script)

    def speak(self, words: Sequence[Token], deliveries: Sequence[Delivery]) -> Speech:
        layout = self._model.layout
        ids, stretch, firsts = list(layout.opening), [1.0] * len(layout.opening), list[int]()
        asked = [each for word, each in zip(words, deliveries, strict=True) for _ in word.syllables]
        for (link, written), delivery in zip(self._write(words), asked, strict=True):
            ids += self._encode(link if firsts and set(link) <= layout.ids.keys() else "")
            firsts.append(len(ids))
            ids += self._encode(written)
            stretch += [1 / delivery.rate] * (len(ids) - len(stretch))
        firsts.append(len(ids))
        samples, lengths = self._model.run([*ids, *layout.closing], stretch + [1.0] * len(layout.closing))
        edges = np.append(0, np.cumsum(lengths))[firsts] / layout.sample_rate
        syllables = [syllable for word in words for syllable in word.syllables]
        middles = (edges[:-1] + edges[1:]) / 2
        if self._script == "phones":
            samples = _repitch(samples, layout.sample_rate, *_planned(syllables, edges), keep_own=False)
        elif any(shifts := [delivery.pitch for delivery in asked]):
            samples = _repitch(samples, layout.sample_rate, middles, np.array(shifts), keep_own=True)
        knots = np.column_stack([edges[:-1], np.maximum(edges[1:] - _RAMP, middles)]).ravel()
        volumes = np.repeat([delivery.volume for delivery in asked], 2)
        decibels = np.interp(np.arange(len(samples)) / layout.sample_rate, knots, volumes)
        return Speech(samples * 10 ** (decibels / 20), layout.sample_rate, edges)

    def _write(self, words: Sequence[Token]) -> Iterator[tuple[str, str]]:
        """Each syllable in the model's script, with what goes before it."""
        for word in words:
            for link, syllable, _ in split_reading(word.surface if self._surface else word.reading):
                yield " " if self._script == "phones" else link or " ", _SCRIPTS[self._script](syllable)

    def _encode(self, written: str) -> list[int]:
        """A letter with a mark is one symbol if the model has it, and else two."""
        layout = self._model.layout
        symbols = [
            symbol
            for letter in written
            for symbol in (letter if letter in layout.ids else unicodedata.normalize("NFD", letter))
        ]
        if unknown := [symbol for symbol in symbols if symbol not in layout.ids]:
            raise ModelError(
                f"The voice {self._path} has no symbol {unknown[0]!r} for {written!r}. "
                f"Name the script that it reads in {SETTINGS}."
            )
        return [number for symbol in symbols for number in (*layout.ids[symbol], *layout.blank)]


def _read_settings(path: Path, script: str) -> tuple[str, bool]:
    """The model's script, and whether it reads surface tones."""
    try:
        settings = {"script": script, "tones": "citation"} | json.loads(
            path.read_bytes() if path.exists() else "{}"
        )
        if settings["script"] in _SCRIPTS and settings["tones"] in ("citation", "surface"):
            return settings["script"], settings["tones"] == "surface" or settings["script"] == "phones"
    except (OSError, ValueError, TypeError):
        pass
    raise ModelError(
        f'{path} must be a JSON object whose "script" is one of {", ".join(_SCRIPTS)} '
        'and whose "tones" is citation or surface.'
    )


def _planned(syllables: Sequence[Syllable], edges: Track) -> tuple[Track, Track]:
    """Times and semitones. The first quarter of a syllable is taken for its initial."""
    contours = [syllable.pitch or [0.0] for syllable in syllables]
    times = [
        start + (end - start) * np.linspace(0.25, 0.95, len(contour))
        for contour, start, end in zip(contours, edges, edges[1:], strict=False)
    ]
    return np.concatenate(times), np.concatenate(contours)


def _repitch(samples: Track, rate: int, times: Track, semitones: Track, *, keep_own: bool) -> Track:
    """The speech moved by `semitones` from its own pitch at each moment, or else from its median."""
    rough, moments = pyworld.dio(samples, rate, frame_period=STEP * 1000, allowed_range=0.2)
    own = pyworld.stonemask(samples, rough, moments, rate)
    if not own.any():
        return samples
    envelope, noise = (
        pyworld.cheaptrick(samples, own, moments, rate),
        pyworld.d4c(samples, own, moments, rate),
    )
    wanted = (own if keep_own else np.median(own[own > 0])) * 2 ** (np.interp(moments, times, semitones) / 12)
    moved = pyworld.synthesize(wanted.clip(LOWEST_PITCH, HIGHEST_PITCH) * (own > 0), envelope, noise, rate)
    return np.pad(moved, (0, len(samples)))[: len(samples)]
