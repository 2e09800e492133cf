"""Numerals in Taiwanese.

They are built in a notation that keeps each character beside its syllable, "三sann1-十tsap8", with "-" inside a
word and a space between words. `to_choice` takes the two apart.
"""

import re

from siann.lattice.entry import Choice

LONGEST_QUANTITY = 16
"""Digits. A longer number has no name, and is read digit by digit."""

POINT = "點tiam2"
ZERO = "空khong3"
_LITERARY = "空khong3 一it4 二ji7 三sam1 四su3 五ngoo2 六liok8 七tshit4 八pat4 九kiu2".split()  # noqa: SIM905
_COLLOQUIAL = "零ling5 一it4 二ji7 三sann1 四si3 五goo7 六lak8 七tshit4 八peh4 九kau2".split()  # noqa: SIM905
_COUNTING = {"1": "一tsit8", "2": "兩nng7"}
_PLACES = ("", "十tsap8", "百pah4", "千tshing1")
_MYRIADS = ("", "萬ban7", "億ik4", "兆tiau7")
_HAN = re.compile(r"[^ -~]+")
_SYLLABLES = re.compile(r"[ -~]+")


def to_choice(spoken: str, prior: float = 1.0, sense: str = "") -> Choice:
    return Choice(_HAN.sub("", spoken), _SYLLABLES.sub("", spoken), prior, sense)


def digits(number: str) -> str:
    """Digit by digit, in words of two to four: 2024 is jī-khòng-jī-sù."""
    syllables = [_LITERARY[int(digit)] for digit in number]
    words = []
    while syllables:
        size = 3 if len(syllables) in (5, 6, 7, 9) else 4
        words.append("-".join(syllables[:size]))
        del syllables[:size]
    return " ".join(words)


def quantity(number: str) -> str:
    """A count of things: 2 is nn̄g, 202 is nn̄g-pah khòng-jī, and 2.5 is jī tiám ngóo."""
    whole, _, decimals = number.replace(",", "").partition(".")
    whole = whole.lstrip("0") or "0"
    if decimals:
        return f"{ordinal(whole)} {POINT} {digits(decimals)}"
    return _COUNTING.get(whole) or ordinal(whole)


def ordinal(number: str) -> str:
    """A place in an order, or a number as such: 1 is it and 2 is jī. From 3 on it is the same as a quantity."""
    whole = number.replace(",", "").lstrip("0")
    if "." in whole:
        return quantity(number)
    if len(whole) <= 1:
        return _COLLOQUIAL[int(whole or "0")]
    if len(whole) > LONGEST_QUANTITY:
        return digits(whole)
    words: list[str] = []
    gap = False
    for myriad in reversed(range((len(whole) + 3) // 4)):
        group = whole[: len(whole) - 4 * myriad][-4:].zfill(4)
        if group == "0000":
            gap = True
            continue
        named = _below_myriad(group.lstrip("0"), leading=not words, counts=myriad > 0)
        if words and (gap or group[0] == "0"):
            named = f"{ZERO}-{named}"
        words.append(f"{named}-{_MYRIADS[myriad]}" if myriad else named)
        gap = False
    return " ".join(words)


def _below_myriad(group: str, *, leading: bool, counts: bool) -> str:
    """One to four digits, the first not 0. `counts` when 萬 or 億 follows."""
    if len(group) == 1:
        return _COUNTING[group] if counts and leading and group in _COUNTING else _COLLOQUIAL[int(group)]
    spoken = ""
    for index, digit in enumerate(group):
        place = len(group) - index - 1
        if digit == "0":
            continue
        if index:
            spoken += f" {ZERO}-" if group[index - 1] == "0" else " " if place else "-"
        if place > 1:
            spoken += f"{_COUNTING.get(digit) or _COLLOQUIAL[int(digit)]}-{_PLACES[place]}"
        elif place:
            spoken += _PLACES[1] if digit == "1" else f"{_COLLOQUIAL[int(digit)]}-{_PLACES[1]}"
        else:
            spoken += _COLLOQUIAL[int(digit)]
    return spoken
