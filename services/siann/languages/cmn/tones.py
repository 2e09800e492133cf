"""Mandarin tone sandhi: the third tone, 一, 不 and light syllables. A clause is read from its end."""

import re
from typing import NamedTuple

from siann.languages.cmn.pinyin import LIGHT
from siann.text.caching import cache_short
from siann.v1.token_pb2 import TOKEN_KIND_MARKUP, TOKEN_KIND_NUMBER, Token
from siann.v1.utterance_pb2 import Utterance

_LINKED = re.compile(r"([- ]*)([a-z]+)(\d)")
_NUMERALS = "〇零一二三四五六七八九十"
_PREFIXES = ("xiao", "lao", "hen", "hao", "zhi", "dang")
"""Third-tone syllables that stand before a word of two, as in 小老虎, and so keep their tone."""


class CharacterRule(NamedTuple):
    name: str
    example: str
    pattern: str
    """Matches at the character, among its neighbours. A · marks the end of a word of several syllables."""
    tone: int
    """0 for the tone that the next syllable calls for."""


# The first that matches applies.
CHARACTER_RULES = (
    CharacterRule("yi-between-verbs", "看一看", rf"(?<=([^{_NUMERALS}]))一\1", 5),
    CharacterRule("bu-in-question", "好不好", r"(?<=([^不]))不\1", 5),
    CharacterRule("yi-ordinal", "第一天", r"(?<=[第初])一|一(?=月|号|號|年[级級]|[楼樓])|(?<=月)一(?=日)", 1),
    CharacterRule(
        "yi-in-number",
        "十一个",
        rf"(?<=[{_NUMERALS}])一(?![百千])|一(?=[{_NUMERALS}]|[点點][{_NUMERALS}])",
        1,
    ),
    CharacterRule("yi-final", "统一了", "一·", 1),
    CharacterRule("yi", "一天 一个", "一", 0),
    CharacterRule("bu", "不是", "不", 0),
)
_COMPILED = [(rule, re.compile(rule.pattern)) for rule in CHARACTER_RULES]


class Next(NamedTuple):
    """The syllable after a token."""

    citation: int
    third: bool
    """It is still in the third tone."""


class Changed(NamedTuple):
    surface: str
    first: Next
    syllables: tuple[tuple[str, int, int, str], ...]
    """The base, citation tone, surface tone and rule of each."""


_PAUSE = Next(0, False)


def apply_sandhi(utterance: Utterance) -> None:
    """Set each token's `surface`, and with `explain` its `syllables`."""
    tokens, explain, following = list(utterance.tokens), utterance.options.explain, _PAUSE
    for index in range(len(tokens) - 1, -1, -1):
        token = tokens[index]
        reading = token.reading
        if not reading:
            following = following if token.kind == TOKEN_KIND_MARKUP and "break" not in token.text else _PAUSE
            continue
        around = _around(tokens, index) if "yi1" in reading or "bu4" in reading else ""
        token.surface, following, syllables = _change(reading, following, around)
        if explain:
            del token.syllables[:]
            for base, citation, surface, rule in syllables:
                token.syllables.add(
                    base=base, citation_tone=citation, surface_tone=surface, neutral=surface == 5, rule=rule
                )


def _around(tokens: list[Token], index: int) -> str:
    """A token's characters, with one before and two after."""
    before, own, *after = (
        (tokens[at].han or tokens[at].text) if 0 <= at < len(tokens) else " "
        for at in range(index - 1, index + 3)
    )
    counts = tokens[index].kind == TOKEN_KIND_NUMBER and own.startswith(("第", "百分", "千分"))
    closed = len(own) > 1 and own[-1] == "一" and (counts or own[-2] not in "这這那哪每另某同有")
    return (before[-1:] or " ") + own + "·" * closed + "".join(after)[:2]


@cache_short(1 << 14)
def _change(reading: str, following: Next, around: str) -> Changed:
    links, bases, digits = zip(*_LINKED.findall(reading), strict=True)
    citation = list(map(int, digits))
    surface, rules = list(citation), [""] * len(citation)
    # 个 is a fourth tone at heart, even where it is light.
    heard = [4 if base == "ge" and tone == 5 else tone for base, tone in zip(bases, citation, strict=True)]
    after = following
    for at in reversed(range(len(bases))):
        in_word = at + 1 < len(bases) and " " not in links[at + 1]
        prefix = at == 0 and len(bases) == 3 and bases[0] in _PREFIXES
        # Inside a word every third tone before another rises. Between words it looks at what is left.
        meets_third = after.citation == 3 if in_word and not prefix else after.third
        if (
            citation[at] == 3
            and meets_third
            and not (in_word and links[at + 1] == LIGHT and bases[at] == bases[at + 1])
        ):
            surface[at], rules[at] = 2, "third-tone"
        elif (bases[at], citation[at]) in (("yi", 1), ("bu", 4)):
            surface[at], rules[at] = _character_tone(around, at + 1, citation[at], after.citation)
        after = Next(heard[at], surface[at] == 3)
        if links[at] == LIGHT:
            surface[at], rules[at] = 5, "light"
    spelled = "".join(
        f"{link[:1]}{base}{tone}" for link, base, tone in zip(links, bases, surface, strict=True)
    )
    return Changed(spelled, after, tuple(zip(bases, citation, surface, rules, strict=True)))


def _character_tone(around: str, position: int, citation: int, following: int) -> tuple[int, str]:
    for rule, pattern in _COMPILED:
        if pattern.match(around, position):
            tone = rule.tone or (2 if following == 4 else 4 if following else citation)
            return tone, rule.name
    return citation, ""
