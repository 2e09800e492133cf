"""The bilingual lexicon: Mandarin words with their Taiwanese readings, and characters for the words it lacks."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import starmap
from typing import Any

from siann.languages.nan.atoms import NAME_TAGS, NUMERAL, Atom, cut_atoms
from siann.lattice.entry import BOUND, Entry, choice_of
from siann.storage.dictionary import PackedDictionary
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED, TOKEN_KIND_WORD

Record = Sequence[Any]
"""Whether it may join several of jieba's words, its style, then for each reading: the reading, its Han, its
prior in thousandths and its traits in tenths."""

SURNAME, NAME = "surname", "name"
"""After `BOUND`, these end the key of a character's record for that use."""
LONGEST_PHRASE = 4
"""In jieba's words."""

_LONGEST_PART = 4
_FOREIGN_TAGS = ("ns", "nrt", "nz")
_KEPT = 1 << 14
"""Words whose entries stay in memory, at about 1.5 kB each."""


class _Tenths(dict[int, float]):
    """Entries share these floats."""

    def __missing__(self, figure: int) -> float:
        return self.setdefault(figure, figure / 10)


_tenths = _Tenths().__getitem__


class Lexicon:
    def __init__(self, records: PackedDictionary, simplified: Mapping[int, int]) -> None:
        self._records = records
        # A table with no gaps, as `str.translate` is slow to miss.
        self._simplified = array("I", range(max(simplified, default=0) + 1))
        for traditional, form in simplified.items():
            self._simplified[traditional] = form
        self._known = lru_cache(_KEPT)(self._look_up)
        self._characters = lru_cache(_KEPT // 4)(self._character)

    def cut(self, run: str) -> list[Entry]:
        """jieba's words, joined where the lexicon has a phrase, and split where it lacks the word."""
        atoms = cut_atoms(run, self._simplified)
        entries: list[Entry] = []
        end = resume = index = 0
        for own, size, followers in starmap(self._known, atoms):
            index, end = index + 1, end + size
            if index <= resume:
                continue
            if followers and end < len(run) and run[end] in followers:
                words = atoms[index - 1 : index - 1 + LONGEST_PHRASE]
                if (count := self._phrase_length(words)) > 1:
                    phrase = "".join([word for word, _ in words[:count]])
                    own, resume = self._known(phrase, _phrase_tag(words[:count]))[0], index - 1 + count
            entries += own
        return entries

    def _phrase_length(self, atoms: Sequence[Atom]) -> int:
        """How many of these words make the longest phrase that starts with the first."""
        phrase, longest = atoms[0][0], 1
        for count, (word, tag) in enumerate(atoms[1:], 2):
            phrase += word
            if tag != NUMERAL and (record := self._records.get(phrase)) and record[0]:
                longest = count
            if tag == NUMERAL or not self._records.followers(phrase):
                break
        return longest

    def _look_up(self, word: str, tag: str) -> tuple[Sequence[Entry], int, str]:
        """The entries of a word, its length, and the characters with which it may go on into a phrase."""
        if tag == NUMERAL:
            return (self._characters(word, "m", ""),), len(word), ""
        return self._read(word, tag), len(word), self._records.followers(word)

    def _read(self, word: str, tag: str) -> Sequence[Entry]:
        if record := self._records.get(word):
            return (_entry(word, len(word), record, tag, "lexicon"),)
        parts = split_word(word, tag, lambda part: self._records.get(part) is not None)
        return [
            self._characters(part, tag, use) if len(part) == 1 else self._read(part, tag)[0]
            for part, use in parts
        ]

    def _character(self, character: str, tag: str, use: str) -> Entry:
        key = character + BOUND
        if record := (use and self._records.get(key + use)) or self._records.get(key):
            return _entry(key, 1, record, tag, "characters")
        return Entry(character, 1, kind=TOKEN_KIND_SKIPPED)


def split_word(word: str, tag: str, known: Callable[[str], bool]) -> list[tuple[str, str]]:
    """An unknown word as the fewest known words and single characters, each with the use of such a character."""
    if tag in NAME_TAGS and 1 < len(word) < 4:
        return list(zip(word, character_uses(word, tag), strict=True))
    best: list[list[str]] = [[]]
    for end in range(1, len(word) + 1):
        starts = range(max(end - _LONGEST_PART, int(end == len(word) > 1)), end)
        ways = [[*best[at], word[at:end]] for at in starts if at == end - 1 or known(word[at:end])]
        best.append(min(reversed(ways), key=lambda way: sum(1 + (len(part) == 1) for part in way)))
    use = character_uses(word, tag)[-1]
    return [(part, use) for part in best[-1]]


def character_uses(word: str, tag: str) -> list[str]:
    """For each character: `SURNAME`, `NAME` or nothing."""
    uses = [NAME if tag in NAME_TAGS or tag in _FOREIGN_TAGS else ""] * len(word)
    if tag in ("nr", "nrfg") and 1 < len(word) < 4:
        uses[0] = SURNAME
    return uses


def _phrase_tag(atoms: Sequence[Atom]) -> str:
    """A phrase acts as its last content word does, and that sets where its tone group ends."""
    return next((tag for _, tag in reversed(atoms) if tag[0] in "nvatfsr"), atoms[-1][1])


def _entry(word: str, size: int, record: Record, tag: str, origin: str) -> Entry:
    choices = [
        choice_of((each[0], each[1], each[2] / 1000, "", tuple(map(_tenths, each[3:]))))
        for each in record[2:]
    ]
    return Entry(word, size, tuple(choices), TOKEN_KIND_WORD, tag, origin, None, record[1] / 10)
