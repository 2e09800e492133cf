"""Words in text that is already Taiwanese: Han characters, Tâi-lô and POJ, in any mixture."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from siann.errors import ModelError
from siann.languages.nan import words
from siann.languages.nan.romanisation import parse_syllable
from siann.lattice.entry import Choice, Entry
from siann.snapshots.snapshot import Snapshot
from siann.storage.dictionary import PackedDictionary
from siann.text.scanning import HAN
from siann.text.scripts import to_traditional, unify_variants
from siann.v1.token_pb2 import TOKEN_KIND_PUNCTUATION, TOKEN_KIND_WORD

LONGEST_WORD = 6
"""In characters."""
WORDS = "taiwanese/words"
"""Han -> reading, tag, the negative log of its frequency, and its other readings by context."""
TAGS = "taiwanese/tags"
"""Reading -> tag, for all but nouns."""

_LETTER = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿⁿᴺ\u0300-\u036f"
_OLD_DOT = "(?<=[oòóôōŏǒ\u030d])·"
_LATIN_WORD = re.compile(
    rf"(?:(?<!-)--)?[{_LETTER}](?:[{_LETTER}0-9]|{_OLD_DOT}|--?(?=[{_LETTER}]))*|(?<![-\s])--(?=[{HAN}])"
)
_PIECE = re.compile(r"(-*)([^-0-9]+[0-9]*)")
_HAN = re.compile(f"[{HAN}]")
_NEUTRAL_MARK = Entry("--", 2, kind=TOKEN_KIND_PUNCTUATION)
_LONGEST_NEUTRAL = 3
_UNKNOWN_COST = 20.0


class _Lexicon:
    def __init__(self, snapshot: Snapshot) -> None:
        if not snapshot.section("taiwanese"):
            raise ModelError(
                f"Snapshot {snapshot.version} has no lexicon for Taiwanese text. Train it again."
            )
        self.words = PackedDictionary(snapshot.arrays, WORDS)
        self.tags = PackedDictionary(snapshot.arrays, TAGS)


def find_romanised(text: str) -> Iterator[tuple[int, int, Entry]]:
    """The start, end and entry of each word in Tâi-lô or POJ, and of each "--" before a Han character."""
    for found in _LATIN_WORD.finditer(text):
        start, end = found.span()
        if found[0] == "--":
            yield start, end, _NEUTRAL_MARK
        elif not _is_lettering(text, start, end):
            for offset, entry in _read_romanised(found[0]):
                yield start + offset, start + offset + entry.size, entry


def cut(run: str, snapshot: Snapshot) -> list[Entry]:
    """The likeliest words in a run of Han characters."""
    lexicon = snapshot.view(_Lexicon).words
    written = "".join(sign if lexicon.get(sign) else to_traditional(sign) for sign in run)
    run = unify_variants(written)
    costs, sizes = [0.0] * (len(run) + 1), [1] * len(run)
    for start in reversed(range(len(run))):
        costs[start] = _UNKNOWN_COST + costs[start + 1]
        for end in range(start + 1, min(start + LONGEST_WORD, len(run)) + 1):
            if (known := lexicon.get(run[start:end])) and known[2] + costs[end] < costs[start]:
                costs[start], sizes[start] = known[2] + costs[end], end - start
    entries: list[Entry] = []
    start = 0
    while start < len(run):
        end = start + sizes[start]
        word, han = run[start:end], written[start:end]
        if known := lexicon.get(word):
            reading, part, _, exceptions = known
            if exceptions:
                cued = [exceptions[cue] for cue in name_contexts(run, start, end) if cue in exceptions]
                reading = max(cued)[1] if cued else reading
            entries.append(Entry(word, len(word), (Choice(reading, han),), tag=part))
        else:
            entries += [_untranslated(rare, han) for rare in words.cut(word, snapshot)]
        start = end
    return entries


def name_contexts(text: str, start: int, end: int) -> tuple[str, str]:
    """The Han characters around a word, as "好_" and "_是". At the edge of a run there is none: "^_", "_$"."""
    before = text[start - 1] if start and _HAN.match(text, start - 1) else "^"
    return f"{before}_", f"_{text[end] if _HAN.match(text, end) else '$'}"


def _untranslated(entry: Entry, han: str) -> Entry:
    """A character that only the Mandarin lexicon has, with its likeliest reading."""
    readings = [choice.reading for choice in entry.choices if choice.reading]
    return replace(entry, choices=tuple(Choice(reading, han) for reading in readings[:1]), vote=None)


def tag(entries: Sequence[Entry], snapshot: Snapshot) -> list[Entry]:
    """Give romanised words their parts of speech, and join what hyphens link across scripts: 毋-thang, 好--啊."""
    tags = snapshot.view(_Lexicon).tags
    joined: list[Entry] = []
    for entry in entries:
        if len(joined) > 1 and _is_linked(joined[-2], joined[-1], entry):
            link, first = joined.pop(), joined.pop()
            reading = first.choices[0].reading + link.word + entry.choices[0].reading.lstrip("-")
            size = first.size + link.size + entry.size
            entry = Entry(reading, size, (Choice(reading),), origin="written")
        if entry.origin == "written":
            full = entry.choices[0].reading.lstrip("-").partition("--")[0]
            entry = replace(entry, tag=tags.get(full) or _guess_tag(full, tags))
        joined.append(entry)
    return joined


def _is_lettering(text: str, start: int, end: int) -> bool:
    """Letters that only happen to spell a syllable: the unit in 100m, the capitals in SIM卡."""
    word = text[start:end]
    if not word.isascii():
        return False
    if text[start - 1 : start].isdigit():
        return word.isalpha()
    beside = text[max(start - 2, 0) : start].rstrip()[-1:] + text[end : end + 2].lstrip()[:1]
    return word.isupper() and word != "I" and bool(_HAN.search(beside))


@lru_cache(maxsize=16384)
def _read_romanised(word: str) -> tuple[tuple[int, Entry], ...]:
    """The whole word if it is all syllables; else, as in iPhone-á, the stretches that have tone marks."""
    pieces = [(piece, parse_syllable(piece[2])) for piece in _PIECE.finditer(word)]
    stretches = []
    for legal, group in groupby(pieces, key=lambda pair: pair[1] is not None):
        stretch = list(group)
        start, end = stretch[0][0].start(), stretch[-1][0].end()
        if legal and (len(stretch) == len(pieces) or not word[start:end].isascii()):
            reading = "".join(f"{piece[1] or '-'}{syllable}" for piece, syllable in stretch)
            reading = reading if reading.startswith("--") else reading[1:]
            stretches.append((start, Entry(reading, end - start, (Choice(reading),), origin="written")))
    return tuple(stretches)


def _is_linked(first: Entry, link: Entry, second: Entry) -> bool:
    if link.word not in ("-", "--") or not all(
        e.kind == TOKEN_KIND_WORD and e.choices for e in (first, second)
    ):
        return False
    if link.word == "--":
        return second.size <= _LONGEST_NEUTRAL
    return "written" in (first.origin, second.origin) and first.size < LONGEST_WORD * 10


def _guess_tag(reading: str, tags: PackedDictionary) -> str:
    """A word that the lexicon lacks is a noun, unless it is a verb and its complement: phah-phuà."""
    first, _, rest = reading.partition("-")
    return "v" if rest and tags.get(first) == "v" and tags.get(rest) in ("v", "a") else "n"
