"""Entries packed into a `Lattice`: fixed-size rows of hashes and figures that numpy reads with no parsing."""

import struct
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from xxhash import xxh3_64_intdigest

from siann.lattice import wire
from siann.lattice.entry import BOUND, Choice, Entry, Rows, Vote, choice_of
from siann.v1.lattice_pb2 import Lattice
from siann.v1.token_pb2 import TOKEN_KIND_MARKUP, TOKEN_KIND_PUNCTUATION, TOKEN_KIND_SKIPPED, TOKEN_KIND_SPACE

LAYOUT = 2
TRAITS = 12

# What a word is to the scorers.
WORD, PUNCTUATION, LINE_END, BLANK_LINE, INVISIBLE = range(5)

WORD_ROW = np.dtype(
    [
        ("id", "<u8"),
        ("tag", "<u4"),
        ("first", "<u4"),  # the code points at its two ends; `second` and `penult` are 0 for one character
        ("second", "<u4"),
        ("penult", "<u4"),
        ("last", "<u4"),
        ("style", "<f4"),
        ("fields", "<u4"),  # its bytes in `Lattice.word_fields`
        ("choices", "<u2"),
        ("size", "u1"),
        ("kind", "u1"),
        ("role", "u1"),
        ("bound", "?"),
    ]
)
CANDIDATE_ROW = np.dtype(
    [
        ("sense", "<u2"),
        ("head", "<u4"),  # the hashes of its first and last syllables; 0 for an empty reading
        ("tail", "<u4"),
        ("prior", "<f4"),
        ("fields", "<u4"),
        ("traits", "<f2", (TRAITS,)),
    ]
)
_WORD = struct.Struct("<Q5IfIH3B?")
_TRAIT_FORMATS = [f"{given}e{2 * (TRAITS - given)}x" for given in range(TRAITS + 1)]
_CANDIDATES = [struct.Struct(f"<HIIfI{traits}").pack for traits in _TRAIT_FORMATS]
_TRAITS = [struct.Struct(f"<{traits}").pack for traits in _TRAIT_FORMATS]
_BEFORE_TRAITS = struct.calcsize("<HIIfI")
_LINE_ROLES = {"\n": LINE_END, "\n\n": BLANK_LINE}
_ROLES = {TOKEN_KIND_PUNCTUATION: PUNCTUATION, TOKEN_KIND_MARKUP: INVISIBLE, TOKEN_KIND_SKIPPED: INVISIBLE}


def word_id(word: str) -> int:
    return xxh3_64_intdigest(word.encode("utf-8", "surrogatepass"))


@lru_cache(maxsize=8192)
def short_id(text: str) -> int:
    """The hash of a tag or a syllable."""
    return word_id(text) >> 32


def sense_id(word: str, choice: Choice) -> int:
    """Tells a word's choices apart. Hyphens and neutral-tone marks make no difference."""
    return _sense_id(word, choice.sense, choice.reading.replace("-", " ").split())


def _sense_id(word: str, sense: str, syllables: Sequence[str]) -> int:
    return word_id(f"{word}\t{sense or ' '.join(syllables)}") >> 48


def rows_of(entry: Entry) -> Rows:
    """Pack an entry, and keep the result with it."""
    word, choices, kind = entry.word, entry.choices, entry.kind
    bound = len(word) > 1 and word[-1] == BOUND
    text = (word[:-1] if bound else word) or " "
    second, penult = (ord(text[1]), ord(text[-2])) if len(text) > 1 else (0, 0)
    role = _LINE_ROLES.get(word, INVISIBLE) if kind == TOKEN_KIND_SPACE else _ROLES.get(kind, WORD)
    fields = wire.word_fields(word, kind, entry.tag, entry.origin if choices else "")
    row = _WORD.pack(
        word_id(word), short_id(entry.tag), ord(text[0]), second, penult, ord(text[-1]), entry.style,
        len(fields), len(choices), min(len(text), 255), kind, role, bound,
    )  # fmt: skip
    candidates = readings = b""
    for reading, han, prior, sense, traits in choices:
        syllables = reading.replace("-", " ").split()
        head, tail = (short_id(syllables[0]), short_id(syllables[-1])) if syllables else (0, 0)
        own = wire.reading_fields(reading, han)
        readings += own
        candidates += _CANDIDATES[len(traits)](
            _sense_id(word, sense, syllables), head, tail, prior, len(own), *traits
        )
    entry.rows = row, candidates, fields, readings
    return entry.rows


def in_context(entry: Entry, *, vote: Vote | None, traits: Sequence[tuple[float, ...]] = ()) -> Entry:
    """One occurrence of a shared entry, with a vote and with new traits for its choices. It reuses the rows."""
    choices, rows = entry.choices, entry.rows or rows_of(entry)
    if traits:
        changed, candidates, old = [], b"", rows[1]
        for (reading, han, prior, sense, _), own in zip(choices, traits, strict=True):
            changed.append(choice_of((reading, han, prior, sense, own)))
            candidates += old[len(candidates) : len(candidates) + _BEFORE_TRAITS] + _TRAITS[len(own)](*own)
        choices, rows = tuple(changed), (rows[0], candidates, rows[2], rows[3])
    variant = Entry(entry.word, entry.size, choices, entry.kind, entry.tag, entry.origin, vote, entry.style)
    variant.rows = rows
    return variant


def pack(
    lattice: Lattice, entries: Sequence[Entry], *, edges: ArrayLike, before: int = 0, after: int = 0
) -> None:
    """Fill `lattice`. `edges` holds the start of each entry that is not context, then the end of the last."""
    lattice.Clear()
    lattice.layout, lattice.before, lattice.after = LAYOUT, before, after
    lattice.edges = np.asarray(edges, "<u4").tobytes()
    pieces: list[bytes] = []
    for index, entry in enumerate(entries):
        pieces += entry.rows or rows_of(entry)
        if vote := entry.vote:
            lattice.rulings.add(word=index, candidate=vote.choice, name=vote.rule, weight=vote.weight)
    lattice.word_rows, lattice.candidate_rows, lattice.word_fields, lattice.candidate_fields = (
        b"".join(pieces[column::4]) for column in range(4)
    )
