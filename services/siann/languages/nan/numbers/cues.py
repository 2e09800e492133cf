"""Words beside an ambiguous number that speak for one sense. A cue is a vote that the scorers can outweigh."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from siann.lattice.entry import Vote

_WEIGHT = 3.5
_REACH = 10
_NEAR = "[^，。；！？\n]{0,4}"


class Cue(NamedTuple):
    name: str
    sense: str
    example: str
    before: str = ""
    """A pattern that the text before the number ends with."""
    after: str = ""
    """A pattern that the text after the number starts with."""


CUES = (
    Cue("date-with-time", "date", "3/4上午", after=r"\(?[週周星禮]|\([一二三四五六日]\)|[上中下]午|早上|晚[上間]|凌晨|[當那][天日]|[起止前]"),
    Cue("date-in-a-range", "date", "3/4~3/8", before=r"\d/\d\d? ?[-~至到]", after=r"[-~至到] ?\d\d?/"),
    Cue("date-of-an-event", "date", "3/4開學", after="開[學始幕工賣放]|截止|舉[行辦]|上[市路映線]|放假|登場|出發|生效"),
    Cue("share-of", "fraction", "佔全部的3/4", before=f"[佔占]{_NEAR}|的|約|超過|將近|不到|剩下?|減少了?|增加了?|[僅逾有]"),
    Cue("share-measured", "fraction", "3/4杯", after="[個杯匙碗顆片塊包吋]|[大小茶湯]匙|以[上下]|的(?:人|學生|民眾|時間)"),
    Cue("named-date", "date", "將於3/4", before="[於自]|[今明去]年|日期.?|生日.?|[改延訂][到至在]"),
    Cue("result-of-a-game", "score", "21:15獲勝", after="[獲險大小戰完]?勝|擊[敗退]|打敗|不敵|[落吞惜慘]?敗|輸|贏|領先|落後|逆轉|[戰追扳]平|拿下|力克|淘汰"),
    Cue("named-score", "score", "比數21:15", before="(?:比數|比分|比例|戰績)[是為:]?|[戰打追]成|終場|(?<![所可])以"),
    Cue("time-of-day", "time", "晚間21:15", before="[上中下]午|早上|晚[上間]|凌晨|時間.?|[今明昨每][天日]|[於在]", after="開|出發|[起止前到]|截止|左右"),
    Cue("span-of-years", "quantity", "1200年歷史", before="[歷經][時過經]|長達|距今|樹齡|相隔|了(?<!到了)", after="年(?:的?歷史|之久)"),
    Cue("number-dialled", "digits", "打119", before="[撥打]|通報", after="報案|求[救助]|接獲|勤務|大樓|連假"),
    Cue("amount-named", "quantity", "售價1999", before="[價共計額薪]是?為?|只要|花了|超過|高?達|突破|等於|[=+×÷]", after="[=+×÷]"),
)  # fmt: skip


def find_cue(text: str, start: int, end: int, senses: Sequence[str]) -> Vote | None:
    """The first cue that fits the number from `start` to `end`."""
    before, after = text[max(start - _REACH, 0) : start].rstrip(" "), text[end : end + _REACH].lstrip(" ")
    for cue in CUES:
        if cue.sense in senses and (
            (cue.before and re.search(f"(?:{cue.before})\\Z", before))
            or (cue.after and re.match(cue.after, after))
        ):
            return Vote(cue.name, senses.index(cue.sense), _WEIGHT)
    return None
