"""A written form of numbers, and how it is read."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

Match = re.Match[str]

NUMBER = r"(?:[1-9]\d{0,2}(?:,\d{3}){1,5}(?!\d)|\d++)(?:\.\d++)?+"
"""A whole or decimal number, with or without thousands separators."""
DASH = "[-~〜–—]"
ENDS = r"(?!\d|[.,:/]\d)"
"""No more of the same number follows."""


class Senses(NamedTuple):
    """The readings of an ambiguous form. The scorers choose among them as among those of a word."""

    shape: str
    """The word that the scorers know every such number by."""
    readings: Mapping[str, tuple[str, float]]
    """By sense, likeliest first: what is said, and its prior."""


class Form(NamedTuple):
    name: str
    """`--explain` prints it."""
    example: str
    """The first number in it has this form."""
    pattern: str
    read: Callable[[Match], str | Senses | None]
    """What is said, in the notation of `numerals`. None passes the match on to the next form."""
    after: str = ""
    """A pattern that the text before the number must end with."""
    tag: str = "m"
