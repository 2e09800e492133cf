"""Dates and times."""

from siann.languages.nan.numbers.form import DASH, ENDS, Form, Match, Senses
from siann.languages.nan.numbers.measures import MEASURE_WORD
from siann.languages.nan.numbers.numerals import ZERO, digits, ordinal, quantity

_MONTH = "(0?[1-9]|1[0-2])"
_DAY = r"(0?[1-9]|[12]\d|3[01])"
_YEAR = r"(1\d{3}|20\d\d)"
_HOUR = r"([01]?\d|2[0-4])"
_SIXTY = r"([0-5]\d)"
_LONGEST_MONTHS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_HALVES = {"a": "頂ting2-晡poo1", "p": "下e7-晡poo1"}


def date(year: str = "", month: str = "", day: str = "") -> str | None:
    """None if there is no such day. A year of four digits is Western, and a shorter one is the Republic's."""
    if (month and not 1 <= int(month) <= 12) or (
        day and not 1 <= int(day) <= _LONGEST_MONTHS[int(month or 1) - 1]
    ):
        return None
    words = [
        year and f"{digits(year) if len(year) == 4 else ordinal(year)} 年ni5",
        month and f"{ordinal(month)}-月gueh8",
        day and f"{ordinal(day)}-號ho7",
    ]
    return " ".join(filter(None, words))


def time(hour: str, minute: str = "00", second: str | None = None) -> str:
    spoken = f"{quantity(hour) if int(hour) else ZERO} 點tiam2"
    minutes = f"{ZERO} {ordinal(minute)}" if 0 < int(minute) < 10 else ordinal(minute)
    if second and int(second):
        return f"{spoken} {minutes} 分hun1 {quantity(second)} 秒bio2"
    if int(minute) in (0, 30):
        return spoken + "-半puann3" * bool(int(minute))
    return f"{spoken} {minutes}" + " 分hun1" * (int(minute) >= 10)


def _year(match: Match) -> Senses:
    """2024年 is nearly always a date, but 1000年 is more often a span."""
    year, span = digits(match[0]), quantity(match[0])
    if match[0].endswith("00"):
        return Senses("<round year>", {"quantity": (span, 0.7), "digits": (year, 0.3)})
    return Senses("<year>", {"digits": (year, 0.98), "quantity": (span, 0.02)})


def _years(match: Match) -> str | None:
    first, last = match.groups()
    if (first.endswith("00") and last.endswith("00")) or last <= first[-len(last) :]:
        return None
    return f"{digits(first)} 到kau3 {digits(last)}"


FORMS = (
    Form(
        "date",
        "2024/5/1",
        rf"(1\d{{3}}|2\d{{3}}|1[0-4]\d|[3-9]\d)([-/.]){_MONTH}\2{_DAY}(?!\d|\2\d)日?",
        lambda m: date(m[1], m[3], m[4]),
        tag="t",
    ),
    Form(
        "date-year-last",
        "12/25/2024",
        rf"{_DAY}([-/.]){_DAY}\2{_YEAR}{ENDS}",
        lambda m: date(m[4], m[1], m[3]) or date(m[4], m[3], m[1]),
        tag="t",
    ),
    Form("years", "2019-2023年", rf"{_YEAR}(?: ?{DASH} ?|/)(1\d{{3}}|20\d\d|1[3-9]|[2-9]\d){ENDS}(?= ?[年學球賽]| ?[^\w ]|$)", _years),
    Form("year-and-month", "2024/05", rf"(19\d\d|20\d\d)[-/]{_MONTH}{ENDS}月?", lambda m: date(m[1], m[2]), tag="t"),
    Form("western-year", "西元618年", rf"\d{{3,4}}{ENDS}", lambda m: digits(m[0]), after="[西公]元前?"),
    Form("republic-year", "民國113年", rf"\d{{1,3}}{ENDS}", lambda m: ordinal(m[0]), after="民國"),
    Form("year", "2024年", rf"{_YEAR}(?= ?(?:年|[到至]{_YEAR}年))", _year),
    Form("month", "2月", rf"{_MONTH} ?月", lambda m: date(month=m[1]), tag="t"),
    Form("days", "3日內", r"(\d{1,3}) ?日(?=[內遊間]|以[內上])", lambda m: f"{quantity(m[1])} 日jit8", after="(?<![月 ])|^"),
    Form("day", "21日", rf"{_DAY} ?日(?![圓元幣本])", lambda m: date(day=m[1]), after="(?<!第)", tag="t"),
    Form("day-in-brackets", "今(2)日", rf"{_DAY}(?=\)日)", lambda m: ordinal(m[0])),
    Form(
        "time-of-half-day",
        "7:30pm",
        rf"(0?[1-9]|1[0-2])(?::{_SIXTY})? ?(?i:([ap])(?:m|\.m\.))(?![A-Za-z])",
        lambda m: f"{_HALVES[m[3].lower()]} {time(m[1], m[2] or '00')}",
        tag="t",
    ),
    Form("time-with-seconds", "9:05:30", rf"{_HOUR}:{_SIXTY}:{_SIXTY}(?!\d|:\d)", lambda m: time(*m.groups()), tag="t"),
    Form("time", "08:15", rf"(?=0\d|\d\d?:0\d){_HOUR}:{_SIXTY}{ENDS}分?", lambda m: time(m[1], m[2]), tag="t"),
    Form("times", "9:30-17:30", rf"{_HOUR}:{_SIXTY}(?= ?{DASH} ?\d\d?:\d\d)", lambda m: time(m[1], m[2]), tag="t"),
    Form("end-time", "9:30-17:30", rf"{_HOUR}:{_SIXTY}{ENDS}", lambda m: time(m[1], m[2]), after=rf":\d\d ?{DASH}", tag="t"),
    Form("spoken-decimal", "2點5公里", rf"(\d++)點(\d++)(?! ?[分秒到至])(?= ?{MEASURE_WORD})", lambda m: quantity(f"{m[1]}.{m[2]}")),
    Form("hour", "14時", rf"{_HOUR} ?[時點](?![代期鐘間候])", lambda m: time(m[1]), after="(?<!第)", tag="t"),
    Form("minutes", "3點05分", r"0([1-9])(?= ?[分秒])", lambda m: f"{ZERO} {ordinal(m[1])}"),
    Form(
        "hours-and-a-half",
        "2.5小時",
        r"([1-9]\d?)\.5 ?個?小時",
        lambda m: f"{quantity(m[1])} 點tiam2-半puann3-鐘tsing1",
    ),
)  # fmt: skip
