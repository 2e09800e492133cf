"""Speaks from a bank: picks a take of each syllable, joins them, and imposes the planned pitch."""

from collections.abc import Sequence

import numpy as np

from siann.audio.delivery import Delivery
from siann.errors import InputError
from siann.languages.nan.syllables import is_checked
from siann.synthesizer.shaping import Shape, shape
from siann.synthesizer.speech import Speech
from siann.v1.token_pb2 import Token
from siann.voices.bank import Bank, Unit
from siann.voices.frames import BANDS, HOP, SAMPLE_RATE, SILENCE, STEP, WIDTH, Frames, Track, synthesize
from siann.voices.manners import manner_of, without_glottal_stop

_SHORTEST = 4  # frames in a syllable
_BLEND = 4  # frames on each side of a voiced join
_RELEASE = np.array([-1, -3, -7, -14], np.float32)  # decibels, as the voice stops
_LAST_RELEASE = np.linspace(0, -4.5, 12, dtype=np.float32) ** 2 * -1
_GLIDE = np.hanning(7)[1:-1] / np.hanning(7).sum()
_RANK_COST = 1.0  # decibels of mismatch that a take must save to be chosen over the next better one


class BankVoice:
    def __init__(self, bank: Bank) -> None:
        self._bank = bank

    def speak(self, words: Sequence[Token], deliveries: Sequence[Delivery]) -> Speech:
        syllables = [syllable for word in words for syllable in word.syllables]
        planned = np.round(np.cumsum([0, *(syllable.duration for syllable in syllables)]) / STEP)
        edges = np.cumsum([0, *np.maximum(np.diff(planned), _SHORTEST).astype(int)])
        frames = np.full((edges[-1], WIDTH), SILENCE, np.float32)
        voiced = np.zeros(edges[-1], bool)
        times, semitones = [], []
        previous: Shape | None = None
        for index, syllable in enumerate(syllables):
            count = edges[index + 1] - edges[index]
            after_stop = index > 0 and is_checked(syllables[index - 1].base)
            joined = previous is not None and not after_stop and manner_of(syllable.base).voiced
            unit = self._choose(syllable.base, count, previous.rhyme[-1] if previous and joined else None)
            shaped = shape(unit, syllable.base, count, after_pause=index == 0, after_stop=after_stop)
            start = edges[index] + shaped.closure
            rhyme, end = start + len(shaped.initial), edges[index + 1] - shaped.stop
            frames[start:rhyme], frames[rhyme:end] = shaped.initial, shaped.rhyme
            frames[start:end, :BANDS] += syllable.gain
            voiced[start if shaped.voiced_initial else rhyme : end] = True
            if joined:
                _blend(frames, start, vowels=start == rhyme)
            elif previous is not None:
                _release(frames, edges[index] - previous.stop, _RELEASE)
            contour = syllable.pitch or [0.0]
            times.append(np.linspace(rhyme, end - 1, len(contour)))
            semitones.extend(contour)
            previous = shaped
        _release(frames, end, _RELEASE if shaped.stop else _LAST_RELEASE)
        pitch = self._bank.pitch * 2 ** (_contour(np.concatenate(times), semitones, len(frames)) / 12)
        samples = synthesize(frames, pitch * voiced)
        return Speech(samples, SAMPLE_RATE, np.append(edges[:-1], end) * HOP / SAMPLE_RATE)

    def _choose(self, base: str, count: int, before: Frames | None) -> Unit:
        """The take that needs the least stretching and best continues the frame `before` it."""
        takes = self._bank.takes(base) or self._bank.takes(without_glottal_stop(base))
        if not takes:
            raise InputError(f"The voice cannot speak {base[:20]!r}, which is not a Taiwanese syllable.")

        def cost(rank: int) -> float:
            frames = takes[rank].frames
            mismatch = 0 if before is None else np.std(frames[0, :BANDS] - before[:BANDS])
            return float(_RANK_COST * rank + 0.5 * mismatch + 2 * abs(np.log(len(frames) / count)))

        return takes[min(range(len(takes)), key=cost)]


def _blend(frames: Frames, join: int, *, vowels: bool) -> None:
    """Spread the jump at a join over the frames on both sides. Two vowels glide for longer."""
    width = min(_BLEND * (2 if vowels else 1), join, len(frames) - join)
    jump = frames[join] - frames[join - 1]
    ramp = ((np.arange(width, dtype=np.float32) + 0.5) / width / 2)[:, None]
    frames[join - width : join] += jump * ramp
    frames[join : join + width] -= jump * ramp[::-1]


def _release(frames: Frames, end: int, decibels: Frames) -> None:
    width = min(len(decibels), end)
    frames[end - width : end, :BANDS] += decibels[len(decibels) - width :, None]


def _contour(times: Track, semitones: Sequence[float], count: int) -> Track:
    reach = len(_GLIDE) // 2
    return np.convolve(np.interp(np.arange(-reach, count + reach), times, semitones), _GLIDE, "valid")
