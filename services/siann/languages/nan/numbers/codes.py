"""Numbers that name something, and are read digit by digit: telephones, codes, versions and addresses."""

import re

from siann.languages.nan.numbers.form import ENDS, Form, Match
from siann.languages.nan.numbers.measures import COUNTS
from siann.languages.nan.numbers.numerals import POINT, digits, ordinal

_NAMES_A_CODE = (
    "(?:電話|專線|手機|傳真|分機|(?<=\\d)轉|撥打?|致電|[編代帳卡序型字學證單訂]號|[號代密條證區]碼|郵遞區號|車牌|航班|班機|車次|(?i:tel|fax|ext))"
    "[是為 :.#(「]{0,3}"
)
_NAMED_BY_A_CODE = "車次|次列車|班機|航班|專線|號?房(?![子屋價貸])|室(?![內外])|事件|紀念|大?地震|[風水震]災|無鉛|路公車|高地"
_GROUPS = re.compile(r"\d+")


def in_groups(text: str) -> str:
    """Each run of digits in `text`, digit by digit."""
    return "加ka1 " * text.startswith("+") + " ".join(map(digits, _GROUPS.findall(text)))


def _code(match: Match) -> str:
    return in_groups(match[0])


def _version(match: Match) -> str:
    return f" {POINT} ".join(
        digits(part) if len(part) != 2 else ordinal(part) for part in match[0].split(".")
    )


FORMS = (
    Form("international-telephone", "+886-2-2345-6789", r"\+(?=(?:[- ()]{0,2}\d){8})\d++(?:[- ()]{1,2}\d++){0,5}", _code),
    Form("telephone", "(02)2345-6789", r"\(0\d{1,3}\) ?\d{3,4}[- ]?\d{3,4}(?!\d)", _code),
    Form("telephone", "0912 345 678", r"0\d{1,3}[- ]\d{2,4}[- ]?\d{3,4}(?!\d)", _code),
    Form("version", "192.168.0.1", r"\d++(?:\.\d++){2,20}", _version),
    Form("house-number", "中山路12-1號", r"(\d{1,4})-(\d{1,2})(?= ?[號樓])",
         lambda m: f"{ordinal(m[1])} 之tsi1 {ordinal(m[2])}", after="[路街道段巷弄村里號]"),
    Form("house-number", "12-1號", r"(\d{1,4})-(\d{1,2})(?= ?[號樓])",
         lambda m: f"{ordinal(m[1])} 之tsi1 {ordinal(m[2])}" if int(m[1]) >= int(m[2]) else None),
    Form("floor", "5F", r"([1-9]\d?)F(?![A-Za-z\d])", lambda m: f"{ordinal(m[1])} 樓lau5", after="(?<![A-Za-z])"),
    Form("code-in-groups", "4311-9522-0017", r"\d++(?:-\d++){2,20}", _code),
    Form("leading-zero", "007", r"0\d++(?:-\d++)?(?!\.\d)", _code),
    Form("local-telephone", "2345-6789", rf"\d{{3,4}}-\d{{4}}(?<!00){ENDS}(?!{COUNTS})", _code),
    Form("named-code", "分機1234", rf"\d{{3,}}+(?:-\d++)?{ENDS}(?!{COUNTS})", _code, after=_NAMES_A_CODE),
    Form("naming-code", "1019車次", rf"\d{{2,}}+(?<!00)(?= ?(?:{_NAMED_BY_A_CODE}))", _code, after="(?<!規模)(?<!第)"),
    Form("model-number", "A380", rf"\d{{3,}}+{ENDS}(?!{COUNTS})", _code, after="[A-Za-z]-?$"),
    Form("short-model-number", "H1N1", rf"\d\d?{ENDS}(?!{COUNTS})", lambda m: ordinal(m[0]), after="[A-Za-z]-?$"),
    Form("long-code", "3945068", rf"\d{{7,}}+(?<!000){ENDS}(?!{COUNTS}| ?%)", _code),
)  # fmt: skip
