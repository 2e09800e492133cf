"""Numbers in Thai words. A form that can be said in several ways is a confusion set, known by its shape."""

import re
from collections.abc import Callable
from typing import NamedTuple

from siann.languages.tha import toolkit

_NUMBER_WORD = re.compile("ศูนย์|หนึ่ง|เอ็ด|สอง|ยี่|สาม|สี่|ห้า|หก|เจ็ด|แปด|เก้า|สิบ|ร้อย|พัน|หมื่น|แสน|ล้าน")
_MONTHS = "มกราคม กุมภาพันธ์ มีนาคม เมษายน พฤษภาคม มิถุนายน กรกฎาคม สิงหาคม กันยายน ตุลาคม พฤศจิกายน ธันวาคม"
_LONGEST_QUANTITY = 15


def digits(text: str) -> str:
    groups = re.findall("[0-9]+", text)
    return " ".join("-".join(toolkit.number_in_words(int(digit)) for digit in group) for group in groups)


def quantity(text: str) -> str:
    whole, _, decimals = text.replace(",", "").partition(".")
    if len(whole) > _LONGEST_QUANTITY:
        said = digits(whole)
    else:
        said = "-".join(_NUMBER_WORD.findall(toolkit.number_in_words(int(whole))))
    return f"{said} จุด {digits(decimals)}" if decimals else said


def _joined(link: str) -> Callable[[str], str]:
    return lambda text: f" {link} ".join(map(quantity, re.split("[-/:]", text)))


def _dotted(text: str) -> str:
    return " จุด ".join(map(quantity, text.split(".")))


def _time(text: str) -> str:
    parts = zip(re.findall("[0-9]+", text), ("นาฬิกา", "นาที", "วินาที"), strict=False)
    return " ".join(f"{quantity(n)} {unit}" for n, unit in parts if int(n) or unit == "นาฬิกา")


def _hours(text: str) -> str:
    return " ถึง ".join(map(_time, text.split("-")))


def _date(text: str) -> str:
    parts = re.split("[-/.]", text)
    day, month, *year = reversed(parts) if len(parts[0]) == 4 else parts
    return " ".join([quantity(day), _MONTHS.split()[int(month) - 1], *map(quantity, year)])


SENSES: dict[str, Callable[[str], str]] = {
    "quantity": quantity,
    "digits": digits,
    "time": _time,
    "hours": _hours,
    "date": _date,
    "dotted": _dotted,
    "fraction": _joined("ส่วน"),
    "address": _joined("ทับ"),
    "ratio": _joined("ต่อ"),
    "range": _joined("ถึง"),
}


class Form(NamedTuple):
    example: str
    pattern: str
    shape: str
    """The word that the scorers know it by."""
    priors: dict[str, float]


_AMOUNT = r"(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?"
_HOUR, _MINUTE = r"(?:[01]?\d|2[0-4])", r"[0-5]\d"
_CLOCK = rf"{_HOUR}[:.]{_MINUTE}"
_O_CLOCK = r" ?(?:น\.|นาฬิกา)"
_DAY, _MONTH = r"(?:0?[1-9]|[12]\d|3[01])", r"(?:0?[1-9]|1[0-2])"

FORMS = (
    Form("9.00-16.30 น.", rf"{_CLOCK} ?- ?{_CLOCK}{_O_CLOCK}", "<time>", {"hours": 1}),
    Form("9:00-16:30", rf"{_HOUR}:{_MINUTE}-{_HOUR}:{_MINUTE}", "<time>", {"hours": 1}),
    Form("18.45 น.", rf"{_CLOCK}(?:[:.]{_MINUTE})?{_O_CLOCK}", "<time>", {"time": 1}),
    Form("18:45:30", rf"{_HOUR}:{_MINUTE}:{_MINUTE}", "<time>", {"time": 1}),
    Form(
        "5/12/2567", rf"{_DAY}/{_MONTH}/(?:\d\d){{1,2}}|{_DAY}[-.]{_MONTH}[-.]\d{{4}}", "<date>", {"date": 1}
    ),
    Form("2024-12-05", rf"\d{{4}}-{_MONTH}-{_DAY}", "<date>", {"date": 1}),
    Form("02-123-4567", r"0\d*(?:-\d+)+|\d+(?:-\d+){2,}", "<code>", {"digits": 1}),
    Form("10.0.0.1", r"\d+(?:\.\d+){2,}", "<code>", {"dotted": 1}),
    Form("18:45", rf"{_HOUR}:{_MINUTE}", "<n:n>", {"time": 0.85, "ratio": 0.15}),
    Form("3:2", r"\d+(?::\d+)+", "<ratio>", {"ratio": 1}),
    Form("25/2", rf"{_DAY}/{_MONTH}", "<n/n>", {"fraction": 0.45, "address": 0.4, "date": 0.15}),
    Form("99/14", r"\d+/\d+", "<n/n>", {"address": 0.7, "fraction": 0.3}),
    Form("3-1", r"\d{1,3}-\d{1,3}(?![.,]\d)", "<n-n>", {"range": 0.75, "ratio": 0.25}),
    Form("1,000-2,500", rf"{_AMOUNT}-{_AMOUNT}", "<range>", {"range": 1}),
    Form("8.30", rf"{_HOUR}\.{_MINUTE}", "<n.n>", {"quantity": 0.7, "time": 0.3}),
    Form("0812345678", r"0\d+(?!\.\d)", "<code>", {"digits": 1}),
    Form("1669", r"\d{3,4}(?![.,]\d)", "<digits>", {"quantity": 0.9, "digits": 0.1}),
    Form("10400", r"\d{5,15}(?![.,]\d)", "<digits>", {"quantity": 0.5, "digits": 0.5}),
    Form("1,250.75", _AMOUNT, "<n>", {"quantity": 1}),
)
"""The first that matches applies."""
_FORM = re.compile("|".join(rf"((?:{form.pattern})(?!\d))" for form in FORMS), re.ASCII)


def form_at(text: str, start: int) -> tuple[Form, str]:
    """The form of the number whose first digit is at `start`, and its text."""
    found = _FORM.match(text, start)
    assert found and found.lastindex
    return FORMS[found.lastindex - 1], found[0]


_FITTING = {
    "quantity": _AMOUNT,
    "digits": r"[-+() ]*\d[-() \d]*",
    "date": rf"{_DAY}[-/.]{_MONTH}(?:[-/.](?:\d\d){{1,2}})?|\d{{4}}[-/.]{_MONTH}[-/.]{_DAY}",
    "time": rf"{_CLOCK}(?:[:.]{_MINUTE})?(?:{_O_CLOCK})?",
    "fraction": r"\d+/\d+",
    "address": r"\d+(?:/\d+)*",
}


def fits(text: str, sense: str) -> bool:
    """Whether `text` can be said in a sense that the caller asks for."""
    return bool(re.fullmatch(_FITTING[sense], text, re.ASCII))
