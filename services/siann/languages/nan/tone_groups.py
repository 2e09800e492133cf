"""Where tone groups end in a clause, and which words are neutral.

The rules read the classes of neighbouring words (see `parts_of_speech`, `words_in_context`). In each table the
first rule that fits decides. In the examples, # follows a word that ends a group and + one that does not.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from siann.languages.nan.sandhi import Place
from siann.languages.nan.spoken_words import Word
from siann.languages.nan.words_in_context import TAKES_OBJECT, classify

_ANY = ""
_NOUNS = "noun short-noun head name surname place "
_VERBS = "verb short-verb verb-object direction opener "
_ADJECTIVES = "adjective short-adjective "


class Rule(NamedTuple):
    name: str
    word: str
    """The classes that it applies to, separated by spaces."""
    following: str
    """The classes of the next word."""
    ending: str
    example: str


RULES = (
    Rule("inside-word", "bound", _ANY, "sandhi", "陳+水扁"),
    Rule(TAKES_OBJECT, TAKES_OBJECT, _ANY, "sandhi", "去過+台南"),
    Rule("clause-end", _ANY, "end", "citation", "天氣真好#"),
    Rule("before-neutral", _ANY, "neutral", "citation", "好#--啊"),
    Rule("before-particle", _ANY, "particle", "citation", "是伊#啦"),
    Rule("before-suffix", _ANY, "suffix", "before-a", "沙發+仔"),
    Rule("pronoun", "pronoun", _ANY, "sandhi", "我+的冊"),
    Rule("before-e", _ANY, "e", "citation", "老師#的冊"),
    Rule("function-word", "e determiner preposition conjunction connective", _ANY, "sandhi", "佇+學校"),
    Rule("auxiliary", "auxiliary potential", _ANY, "sandhi", "會使+食"),
    Rule("copula", "copula", _ANY, "sandhi", "伊是+學生"),
    Rule("adverb", "adverb link", _ANY, "sandhi", "真+好"),
    Rule("people", "people", _ANY, "sandhi", "逐家+來食"),
    Rule("sentence-adverb", "sentence-adverb", _ANY, "citation", "原來#是你"),
    Rule("demonstrative", "this", _ANY, "citation", "這#是冊"),
    Rule("before-postposition", _NOUNS + "time classifier", "postposition", "sandhi", "教室+內"),
    Rule("time-word", "time", _ANY, "citation", "明仔載#落雨"),
    Rule("postposition", "postposition place", _ANY, "citation", "教室內#有人"),
    Rule("before-conjunction", _ANY, "conjunction connective", "citation", "貓#佮狗"),
    Rule("before-link", _ANY, "link sentence-adverb", "citation", "欲食#就食"),
    Rule("long-number", "numeral", "numeral", "citation", "兩萬#三千"),
    Rule("numeral", "numeral", _NOUNS + "classifier time short-verb short-adjective", "sandhi", "三+本冊"),
    Rule("classifier", "classifier", _NOUNS + "short-adjective numeral", "sandhi", "三本+冊"),
    Rule("surname", "surname", _NOUNS, "sandhi", "陳+老師"),
    Rule("name", "name", "noun name place", "citation", "台灣#政府"),
    Rule("compound", _NOUNS + "suffix", "head short-noun", "sandhi", "電腦+公司"),
    Rule("noun", _NOUNS + "suffix numeral classifier", _ANY, "citation", "老師#來"),
    Rule("idiom", "idiom particle", _ANY, "citation", "自由#自在"),
    Rule("completive", "completive", _ANY, "citation", "食了#真飽"),
    Rule("verb-object", "verb-object", _ANY, "citation", "落雨#真好"),
    Rule("adjective", _ADJECTIVES, _NOUNS, "sandhi", "新+學校"),
    Rule(
        "predicate",
        "adjective verb direction",
        "auxiliary potential adverb copula have",
        "citation",
        "運動#會健康",
    ),
    Rule("verb", _ANY, _ANY, "sandhi", "買+物件"),
)


class NeutralRule(NamedTuple):
    """Applies to a word that ends its tone group."""

    name: str
    previous: str
    word: str
    """Classes, or readings."""
    neutral_from: int
    example: str


NEUTRAL_RULES = (
    NeutralRule("particle", _ANY, "particle leh4", 0, "好--啦"),
    NeutralRule("final-e", _ANY, "e", 0, "這是新--的"),
    NeutralRule("object-pronoun", _VERBS + "preposition", "pronoun", 0, "我來揣--你"),
    NeutralRule("complement", _VERBS + _ADJECTIVES, "direction lai5 khi3 tsit8-e7", 0, "共伊提--出來"),
    NeutralRule("result", _ANY, "verb-tioh", -1, "我有看--著"),
    NeutralRule("direction", _ANY, "direction", 1, "伊欲出--去"),
    NeutralRule("inside", _NOUNS, "li2 lin2 ni2", 0, "伊佇庄--裡"),
    NeutralRule("title", "surname", "sian1-sinn1 sian1-senn1 sin1-senn1 sin1-sinn1", 0, "陳--先生"),
)

_TWICE_AS_FUNCTION_WORDS = frozenset({"kah4", "teh4", "leh4"})
_GOING = frozenset({("khi3",), ("lai5", "khi3")})
_DESTINATIONS = frozenset((_NOUNS + _VERBS).split())
_MAY_BE_NEUTRAL = frozenset(" ".join(rule.word for rule in NEUTRAL_RULES).split())


def place_words(words: Sequence[Word], closing: str) -> list[Place]:
    """How each word of one clause ends. `closing` is the punctuation after the clause."""
    parts = classify(words, closing)
    places: list[Place] = []
    following = "end"
    for at in range(len(words) - 1, -1, -1):
        word, part = words[at], parts[at]
        place = _place(part, following)
        if place.ending == "citation":
            if following == "end" and _is_quoting(words, closing):
                place = Place("sandhi", "quotative")
            elif not word.written:
                place = _neutralise(word, parts, at) or place
        elif place.ending == "sandhi" and _changes_twice(word, part, following):
            place = Place("double", place.reason)
        if word.counting:
            place = place._replace(counting=True)
        elif at + 1 < len(words) and word.syllables[0] == words[at + 1].syllables[0]:
            place = place._replace(triple=_starts_triple(words[at : at + 3]))
        places.append(place)
        following = "neutral" if place.neutral_from == 0 else part
    places.reverse()
    return places


def _fits(classes: str, part: str) -> bool:
    return classes == _ANY or part in classes.split()


@cache
def _place(part: str, following: str) -> Place:
    rule = next(rule for rule in RULES if _fits(rule.word, part) and _fits(rule.following, following))
    return Place(rule.ending, rule.name, all_full=rule.name == TAKES_OBJECT)


def _neutralise(word: Word, parts: Sequence[str], at: int) -> Place | None:
    part, reading = parts[at], "-".join(word.syllables)
    following = parts[at + 1] if at + 1 < len(parts) else "end"
    if part == "verb" and word.syllables[-1] == "tioh8" and following != "pronoun":
        part = "verb-tioh"
    if following == "e" or (part not in _MAY_BE_NEUTRAL and reading not in _MAY_BE_NEUTRAL):
        return None
    for rule in NEUTRAL_RULES:
        supported = _fits(rule.previous, parts[at - 1]) if at else rule.neutral_from
        if supported and (_fits(rule.word, part) or _fits(rule.word, reading)):
            return Place("citation", rule.name, rule.neutral_from % len(word.syllables))
    return None


def _is_quoting(words: Sequence[Word], closing: str) -> bool:
    """講 runs on into what is said, even over a comma: 伊講，... But 按呢來講 is complete."""
    said = words[-1].syllables == ("kong2",) and len(words) > 1 and words[-2].syllables != ("lai5",)
    return (
        said
        and closing in (",", ":")
        and words[-2].part not in ("adverb", "auxiliary", "potential", "this", "link")
    )


def _changes_twice(word: Word, part: str, following: str) -> bool:
    if word.syllables in _GOING:
        return following in _DESTINATIONS
    return word.syllables[-1] in _TWICE_AS_FUNCTION_WORDS and part in (
        "auxiliary",
        "preposition",
        "conjunction",
    )


def _starts_triple(words: Sequence[Word]) -> bool:
    first, *others = [syllable for word in words for syllable in word.syllables][:3]
    return others == [first, first]
