"""What the voice needs to know of a syllable's sounds: how it starts and how it ends."""

from dataclasses import dataclass

from siann.languages.nan.syllables import BASES, split


@dataclass(frozen=True)
class Manner:
    """How an initial is made. Times are seconds in a syllable of usual length."""

    name: str
    voiced: bool
    closure: float
    """The silence before its release."""
    shortest: float
    longest: float
    level: float | None = None
    """Decibels from the vowel, where its kind has a usual loudness."""


_MANNERS = {
    ("",): Manner("none", True, 0, 0, 0),
    ("p", "t", "k"): Manner("plain stop", False, 0.055, 0.01, 0.03),
    ("ph", "th", "kh"): Manner("aspirated stop", False, 0.04, 0.055, 0.075, -14),
    ("ts",): Manner("plain affricate", False, 0.04, 0.035, 0.055, -9),
    ("tsh",): Manner("aspirated affricate", False, 0.03, 0.085, 0.105, -8),
    ("s",): Manner("sibilant", False, 0, 0.095, 0.115, -7),
    ("h",): Manner("aspirate", False, 0, 0.06, 0.08, -17),
    ("b", "g", "l"): Manner("voiced stop", True, 0, 0.045, 0.06, -8),
    ("j",): Manner("voiced affricate", True, 0, 0.06, 0.08),
    ("m", "n", "ng"): Manner("nasal", True, 0, 0.055, 0.07),
}
_MANNER_OF = {initial: manner for initials, manner in _MANNERS.items() for initial in initials}


PLACES = ("p", "t", "k")
"""The lips, the tip of the tongue and its back, each named by its plain stop."""
_PLACE_OF = {
    sound: place
    for place, sounds in zip(PLACES, ("p ph b m", "t th l n ts tsh j s", "k kh g ng"), strict=True)
    for sound in sounds.split()
}


def manner_of(base: str) -> Manner:
    return _MANNER_OF[split(base)[0]]


def initial_place(base: str) -> str:
    """Empty for h and for no initial, which leave a vowel as it is."""
    return _PLACE_OF.get(split(base)[0], "")


def coda_place(base: str) -> str:
    """Empty if the syllable ends in a vowel, with or without -h."""
    final = split(base)[1].removesuffix("h").removesuffix("nn")
    return _PLACE_OF.get("ng" if final.endswith("ng") else final[-1], "")


def first_sound(final: str) -> str:
    """The letter o is a central vowel in -o and -oh, and a back one elsewhere."""
    return "ə" if final in ("o", "oh") else final[0]


def without_glottal_stop(base: str) -> str:
    """A final -h only cuts the vowel short, so "tsiah" can be spoken from "tsia"."""
    return base.removesuffix("h")


NEEDED = frozenset(map(without_glottal_stop, BASES))
"""The units with which a bank can speak every legal syllable, before and after sandhi."""
