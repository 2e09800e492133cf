"""The bilingual lexicon: Mandarin words with their Taiwanese readings, and characters for the words it lacks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from siann.languages.nan.atoms import NAME_TAGS, NUMERAL, Atom, cut_atoms
from siann.lattice.entry import BOUND, Choice, Entry
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED

Record = Sequence[Any]
"""Whether it may join several of jieba's words, its style, then for each reading: the reading, its Han, its
prior in thousandths and its traits in tenths."""

SURNAME, NAME = "surname", "name"
"""After `BOUND`, these end the key of a character's record for that use."""
LONGEST_PHRASE = 4
"""In jieba's words."""

_LONGEST_PART = 4
_FOREIGN_TAGS = ("ns", "nrt", "nz")
_KEPT = 100_000


class Lexicon:
    def __init__(self, shard: Callable[[str], Mapping[str, Record]], simplified: Mapping[int, int]) -> None:
        """`shard` gives at least the records of the words that start with a character."""
        self._shard, self._simplified = shard, simplified
        self._entries: dict[Atom, tuple[Entry, ...]] = {}
        self._openings: dict[str, dict[str, bool]] = {}

    def cut(self, run: str) -> list[Entry]:
        """jieba's words, joined where the lexicon has a phrase, and split where it lacks the word."""
        if len(self._entries) > _KEPT:
            self._entries = {}
        entries: list[Entry] = []
        for atom in self._join(cut_atoms(run, self._simplified)):
            if (found := self._entries.get(atom)) is None:
                found = self._entries[atom] = self._read(*atom)
            entries += found
        return entries

    def _find(self, word: str) -> Record | None:
        return self._shard(word[0]).get(word)

    def _join(self, atoms: list[Atom]) -> Iterator[Atom]:
        start, count = 0, len(atoms)
        while start < count:
            atom = atoms[start]
            phrase, following = atom[0], start + 1
            openings = self._openings.get(phrase[0]) or self._list_openings(phrase[0])
            if phrase in openings and atom[1] != NUMERAL:
                for end in range(following, min(start + LONGEST_PHRASE, count)):
                    phrase += atoms[end][0]
                    if phrase not in openings or atoms[end][1] == NUMERAL:
                        break
                    if openings[phrase]:
                        atom, following = (phrase, _phrase_tag(atoms[start : end + 1])), end + 1
            yield atom
            start = following

    def _list_openings(self, character: str) -> dict[str, bool]:
        """Every start of a phrase that opens with the character, and whether it is a whole phrase."""
        phrases = [
            word for word, record in self._shard(character).items() if record[0] and word[0] == character
        ]
        starts = {phrase[:end]: False for phrase in phrases for end in range(1, len(phrase))}
        self._openings[character] = openings = {"": False} | starts | dict.fromkeys(phrases, True)
        return openings

    def _read(self, word: str, tag: str) -> tuple[Entry, ...]:
        if tag == NUMERAL:
            return (self._character(word, "m", ""),)
        if record := self._find(word):
            return (_entry(word, len(word), record, tag, "lexicon"),)
        parts = split_word(word, tag, lambda part: self._find(part) is not None)
        return tuple(
            self._character(part, tag, use) if len(part) == 1 else self._read(part, tag)[0]
            for part, use in parts
        )

    def _character(self, character: str, tag: str, use: str) -> Entry:
        key = character + BOUND
        if record := self._find(key + use) or self._find(key):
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
    choices = tuple(
        Choice(reading, han, prior / 1000, "", tuple([trait / 10 for trait in traits]))
        for reading, han, prior, *traits in record[2:]
    )
    return Entry(word, size, choices, tag=tag, origin=origin, style=record[1] / 10)
