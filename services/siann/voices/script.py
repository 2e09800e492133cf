"""The phrases that Kokoro is given: each syllable is the stressed start of a made-up word, as in "sˈaːmpə".

The stop that follows gives a silence to cut at. It also bends the end of a vowel towards its own place, as the
next syllable does in real speech, so the takes of an open syllable are said before p, t and k in turn.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from siann.languages.nan.syllables import split
from siann.voices.manners import PLACES, coda_place
from siann.voices.phonemes import phonemes

_WORDS_IN_PHRASE = 20
_OPENING = "tə"


@dataclass(frozen=True)
class Slot:
    """Where a syllable is among the symbols of its phrase."""

    base: str
    start: int
    rhyme: int
    end: int
    before: str
    """The stop that follows it."""


@dataclass(frozen=True)
class Line:
    symbols: str
    slots: list[Slot]


def write_script(bases: Iterable[str], take: int) -> Iterator[Line]:
    """One take of each syllable. Rhymes stay together, so respelling one leaves most phrases as they were."""
    ordered = sorted(bases, key=lambda base: split(base)[::-1])
    numbered = deque(enumerate(ordered))
    numbered.rotate(take * _WORDS_IN_PHRASE // len(PLACES))  # so that no phrase is said twice
    while numbered:
        symbols, slots = _OPENING, []
        while numbered and len(slots) < _WORDS_IN_PHRASE:
            number, base = numbered.popleft()
            initial, final = phonemes(base)
            stop = coda_place(base) or PLACES[(number + take) % len(PLACES)]
            start = len(symbols) + 1
            symbols += f" {initial}{final.removesuffix(stop)}"
            slots.append(Slot(base, start, start + len(initial), len(symbols), stop))
            symbols += f"{stop}ə"
        yield Line(symbols + ".", slots)
