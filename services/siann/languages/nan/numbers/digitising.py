"""Han numerals turned back into digits, as news writes them. A corpus that spells its numbers out then has cases."""

import re
from typing import NamedTuple

from siann.languages.nan.numbers.measures import MEASURE_WORD
from siann.languages.nan.numbers.numerals import ordinal, to_choice
from siann.text.normalisation import normalise
from siann.text.scripts import unify_zeros

_DIGITS = str.maketrans("零一二兩三四五六七八九", "01223456789")
_PLAIN = "[零一二三四五六七八九]"
_PLACES = {"十": 10, "百": 100, "千": 1000}
_NUMERAL = re.compile(f"([零一二兩三四五六七八九十百千萬億]+)(?:[點.]({_PLAIN}++)(?![十百千分]))?")
_COUNTED = re.compile(f"{MEASURE_WORD}|[月日]")
_WORDS = re.compile("一一(?![零一二三四五六七八九])|十字|十分(?!鐘|之)|(?<=[如朝復])一日")
_ROUGH_BEFORE = tuple("數幾好上多餘")


class Number(NamedTuple):
    start: int
    end: int
    """In the digitised text."""
    sense: str
    """Either "digits", if it was spelled digit by digit, or "quantity"."""


def digitise(line: str) -> tuple[str, list[Number]]:
    """The line with digits, and where they are. Rough numbers (三四十, 數百) and numerals in words stay."""
    line, text, numbers, done = unify_zeros(normalise(line).text), "", [], 0
    for match in _NUMERAL.finditer(line):
        if written := _in_digits(match):
            text += line[done : match.start()]
            numbers.append(Number(len(text), len(text) + len(written[0]), written[1]))
            text, done = text + written[0], match.end()
    return text + line[done:], numbers


def _in_digits(match: re.Match[str]) -> tuple[str, str] | None:
    whole, decimals, before = match[1], match[2], match.string[: match.start()]
    rough = before.endswith(_ROUGH_BEFORE) and whole[0] in "十百千萬億"
    if rough or _WORDS.match(match.string, match.start()):
        return None
    if len(whole) == 1 and not decimals and not before.endswith(("第", "分之")):
        # 一 is an article as often as a number, and a lone numeral is as often a part of a word.
        dated = match.string.startswith(("月", "日"), match.end())
        if not _COUNTED.match(match.string, match.end()) or (whole == "一" and not dated):
            return None
    if len(whole) > 1 and re.fullmatch(f"{_PLAIN}+", whole) and not decimals:
        digits = whole.translate(_DIGITS)
        return None if len(digits) == 2 and int(digits[0]) < int(digits[1]) else (digits, "digits")
    groups = [_value(piece) if at % 2 == 0 else piece for at, piece in enumerate(re.split("([萬億])", whole))]
    if None in groups or not groups[0] or (decimals and len(groups) > 1):
        return None
    return "".join(map(str, groups)) + (f".{decimals.translate(_DIGITS)}" if decimals else ""), "quantity"


def _value(numeral: str) -> str | None:
    """A number below ten thousand, if it is spelled in full."""
    if not numeral:
        return ""
    total = 0
    for digit, place in re.findall(r"(\d?)([十百千]?)", numeral.replace("零", "").translate(_DIGITS)):
        if digit or place:
            total += int(digit or 1) * _PLACES.get(place, 1)
    spelled = to_choice(ordinal(str(total))).han
    return str(total) if total < 10_000 and _loosely(spelled) == _loosely(numeral) else None


def _loosely(numeral: str) -> str:
    return numeral.replace("空", "零").translate(_DIGITS).replace("1十", "十").lstrip("0")
