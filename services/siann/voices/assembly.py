"""Makes a syllable that was not recorded from the initial of one that was and the final of another."""

from collections.abc import Mapping

import numpy as np

from siann.languages.nan.syllables import split
from siann.voices.bank import Unit
from siann.voices.cutting import level
from siann.voices.manners import first_sound

_PLACES = (
    ("p", "ph", "b", "m"),
    ("t", "th", "l", "n", "ts", "tsh", "j", "s"),
    ("k", "kh", "g", "ng"),
    ("", "h"),
)
_NASALS = ("m", "n", "ng")
_TRANSITION = 10  # frames over which the first syllable's vowel turns into the second's
# What most speakers say for a rare final, or the nearest to it.
_NEAR_FINALS = {
    "er": "o", "ere": "ue", "ir": "u", "irn": "un", "ioo": "io", "ionn": "iunn", "uinn": "ui",
    "aunn": "au", "iaunn": "iau", "uainn": "uai", "uang": "uan", "om": "ong", "op": "ok", "onn": "oo",
}  # fmt: skip


def assemble(base: str, units: Mapping[str, Unit]) -> Unit | None:
    """None if `units` lack the initial or the final."""
    initial, final = split(base)
    parts = {other: split(other) for other in sorted(units)}
    for wanted in (final, final + "h", _NEAR_FINALS.get(final)):
        if tails := [other for other in parts if parts[other][1] == wanted]:
            break
    else:
        return None
    tail = min(tails, key=lambda other: _unlike_initials(initial, parts[other][0]))
    rhyme = units[tail].frames[units[tail].rhyme :].copy()
    if parts[tail][0] == initial:
        return units[tail]
    if not initial:
        return level(Unit(rhyme[min(3, len(rhyme) // 8) :], 0), base)
    heads = [other for other in parts if parts[other][0] == initial]
    if not heads:
        return None
    head = min(heads, key=lambda other: _unlike_finals(parts[tail][1], parts[other][1]))
    onset, opening = np.split(units[head].frames, [units[head].rhyme])
    alike = first_sound(parts[head][1]) == first_sound(parts[tail][1])
    width = min(_TRANSITION if alike else 2, len(opening) // 3, len(rhyme) // 3)
    share = np.linspace(1, 0, width, endpoint=False, dtype=np.float32)[:, None]
    rhyme[:width] += share * (opening[:width] - rhyme[:width])
    return level(Unit(np.vstack([onset, rhyme]), len(onset)), base)


def _unlike_initials(one: str, other: str) -> tuple[bool, bool, bool, bool]:
    """A nasal colours the whole vowel, and the place of any initial colours its start. None and h do neither."""
    together = any(one in place and other in place for place in _PLACES)
    return one != other, (one in _NASALS) != (other in _NASALS), not together, other not in _PLACES[-1]


def _unlike_finals(one: str, other: str) -> tuple[bool, bool, bool]:
    return first_sound(one) != first_sound(other), one[:2] != other[:2], ("nn" in one) != ("nn" in other)
