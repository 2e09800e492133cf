"""Digits and symbols, read in Mandarin by their form and their neighbours."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from siann.errors import InputError
from siann.languages.cmn.numerals import cardinal, digits, to_choice
from siann.lattice.entry import Entry
from siann.text.caching import cache_short
from siann.v1.token_pb2 import TOKEN_KIND_FOREIGN, TOKEN_KIND_NUMBER

START = r"[0-9$¥€£+×÷=±~〜]|[-–—](?=[0-9])"
"""Where a number or a spoken sign may start."""

_N = r"(?:[0-9]{1,3}(?:,[0-9]{3}){1,8}(?![0-9])|[0-9]+)(?:\.[0-9]+)?"
_TO = "[-–—~〜]"
_MONTH, _DAY = "(1[0-2]|0?[1-9])", "(3[01]|[12][0-9]|0?[1-9])"
_MEASURES = (
    "[个位名只条件张本次种家座台辆架艘部首篇份项场支把块元"
    "岁天周年人倍米吨斤克升点万亿千层栋间所颗枚对双套届]"
    "|小时|分钟|秒|公[里斤尺分顷]|星期|美元"
)
_CURRENCIES = {"$": "美元", "¥": "元", "€": "欧元", "£": "英镑"}
_UNITS = {
    "km/h": "公里 每 小时", "km²": "平方 公里", "m²": "平方米", "㎡": "平方米", "m³": "立方米",
    "km": "公里", "㎞": "公里",
    "kg": "公斤", "㎏": "公斤", "cm": "厘米", "㎝": "厘米", "mm": "毫米", "mg": "毫克", "ml": "毫升", "mL": "毫升",
    "m": "米", "g": "克", "°C": "摄氏度", "℃": "摄氏度", "°F": "华氏度", "℉": "华氏度", "°": "度",
}  # fmt: skip
_SIGNS = {"+": "加", "×": "乘", "÷": "除以", "=": "等于", "±": "正负"}


class Form(NamedTuple):
    name: str
    example: str
    pattern: str
    say: Callable[..., str]
    """From the pattern's groups to Han characters, with a space between words."""


def _count(number: str) -> str:
    return "两" if number == "2" else cardinal(number)


def _date(year: str, month: str, day: str) -> str:
    return f"{digits(year)}年 {cardinal(month)}月 {cardinal(day)}日"


def _time(hour: str, minute: str, second: str | None) -> str:
    spoken = f"{_count(hour.lstrip('0'))}点"
    if int(minute) or second:
        spoken += f" {'零' * (0 < int(minute) < 10)}{cardinal(minute)}分"
    return spoken + (f" {cardinal(second)}秒" if second else "")


def _percent(low: str | None, high: str, sign: str) -> str:
    whole = "百分之" if sign == "%" else "千分之"
    return " 到 ".join(f"{whole} {'百' if each == '100' else cardinal(each)}" for each in (low, high) if each)


def _money(sign: str, number: str, scale: str) -> str:
    return f"{_count(number)}{scale} {_CURRENCIES[sign]}"


def _fraction(top: str, bottom: str) -> str:
    return f"{cardinal(bottom)} 分之 {cardinal(top)}"


def _telephone(number: str) -> str:
    return digits(number, yao=True)


# The first that matches applies.
FORMS = (
    Form("year", "1998年", rf"(1[0-9]{{3}}|20[0-9]{{2}})(?= ?年(?![前来历])|{_TO}[0-9]{{2,4}}年)", digits),
    Form("date", "2024-03-05", rf"([12][0-9]{{3}})[-/.]{_MONTH}[-/.]{_DAY}(?![0-9])", _date),
    Form(
        "score", "比分3:12", r"(?<=比分)([0-9]+)[-:]([0-9]+)", lambda a, b: f"{cardinal(a)} 比 {cardinal(b)}"
    ),
    Form("time", "14:05", r"(2[0-4]|[01]?[0-9]):([0-5][0-9])(?::([0-5][0-9]))?(?![0-9])", _time),
    Form("ratio", "3:2", rf"({_N}):({_N})", lambda a, b: f"{cardinal(a)} 比 {cardinal(b)}"),
    Form(
        "telephone",
        "010-62751234",
        r"(0[0-9]{1,3}-[0-9]{3,8}(?:-[0-9]{3,4})?|[0-9]{3}-[0-9]{3,4}-[0-9]{4}|1[3-9][0-9]{9}|(?<=[拨打])1[0-9]{2}(?![个次分]))"
        "(?![0-9])",
        _telephone,
    ),
    Form(
        "dotted", "3.11.2", r"([0-9]+(?:\.[0-9]+){2,})", lambda all: " 点 ".join(map(digits, all.split(".")))
    ),
    Form("percent", "5-10%", rf"(?:({_N}){_TO})?({_N}) ?([%‰])", _percent),
    Form("fraction", "3/4", r"([0-9]{1,4})/([0-9]{1,4})(?![0-9/年])", _fraction),
    Form("money", "$25", rf"([$¥€£]) ?({_N})([万亿]?)", _money),
    Form(
        "unit",
        "2kg",
        rf"({_N}) ?({'|'.join(_UNITS)})(?![A-Za-z])",
        lambda number, unit: f"{_count(number)} {_UNITS[unit]}",
    ),
    Form("code", "007", r"(0[0-9]+(?![0-9月日号时点分秒.])|(?<=[A-Za-z])[0-9]{3,})", digits),
    Form("count", "2个", rf"(?<!第)(2)(?= ?(?!年级)(?:{_MEASURES}))", _count),
    Form("cardinal", "1,024", f"({_N})", cardinal),
    Form("range", "3-5天", rf"(?<=[0-9年月日%]){_TO}(?=[0-9])", lambda: "到"),
    Form("minus", "-5", r"(?<![0-9A-Za-z-])-(?=[0-9])", lambda: "负"),
    Form("sign", "1+1", r"((?<=[0-9 ])[+×÷=]|±)(?= ?[0-9])", _SIGNS.__getitem__),
)
_ANY_FORM = re.compile("|".join(f"(?P<form{at}>{form.pattern})" for at, form in enumerate(FORMS)))
_GROUPS = pairwise([*_ANY_FORM.groupindex.values(), _ANY_FORM.groups + 1])
_FORMS_BY_GROUP = {
    own: (form, slice(own, following - 1)) for form, (own, following) in zip(FORMS, _GROUPS, strict=True)
}

