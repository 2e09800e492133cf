"""SSML's <say-as>: the caller names the form."""

import re
from collections.abc import Callable

from siann.errors import InputError
from siann.languages.nan.latin.reading import spell_out
from siann.languages.nan.numbers import amounts, calendar, codes
from siann.languages.nan.numbers.form import NUMBER
from siann.languages.nan.numbers.numerals import ordinal, quantity, to_choice
from siann.languages.nan.numbers.rules import read_number
from siann.lattice.entry import Choice, Entry
from siann.v1.token_pb2 import TOKEN_KIND_FOREIGN, TOKEN_KIND_NUMBER

_FIELDS = {"y": "year", "m": "month", "d": "day"}
_SHORT = re.compile(r"\d{1,4}(?:\D{1,3}\d{1,4}){0,2}\D?")


def _cardinal(text: str, format: str) -> str | None:
    match = re.fullmatch(f"(-?)({NUMBER})", text)
    return "負hu7 " * len(match[1]) + quantity(match[2]) if match else _by_form(text, format)


def _ordinal(text: str, format: str) -> str | None:
    match = re.fullmatch(r"第?(\d+)(?:st|nd|rd|th)?", text)
    return f"第te7-{ordinal(match[1])}" if match else None


def _digits(text: str, format: str) -> str | None:
    return codes.in_groups(text) if re.fullmatch(r"\+?[-\d ().,#]+", text) else None


def _date(text: str, format: str) -> str | None:
    if re.fullmatch(r"\d{8}", text) and format in ("", "ymd", "yyyymmdd"):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    numbers = re.findall(r"\d+", text) if _SHORT.fullmatch(text) else []
    order = "".join(dict.fromkeys(re.sub("[^a-z]", "", format)))
    if numbers and not order:
        year_first, year_last = len(numbers[0]) > 2, len(numbers[-1]) == 4
        order = (
            "ymd"[: len(numbers)]
            if year_first
            else ("d", "md", "mdy" if year_last else "ymd")[len(numbers) - 1]
        )
    if not numbers or len(order) != len(numbers) or not _FIELDS.keys() >= set(order):
        return None
    return calendar.date(**{_FIELDS[field]: number for field, number in zip(order, numbers, strict=True)})


def _time(text: str, format: str) -> str | None:
    if match := re.fullmatch(r"([01]?\d|2[0-4])(?::([0-5]?\d)(?::([0-5]\d))?)?", text):
        return calendar.time(match[1], match[2] or "00", match[3])
    return _by_form(text, format) if text.lower().endswith(("m", "m.")) else None


def _fraction(text: str, format: str) -> str | None:
    if match := re.fullmatch(r"(?:(\d+)[+ ])?(\d+)/(\d+)", text):
        return (f"{quantity(match[1])} 閣koh4 " if match[1] else "") + amounts.fraction(match[2], match[3])
    return None


def _score(text: str, format: str) -> str | None:
    return amounts.score(*re.findall(r"\d+", text)) if re.fullmatch(r"\d+(?: ?[-:比] ?\d+)+", text) else None


def _by_form(text: str, format: str) -> str | None:
    """As it would be read in a text, if all of it is numbers, signs and units. A bare number is a quantity."""
    words, done = [], 0
    while done < len(text):
        if not (entries := read_number(text, done)):
            return None
        for entry in entries:
            done += entry.size
            for choice in sorted(entry.choices, key=lambda choice: choice.sense != "quantity")[:1]:
                words.append(choice.han + choice.reading)
    return " ".join(words)


# By `interpret-as`: the reader, and an example of its text.
_KINDS: dict[str, tuple[Callable[[str, str], str | None], str]] = {
    "cardinal": (_cardinal, "2024"),
    "number": (_cardinal, "2024"),
    "ordinal": (_ordinal, "2"),
    "digits": (_digits, "2024"),
    "telephone": (_digits, "02-2345-6789"),
    "date": (_date, "2024-05-01"),
    "time": (_time, "18:30"),
    "fraction": (_fraction, "3/4"),
    "score": (_score, "3:2"),
    "currency": (_by_form, "NT$120"),
    "unit": (_by_form, "5kg"),
}
_SPELLING = ("characters", "spell-out", "verbatim")


def read_as(text: str, interpret_as: str, format: str) -> Entry:
    kind, content = interpret_as.lower(), " ".join(text.split())
    if kind in _SPELLING:
        if not (reading := spell_out(content)) or any(
            sign.isalnum() and not spell_out(sign) for sign in content
        ):
            raise InputError(f"Bad SSML: <say-as> spells letters, digits and signs, not {content[:40]!r}.")
        return Entry(text, len(text), (Choice(reading),), TOKEN_KIND_FOREIGN, "eng", "rule:say-as")
    if kind not in _KINDS:
        choices = ", ".join([*_KINDS, *_SPELLING])
        raise InputError(f"Bad SSML: unknown interpret-as {interpret_as[:40]!r}. Choose from {choices}.")
    read, example = _KINDS[kind]
    if not (spoken := read(content, format.lower())):
        raise InputError(
            f"Bad SSML: <say-as> cannot read {content[:40]!r} as {kind}. Write it like {example}."
        )
    tag = "t" if kind in ("date", "time") else "m"
    return Entry(text, len(text), (to_choice(spoken),), TOKEN_KIND_NUMBER, tag, "rule:say-as")
