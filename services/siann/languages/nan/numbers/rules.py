"""Reads a number or a sign by the first form that fits it."""

import re
from collections.abc import Iterator
from functools import cache

from siann.languages.nan.numbers import ambiguous, amounts, calendar, codes, symbols
from siann.languages.nan.numbers.cues import find_cue
from siann.languages.nan.numbers.form import Form, Match, Senses
from siann.languages.nan.numbers.measures import MEASURE_WORD, MEASURE_WORDS, UNIT, UNITS
from siann.languages.nan.numbers.numerals import to_choice
from siann.lattice.entry import Entry
from siann.v1.token_pb2 import TOKEN_KIND_NUMBER, TOKEN_KIND_SPACE

FORMS = (*calendar.FORMS, *codes.FORMS, *amounts.FORMS, *ambiguous.FORMS, *amounts.LAST_FORMS, *symbols.FORMS)

_LOOK_BACK = 12
_SPACE = Entry(" ", 1, kind=TOKEN_KIND_SPACE)
# The scorers learn from text that spells its numbers out, so a number is known to them by that spelling.
_MANDARIN = str.maketrans("空外箍", "零多元")


def read_number(text: str, start: int) -> list[Entry]:
    """The number or sign at `start`, with its measure word or unit. Nothing if there is none."""
    before = text[max(start - _LOOK_BACK, 0) : start]
    for form in FORMS:
        if form.after and not _compile(f"(?:{form.after}) ?\\Z").search(before):
            continue
        if (match := _compile(form.pattern).match(text, start)) and (spoken := form.read(match)):
            entry = _entry(form, spoken, match)
            return [entry, *_measure(text, match.end())] if form.tag == "m" else [entry]
    return []


@cache
def _compile(pattern: str) -> re.Pattern[str]:
    """On first use: compiling every form takes longer than reading a sentence."""
    return re.compile(pattern)


def _entry(form: Form, spoken: str | Senses, match: Match) -> Entry:
    size = len(match[0])
    if isinstance(spoken, Senses):
        choices = tuple(to_choice(said, prior, sense) for sense, (said, prior) in spoken.readings.items())
        vote = find_cue(match.string, *match.span(), list(spoken.readings))
        return Entry(spoken.shape, size, choices, TOKEN_KIND_NUMBER, form.tag, vote=vote)
    choice = to_choice(spoken)
    return Entry(
        choice.han.translate(_MANDARIN), size, (choice,), TOKEN_KIND_NUMBER, form.tag, f"rule:{form.name}"
    )


def _measure(text: str, start: int) -> Iterator[Entry]:
    match = _compile(f"( ?)({MEASURE_WORD}|{UNIT})").match(text, start)
    if match and (spoken := MEASURE_WORDS.get(match[2]) or UNITS.get(match[2])):
        if match[1]:
            yield _SPACE
        yield Entry(match[2], len(match[2]), (to_choice(spoken),), tag="q", origin="rule:measure-word")
