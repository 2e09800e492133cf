"""The Mandarin dictionary of a snapshot. Its words are in Simplified characters."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from siann.languages.cmn.polyphone import Polyphone
from siann.snapshots.snapshot import Snapshot
from siann.storage.dictionary import PackedDictionary

WORDS, CHARACTERS = "lexicon/words", "lexicon/characters"


class Lookup(Protocol):
    def get(self, word: str, /) -> Any: ...


class Variant(NamedTuple):
    """One reading of a word."""

    reading: str
    support: Sequence[float] = ()
    """Unless it is beyond doubt: whether each of three dictionaries gives it, then how the corpora bear it out."""


class Lexicon:
    """`words` holds a reading, or several variants. `characters` holds a reading, or a `Polyphone`'s fields."""

    def __init__(self, words: Lookup, characters: Lookup, surnames: str) -> None:
        self._words, self._characters = words, characters
        self.surnames = frozenset(surnames)
        self.character = lru_cache(maxsize=32768)(self._character)

    def variants(self, word: str) -> list[Variant]:
        """The readings of a word of two or more characters, likeliest first. None if it is not listed."""
        if not (stored := self._words.get(word)):
            return []
        return [Variant(stored)] if isinstance(stored, str) else [Variant(*each) for each in stored]

    def _character(self, character: str) -> Polyphone | str | None:
        stored: Mapping[str, Any] | str | None = self._characters.get(character)
        return stored if stored is None or isinstance(stored, str) else Polyphone(**stored)


def load_lexicon(snapshot: Snapshot) -> Lexicon:
    words, characters = (PackedDictionary(snapshot.arrays, name) for name in (WORDS, CHARACTERS))
    return Lexicon(words, characters, snapshot.meta["surnames"])
