"""The phrases that Kokoro is given: each syllable is the stressed start of a made-up word, as in "sˈaːmpə".

The stop that follows gives a silence to cut at. It also bends the end of a vowel towards its own place, as the
next syllable does in real speech, so the takes of an open syllable are said before p, t and k, and before h,
which bends nothing.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from siann.languages.nan.syllables import split
from siann.voices.manners import PLACES, coda_place
from siann.voices.phonemes import phonemes

_WORDS_IN_PHRASE = 20
_OPENING = "tə"
_NEUTRAL = "h"


@dataclass(frozen=True)
class Slot:
    """Where a syllable is among the symbols of its phrase."""

    base: str
    rhyme: int
    end: int
    before: str
    """The consonant that follows it."""


@dataclass(frozen=True)
class Line:
    symbols: str
    slots: list[Slot]


def write_script(bases: Iterable[str]) -> list[Line]:
    """Four takes of each open syllable, one in each context, and two of each closed one."""
    # Rhymes stay together, so that respelling one leaves most phrases as they are in the cache.
    ordered = sorted(bases, key=lambda base: split(base)[::-1])
    rounds = [
        [(base, coda_place(base) or PLACES[(at + turn) % len(PLACES)]) for at, base in enumerate(ordered)]
        for turn in range(len(PLACES))
    ]
    first, second, third = rounds
    return [
        *_phrases(first),
        *_phrases([(base, _NEUTRAL) for base in ordered if not coda_place(base)]),
        *_phrases(second[::-1]),
        *_phrases([(base, stop) for base, stop in third if not coda_place(base)]),
    ]


def _phrases(words: Sequence[tuple[str, str]]) -> Iterator[Line]:
    for first in range(0, len(words), _WORDS_IN_PHRASE):
        symbols, slots = _OPENING, []
        for base, following in words[first : first + _WORDS_IN_PHRASE]:
            initial, final = phonemes(base)
            rhyme = len(symbols) + 1 + len(initial)
            symbols += f" {initial}{final.removesuffix(following)}"
            slots.append(Slot(base, rhyme, len(symbols), following))
            symbols += f"{following}ə"
        yield Line(symbols + ".", slots)
