"""Quantities, places in an order, ranges, shares and sums of money."""

import re

from siann.languages.nan.numbers.form import DASH, ENDS, NUMBER, Form, Match
from siann.languages.nan.numbers.measures import COUNTS, CURRENCIES, CURRENCY
from siann.languages.nan.numbers.numerals import POINT, ZERO, digits, ordinal, quantity

_MULTIPLES = {"十": "tsap8", "百": "pah4", "千": "tshing1", "萬": "ban7", "億": "ik4", "兆": "tiau7"}
_MULTIPLE = "(?:[十百千]?[萬億兆]|[百千])(?![貨姓一萬]|分[之點比]|瓦|克|卡)"
_AMOUNT = rf"{NUMBER}(?:[多餘]? ?{_MULTIPLE}(?:{NUMBER}(?![/:%年月日]))?){{0,4}}"
"""As news writes a large number: 3億5000萬, 2萬5, 200多萬."""
_PIECE = re.compile(rf"({NUMBER})|\S")
_SHARES = {"%": "百pah4", "‰": "千tshing1"}
_ORDER_BEFORE = "(?:第|初|星期|禮拜|(?<![每一本上下這])[週周]|之)"
_ORDER_AFTER = "(?= ?(?:[月號樓巷弄鄰]|日(?![內遊間])|年級|段(?![時話感婚影])|級|等(?![於待])|路(?![人口線])|軍|壘|審|度(?![左以到至上的之或])(?=[\\u4e00-\\u9fff])))"


def amount(written: str) -> str:
    spoken, previous = "", ""
    for piece in _PIECE.finditer(written):
        if number := piece[1]:
            last = piece.end() == len(written)
            gap = previous in "萬億兆" and 1 < len(number) < 4
            said = ordinal(number) if previous and last else quantity(number)
            spoken += f" {ZERO}-{said}" if previous and gap else f" {said}"
        else:
            spoken += f"-{piece[0]}{_MULTIPLES[piece[0]]}" if piece[0] in _MULTIPLES else "-外gua7"
        previous = piece[0]
    return spoken.strip()


def fraction(numerator: str, denominator: str) -> str:
    return f"{ordinal(denominator)} 分hun1-之tsi1 {ordinal(numerator)}"


def score(*numbers: str) -> str:
    return " 比pi2 ".join(ordinal(number) if number.strip("0") else ZERO for number in numbers)


def span(first: str, last: str) -> str:
    return f"{amount(first)} 到kau3 {amount(last)}"


def _share(match: Match) -> str:
    numbers = " 到kau3 ".join(ordinal(number) for number in (match[1], match[2]) if number)
    return f"{_SHARES[match[3]]}-分hun1-之tsi1 {numbers}"


def _round_range(match: Match) -> str | None:
    """Two round numbers in a row share their last word: one or two hundred."""
    if int(match[3]) != int(match[1]) + 1:
        return None
    return f"{quantity(match[1])}-{quantity(match[3] + match[2])}"


def _rises(match: Match) -> bool:
    return float(match[1].replace(",", "")) < float(match[2].replace(",", ""))


FORMS = (
    Form("money", "NT$1,200", rf"({CURRENCY}) ?({_AMOUNT})(?: ?元)?", lambda m: f"{amount(m[2])} {CURRENCIES[m[1]]}"),
    Form("money", "30€", rf"({_AMOUNT}) ?({CURRENCY})(?![A-Za-z\d])", lambda m: f"{amount(m[1])} {CURRENCIES[m[2]]}"),
    Form("percent", "10~20%", rf"({NUMBER})(?:%? ?(?:{DASH}|到|至) ?({NUMBER}))? ?([%‰])", _share),
    Form("fahrenheit", "98°F", rf"({NUMBER}) ?(?:°F|℉)", lambda m: f"華hua5-氏si7 {quantity(m[1])} 度too7"),
    Form("english-ordinal", "2nd", r"(\d{1,3})(?:st|nd|rd|th)(?![A-Za-z])", lambda m: f"第te7-{ordinal(m[1])}"),
    Form("english-ordinal", "No.1", r"N[Oo]\. ?(\d{1,3})(?!\d)", lambda m: f"第te7-{ordinal(m[1])}"),
    Form("range-of-places", "第1-2名", rf"(\d{{1,4}}){DASH}(\d{{1,4}}){ENDS}",
         lambda m: f"{ordinal(m[1])} 到kau3 {ordinal(m[2])}", after="第"),
    Form("range-of-places", "1~2月", rf"(\d{{1,4}}) ?{DASH} ?(?=\d{{1,4}}{_ORDER_AFTER})",
         lambda m: f"{ordinal(m[1])} 到kau3"),
    Form("round-range", "100-200多米", rf"([1-8])(00?0?){DASH}([2-9])\2(?=多)", _round_range),
    Form("range", "3~5天", rf"({_AMOUNT}) ?[~〜] ?({_AMOUNT})(?![/:]\d)", lambda m: span(m[1], m[2])),
    Form("range", "3-5天", rf"({NUMBER}) ?{DASH} ?({NUMBER})(?![/:]\d){COUNTS}(?! ?[勝敗])",
         lambda m: span(m[1], m[2]) if _rises(m) else None),
    Form("ordinal", "第2", rf"\d++{ENDS}", lambda m: ordinal(m[0]), after=_ORDER_BEFORE),
    Form("ordinal", "2樓", rf"\d++{_ORDER_AFTER}", lambda m: ordinal(m[0])),
    Form("denominator", "2分之1", r"\d++(?=分之)", lambda m: ordinal(m[0])),
    Form("large-quantity", "3萬5000", rf"(?={NUMBER}[多餘]? ?{_MULTIPLE}){_AMOUNT}", lambda m: amount(m[0])),
    Form("rough-quantity", "20多人", rf"({NUMBER})[多餘]", lambda m: amount(m[0])),
    Form("quantity", "2枝", rf"{NUMBER}{COUNTS}", lambda m: quantity(m[0])),
    Form("bare-decimal", "打擊率.325", r"\.(\d++)(?![.\w](?<![\u3400-\u9fff]))", lambda m: f"{POINT} {digits(m[1])}", after="[率為是到=]"),
)  # fmt: skip

LAST_FORMS = (
    Form("ratio", "1:2:3", rf"{NUMBER}(?::{NUMBER}){{1,9}}", lambda m: score(*m[0].split(":"))),
    Form("score", "3比2", r"(\d{1,3})比(\d{1,3})(?![\d.])", lambda m: score(m[1], m[2])),
    Form("quantity", "2大原因", rf"{NUMBER}(?= ?[\u3400-\u9fff])", lambda m: quantity(m[0])),
    Form("number", "2", NUMBER, lambda m: ordinal(m[0])),
)
"""For what no other form takes."""
