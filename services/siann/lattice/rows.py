"""Entries packed into a `Lattice`: fixed-size rows of hashes and figures that numpy reads with no parsing."""

import re
import struct
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from xxhash import xxh3_64_intdigest

from siann.lattice.entry import BOUND, Choice, Entry
from siann.v1.lattice_pb2 import Lattice
from siann.v1.token_pb2 import TOKEN_KIND_MARKUP, TOKEN_KIND_PUNCTUATION, TOKEN_KIND_SKIPPED, TOKEN_KIND_SPACE

LAYOUT = 1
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
        ("traits", "<f2", (TRAITS,)),
    ]
)
_WORD = struct.Struct("<Q5IfH3B?")
_CANDIDATE = struct.Struct(f"<HIIf{TRAITS}e")
_SYLLABLE = re.compile(r"[^- ]+")
_LINE_ROLES = {"\n": LINE_END, "\n\n": BLANK_LINE}


def word_id(word: str) -> int:
    return xxh3_64_intdigest(word.encode("utf-8", "surrogatepass"))


@lru_cache(maxsize=8192)
def short_id(text: str) -> int:
    """The hash of a tag or a syllable."""
    return word_id(text) >> 32


def sense_id(word: str, choice: Choice) -> int:
    """Tells a word's choices apart. Hyphens and neutral-tone marks make no difference."""
    return word_id(f"{word}\t{choice.sense or ' '.join(_SYLLABLE.findall(choice.reading))}") >> 48


def _role(entry: Entry) -> int:
    if entry.kind == TOKEN_KIND_SPACE:
        return _LINE_ROLES.get(entry.word, INVISIBLE)
    if entry.kind in (TOKEN_KIND_MARKUP, TOKEN_KIND_SKIPPED):
        return INVISIBLE
    return PUNCTUATION if entry.kind == TOKEN_KIND_PUNCTUATION else WORD


def _candidate_row(word: str, choice: Choice) -> bytes:
    syllables = _SYLLABLE.findall(choice.reading)
    head, tail = (short_id(syllables[0]), short_id(syllables[-1])) if syllables else (0, 0)
    padding = (0.0,) * (TRAITS - len(choice.traits))
    return _CANDIDATE.pack(sense_id(word, choice), head, tail, choice.prior, *choice.traits, *padding)


def _rows(entry: Entry) -> tuple[bytes, bytes, bytes]:
    bound = len(entry.word) > 1 and entry.word.endswith(BOUND)
    text = (entry.word[:-1] if bound else entry.word) or " "
    second, penult = (ord(text[1]), ord(text[-2])) if len(text) > 1 else (0, 0)
    row = _WORD.pack(
        *(word_id(entry.word), short_id(entry.tag), ord(text[0]), second, penult, ord(text[-1]), entry.style),
        *(len(entry.choices), min(len(text), 255), entry.kind, _role(entry), bound),
    )
    strings = Lattice(
        words=[entry.word],
        tags=[entry.tag],
        origins=[entry.origin],
        readings=[choice.reading for choice in entry.choices],
        hans=[choice.han for choice in entry.choices],
    )
    candidates = b"".join([_candidate_row(entry.word, choice) for choice in entry.choices])
    entry.rows = row, candidates, strings.SerializeToString()
    return entry.rows


def pack(
    lattice: Lattice, entries: Sequence[Entry], *, edges: ArrayLike, before: int = 0, after: int = 0
) -> None:
    """Fill `lattice`. `edges` holds the start of each entry that is not context, then the end of the last."""
    rows = [entry.rows or _rows(entry) for entry in entries]
    # Serialised messages, end to end, parse as one whose repeated fields are joined.
    lattice.ParseFromString(b"".join([row[2] for row in rows]))
    lattice.layout, lattice.before, lattice.after = LAYOUT, before, after
    lattice.edges = np.asarray(edges, "<u4").tobytes()
    lattice.word_rows = b"".join([row[0] for row in rows])
    lattice.candidate_rows = b"".join([row[1] for row in rows])
    for index, entry in enumerate(entries):
        if vote := entry.vote:
            lattice.rulings.add(word=index, candidate=vote.choice, name=vote.rule, weight=vote.weight)
