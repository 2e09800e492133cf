"""Forms that only their context can settle. Each offers the senses that its digits allow."""

from siann.languages.nan.numbers.amounts import fraction, score, span
from siann.languages.nan.numbers.calendar import date, time
from siann.languages.nan.numbers.form import DASH, ENDS, Form, Match, Senses
from siann.languages.nan.numbers.numerals import digits, quantity


def _slash(match: Match) -> str | Senses:
    first, second = match.groups()
    day, share = date(month=first, day=second), fraction(first, second)
    if day is None:
        return share
    if "0" in (first[0], second[0]):
        return day
    if int(first) < int(second) <= 10:
        return Senses("<n/n>", {"fraction": (share, 0.55), "date": (day, 0.45)})
    # Few fractions are improper, or have a denominator above ten.
    return Senses("<n/nn>", {"date": (day, 0.9), "fraction": (share, 0.1)})


def _colon(match: Match) -> Senses:
    clock, points = time(match[1], match[2]), score(match[1], match[2])
    if match[2] == "30" or int(match[1]) < 10:
        return Senses("<n:30>", {"time": (clock, 0.95), "score": (points, 0.05)})
    return Senses("<nn:nn>", {"time": (clock, 0.7), "score": (points, 0.3)})


def _dash(match: Match) -> str | Senses:
    first, second = match.groups()
    if int(first) >= int(second):
        return score(first, second)
    return Senses("<n-n>", {"range": (span(first, second), 0.6), "score": (score(first, second), 0.4)})


def _bare(match: Match) -> Senses:
    named, counted = (digits(match[0]), quantity(match[0]))
    if 1900 < int(match[0]) < 2100 and match[0] != "2000":
        return Senses("<bare year>", {"digits": (named, 0.9), "quantity": (counted, 0.1)})
    if match[0].endswith("0") and match[0] != "110":  # the police
        return Senses("<round number>", {"quantity": (counted, 0.9), "digits": (named, 0.1)})
    return Senses("<number>", {"quantity": (counted, 0.55), "digits": (named, 0.45)})


FORMS = (
    Form("date-or-fraction", "3/4", rf"(\d{{1,4}})/(\d{{1,4}}){ENDS}", _slash),
    Form("time-or-score", "21:15", rf"(1?\d|2[0-4]):([1-5]\d){ENDS}", _colon),
    Form("range-or-score", "2-3", rf"(\d{{1,4}}){DASH}(\d{{1,4}}){ENDS}(?! ?[=×÷+])", _dash),
    Form("quantity-or-code", "119", rf"[1-9]\d{{2,5}}{ENDS}", _bare),
)
