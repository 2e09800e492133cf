"""Signs, and the characters that stand for a number or a unit."""

import unicodedata

from siann.languages.nan.numbers.amounts import fraction
from siann.languages.nan.numbers.form import DASH, NUMBER, Form, Match
from siann.languages.nan.numbers.measures import CURRENCIES, UNITS, any_of
from siann.languages.nan.numbers.numerals import ordinal

SIGNS = {
    "+": "加ka1",
    "=": "等ting2-於i5",
    "×": "乘sing5",
    "÷": "除ti5",
    "±": "正tsiann3-負hu7",
    "≠": "無bo5 等ting2-於i5",
    "≈": "差tsha1-不put4-多to1",
    "≤": "無bo5 超tshiau1-過kue3",
    "≦": "無bo5 超tshiau1-過kue3",
    "≥": "上siong7-少tsio2",
    "≧": "上siong7-少tsio2",
    "√": "根kin1-號ho7",
    "∞": "無bu5-限han7-大tua7",
    "&": "佮kah4",
    "@": "小sio2-鳥niau2-鼠tshi2",
    "%": "趴pha1",
    "℉": "華hua5-氏si7",
    **{
        sign: spoken for sign, spoken in (UNITS | CURRENCIES).items() if len(sign) == 1 and not sign.isalpha()
    },
}
"""They are spoken wherever they stand."""
_BETWEEN_NUMBERS = {"<": "小sio2-於i5", ">": "大tua7-於i5", "*": "乘sing5", "x": "乘sing5", "X": "乘sing5"}
_POWERS = {"²": "平ping5-方hong1", "³": "立lip8-方hong1"}
_NOT_AFTER_NUMBER = r"(?<![A-Za-z\d%)-])(?<![\d%] )(?<!\d[年月日號點時分歲元度])$"


def _numeral_character(match: Match) -> str | None:
    value = unicodedata.numeric(match[0], None)
    if value is None:
        return None
    numerator, slash, denominator = unicodedata.normalize("NFKC", match[0]).partition("\u2044")
    return fraction(numerator, denominator) if slash and denominator else ordinal(str(int(value)))


FORMS = (
    Form("below-zero", "-5°C", rf"-(?={NUMBER} ?(?:°|℃|度))", lambda _: "零ling5-下ha7", after=_NOT_AFTER_NUMBER),
    Form("negative", "-3", r"-(?=\d|\$\d)", lambda _: "負hu7", after=_NOT_AFTER_NUMBER),
    Form("minus", "5-3=2", rf"-(?= ?{NUMBER} ?[=×÷+])", lambda _: "減kiam2", after=r"\d", tag="v"),
    Form("to", "5月~8月", rf"{DASH}(?= ?[-$]?\d)", lambda _: "到kau3", after=r"\d[年月日號點時分歲元度萬億%℃]?", tag="p"),
    Form("operator", "3x4", r"[<>*xX](?= ?\d)", lambda m: _BETWEEN_NUMBERS[m[0]], after=r"\d", tag="v"),
    Form("power", "5²", "[²³]", lambda m: _POWERS[m[0]], after=r"[\dA-Za-z)]"),
    Form("sign", "+", any_of(SIGNS), lambda m: SIGNS[m[0]], tag="v"),
    Form("numeral-character", "Ⅲ", r"[^\x00-\x7f]", _numeral_character),
)  # fmt: skip
