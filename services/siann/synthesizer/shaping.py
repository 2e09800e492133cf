"""Fits one unit to the time that the plan gives its syllable."""

from dataclasses import dataclass

import numpy as np

from siann.languages.nan.syllables import is_checked
from siann.voices.bank import Unit
from siann.voices.frames import STEP, Frames, sample, stretch
from siann.voices.manners import manner_of

_USUAL_DURATION = 0.25
_LONGEST_ONSET = 0.58  # of the syllable
_CODA_CLOSURE = 0.3  # of the rhyme
_BURST = 4  # frames of a stop's release, which are never stretched
_TRANSITION = 8  # frames at each end of a rhyme, which tell the consonants apart


@dataclass(frozen=True)
class Shape:
    """A syllable's frames: `closure` silent ones, the initial, the rhyme, then `stop` silent ones."""

    closure: int
    initial: Frames
    rhyme: Frames
    stop: int
    voiced_initial: bool


def shape(unit: Unit, base: str, count: int, *, after_pause: bool, after_stop: bool) -> Shape:
    """The unit in exactly `count` frames. Consonants change less with the tempo than vowels do."""
    manner = manner_of(base)
    tempo = min((count * STEP / _USUAL_DURATION) ** 0.5, 1.3)
    closure = 0 if after_pause else manner.closure / STEP * tempo * (0.6 if after_stop else 1)
    initial = min(max(unit.rhyme, manner.shortest / STEP), manner.longest / STEP) * tempo
    squeeze = min(1, _LONGEST_ONSET * count / max(closure + initial, 1))
    silent, sounding = int(closure * squeeze), round(initial * squeeze) if unit.rhyme else 0
    rest = count - silent - sounding
    stop = int(min(rest * _CODA_CLOSURE, 0.08 / STEP)) if is_checked(base) else 0
    onset = unit.frames[: max(unit.rhyme, 1)]
    if manner.voiced:
        onset = stretch(onset[-max(round(1.3 * sounding), 1) :], sounding)
    elif manner.closure and min(len(onset), sounding) > _BURST:
        onset = np.vstack([onset[:_BURST], stretch(onset[_BURST:], sounding - _BURST)])
    else:
        onset = stretch(onset, sounding)
    return Shape(silent, onset, _warp(unit.frames[unit.rhyme :], rest - stop), stop, manner.voiced)


def _warp(rhyme: Frames, count: int) -> Frames:
    """Stretch or squeeze mostly the middle."""
    given, wanted = len(rhyme) - 1, max(count - 1, 1)
    edge = min(_TRANSITION, given / 4, wanted / 4)
    reach = edge * (given / wanted) ** 0.5 if given > wanted else edge
    knots = [0, edge, wanted - edge, wanted], [0, reach, given - reach, given]
    return sample(rhyme, np.interp(np.arange(count), *knots))
