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
from siann.voices.manners import initial_place, manner_of, without_glottal_stop

_SHORTEST = 4  # frames in a syllable
_BLEND = 4  # frames on each side of a voiced join
_RELEASE = np.array([-1, -3, -7, -14], np.float32)  # decibels, as the voice stops
_LAST_RELEASE = np.linspace(0, -4.5, 12, dtype=np.float32) ** 2 * -1
_GLIDE = np.hanning(7)[1:-1] / np.hanning(7).sum()
_BEND = 5  # frames over which a vowel turns towards the next consonant
# What counts against a take, in places down the bank's ranking.
_JUMP = 0.5  # for each decibel
_NO_PLACE, _WRONG_PLACE = 2, 4


class BankVoice:
    def __init__(self, bank: Bank) -> None:
        self._bank = bank

    def speak(self, words: Sequence[Token], deliveries: Sequence[Delivery]) -> Speech:
        syllables = [syllable for word in words for syllable in word.syllables]
        planned = np.round(np.cumsum([0, *(syllable.duration for syllable in syllables)]) / STEP)
        edges = np.cumsum([0, *np.maximum(np.diff(planned), _SHORTEST).astype(int)])
        frames = np.full((edges[-1], WIDTH), SILENCE, np.float32)
        voiced = np.zeros(edges[-1], bool)
        times, semitones = list[Track](), list[float]()
        previous: Shape | None = None
        for index, syllable in enumerate(syllables):
            count = edges[index + 1] - edges[index]
            after_stop = index > 0 and is_checked(syllables[index - 1].base)
            joined = previous is not None and not after_stop and manner_of(syllable.base).voiced
            runs_on = index + 1 < len(syllables) and not is_checked(syllable.base)
            place = initial_place(syllables[index + 1].base) if runs_on else ""
            unit = self._choose(syllable.base, previous.rhyme[-1] if previous and joined else None, place)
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

    def _choose(self, base: str, previous: Frames | None, place: str) -> Unit:
        """The take that best continues the `previous` frame and leads to an initial at that `place`."""
        takes = self._bank.takes(base) or self._bank.takes(without_glottal_stop(base))
        if not takes:
            raise InputError(
                f"The voice cannot say {base[:20]!r}. Record that syllable, or use another voice."
            )

        def cost(rank: int) -> float:
            take = takes[rank]
            jump = 0 if previous is None else np.std(take.frames[0, :BANDS] - previous[:BANDS])
            astray = 0 if take.before == place else _WRONG_PLACE if take.before else _NO_PLACE
            return float(rank + _JUMP * jump + astray)

        take = takes[min(range(len(takes)), key=cost)]
        if take.before in ("", place):
            return take
        return Unit(take.frames[: max(len(take.frames) - _BEND, take.rhyme + _BEND)], take.rhyme)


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
