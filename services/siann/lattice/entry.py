"""What a language plug-in says about one word of a text."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from siann.v1.token_pb2 import TOKEN_KIND_SPACE, TOKEN_KIND_WORD, TokenKind

Rows = tuple[bytes, bytes, bytes, bytes]
"""An entry's share of a `Lattice`: its word row, candidate rows, word fields and candidate fields."""

BOUND = "+"
"""Ends the `word` of a character that is read as a part of an unknown word, not as a word of its own."""


class Choice(NamedTuple):
    """One candidate reading."""

    reading: str
    han: str = ""
    prior: float = 1.0
    """Its share of the word's occurrences."""
    sense: str = ""
    """The class that the scorers learn, when that is not the reading itself: "date" or "fraction" for 3/4."""
    traits: tuple[float, ...] = ()
    """Up to `rows.TRAITS` figures whose meaning the language sets. The collocation model weighs them."""


choice_of: Callable[[tuple[str, str, float, str, tuple[float, ...]]], Choice] = partial(tuple.__new__, Choice)
"""A `Choice` from all five of its fields, in half the time of its constructor."""


class Vote(NamedTuple):
    """A named rule's preference. `--explain` prints the name."""

    rule: str
    choice: int
    weight: float = 20.0
    """Added to the choice's log-odds. The default settles the matter, short of a label."""


@dataclass(slots=True)
class Entry:
    """A word in a text. Treat it as frozen, as lexicons share entries; `dataclasses.replace` makes a variant."""

    word: str
    """What the scorers know it by: a normalised word, or the shape of a number such as "<n/n>"."""
    size: int
    """How many characters of the normalised text it covers."""
    choices: tuple[Choice, ...] = ()
    """Likeliest first. Empty for what is not spoken."""
    kind: "TokenKind.ValueType" = TOKEN_KIND_WORD
    tag: str = "x"
    origin: str = "lexicon"
    """The token's `decided_by` when there is only one choice."""
    vote: Vote | None = None
    style: float = 0.0
    """How strongly the word marks its text as formal (positive) or everyday (negative), in log-odds."""
    rows: Rows | None = field(default=None, init=False, repr=False, compare=False)
    """Kept once it has been packed."""


LINE_END = Entry("\n", 1, kind=TOKEN_KIND_SPACE)
BLANK_LINE = Entry("\n\n", 1, kind=TOKEN_KIND_SPACE)
