"""Phrases: what is said in one breath. A clause is one phrase, or several if it is long."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from siann.languages.nan.tones import find_clauses
from siann.v1.token_pb2 import Token
from siann.v1.utterance_pb2 import Utterance

BREATH = " "
"""The closing of a phrase that no punctuation ends."""

_SENTENCE_ENDS = ".?!"
_MID_SENTENCE = re.compile(r"[\w,，、;；:：] *\Z")
_LONGEST = 16
_SHORTEST = 5
# How good a place for a breath each kind of group end is, in syllables of distance from the ideal length.
_PREFERENCE = {
    "citation:before-conjunction": 4,
    "citation:before-link": 3,
    "citation:postposition": 3,
    "citation:time-word": 2,
    "citation:noun": 2,
    "citation:name": -3,
    "citation:long-number": -6,
    "citation:before-e": -9,
}
_INSIDE_GROUP = -20


class Phrase(NamedTuple):
    tokens: list[Token]
    closing: str
    """The plain mark that ends it, or `BREATH`."""
    opens_sentence: bool


def find_phrases(utterance: Utterance) -> Iterator[Phrase]:
    """The tokens must have their `syllables`."""
    opens = not _MID_SENTENCE.search(utterance.part.before)
    for tokens, closing in find_clauses(utterance):
        start = 0
        for end in _breaths(tokens):
            yield Phrase(tokens[start:end], BREATH, opens)
            start, opens = end, False
        yield Phrase(tokens[start:], closing, opens)
        opens = closing in _SENTENCE_ENDS


def _breaths(tokens: list[Token]) -> Iterator[int]:
    """The index of each token that a breath comes before."""
    edges = [0, *accumulate(len(token.syllables) for token in tokens)]
    start = 0
    while (left := edges[-1] - edges[start]) > _LONGEST:
        ideal = edges[start] + min(left / 2, _LONGEST * 0.75)
        places = [
            (_fitness(tokens[at - 1], tokens[at]) - abs(edges[at] - ideal), at)
            for at in range(start + 1, min(start + 2 * _LONGEST, len(tokens)))
            if edges[start] + _SHORTEST <= edges[at] <= edges[-1] - _SHORTEST
        ]
        if not places or (max(places)[0] <= _INSIDE_GROUP and left < 2 * _LONGEST):
            return
        start = max(places)[1]
        yield start


def _fitness(before: Token, after: Token) -> int:
    last = before.syllables[-1]
    if after.syllables[0].neutral or not (last.group_end or last.neutral):
        return _INSIDE_GROUP
    return _PREFERENCE.get(last.rule, 0)