# By SSML's interpret-as.
_ASKED: dict[str, tuple[str, Callable[..., str]]] = {
    "cardinal": (f"(-?)({_N})", lambda minus, number: "负 " * bool(minus) + cardinal(number)),
    "ordinal": ("第?([0-9]+)", lambda number: f"第{cardinal(number)}"),
    "digits": ("([0-9][-0-9 ]*)", digits),
    "telephone": (r"\+?([-() ]*[0-9][-0-9() ]*)", _telephone),
    "fraction": ("([0-9]+)/([0-9]+)", _fraction),
    "time": ("(2[0-4]|[01]?[0-9]):([0-5][0-9])(?::([0-5][0-9]))?", _time),
    "currency": (f"([$¥€£]) ?({_N})([万亿]?)", _money),
}
_SYNONYMS = {"number": "cardinal", "characters": "digits", "spell-out": "digits", "verbatim": "digits"}
_DATE_FIELDS = {"y": ("[0-9]{2,4}", "年"), "m": (_MONTH, "月"), "d": (_DAY, "日")}


def _entry(name: str, spoken: str, size: int) -> Entry:
    return Entry(f"<{name}>", size, (to_choice(spoken),), TOKEN_KIND_NUMBER, "m", f"rule:{name}")


def read(text: str, start: int) -> list[Entry]:
    """The number or sign at `start`, if there is one."""
    if not (found := _ANY_FORM.match(text, start)):
        return []
    form, groups = _FORMS_BY_GROUP[found.lastindex or 0]
    return [_read_form(found[0], form, found.groups()[groups])]


@cache_short(2048)
def _read_form(written: str, form: Form, groups: tuple[str | None, ...]) -> Entry:
    return _entry(form.name, form.say(*groups), len(written))


def say_as(text: str, interpret_as: str, format: str) -> Entry:
    kind, written = _SYNONYMS.get(interpret_as, interpret_as), text.strip()
    if kind == "date":
        spoken = _asked_date(written, format)
    elif kind in _ASKED:
        pattern, say = _ASKED[kind]
        found = re.fullmatch(pattern, written)
        if not found and kind != interpret_as and kind == "digits" and written.isascii():
            return Entry(written, len(text), kind=TOKEN_KIND_FOREIGN, tag="eng")
        spoken = say(*found.groups()) if found else ""
    else:
        kinds = ", ".join(sorted([*_ASKED, *_SYNONYMS, "date"]))
        raise InputError(f"Bad SSML: Mandarin has no <say-as> for {interpret_as!r}. Choose from {kinds}.")
    if not spoken:
        raise InputError(f"Bad SSML: <say-as> cannot read {written[:20]!r} as {interpret_as}.")
    return _entry(kind, spoken, len(text))


def _asked_date(written: str, format: str) -> str:
    values = re.split("[-/.]", written)
    order = list(dict.fromkeys(re.findall("[ymd]", format.lower()))) or list("ymd"[-len(values) :])
    fields = dict(zip(order, values, strict=False))
    if len(order) != len(values) or not all(re.fullmatch(_DATE_FIELDS[k][0], v) for k, v in fields.items()):
        return ""
    return " ".join(
        (digits if field == "y" else cardinal)(fields[field]) + name
        for field, (_, name) in _DATE_FIELDS.items()
        if field in fields
    )
