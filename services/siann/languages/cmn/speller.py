"""Mandarin readings as people write them: pinyin with marks or digits, zhuyin and Han characters."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from siann.errors import InputError
from siann.languages.cmn.pinyin import ERHUA, parse_syllable, syllables_of, to_marked, to_zhuyin
from siann.lattice.entry import BOUND
from siann.text.caching import cache_short
from siann.v1.token_pb2 import (
    TOKEN_KIND_FOREIGN,
    TOKEN_KIND_MARKUP,
    TOKEN_KIND_PUNCTUATION,
    TOKEN_KIND_SKIPPED,
    Token,
)

FORMATS = ("pinyin", "numbered", "zhuyin", "han")

_LONGEST_SYLLABLE = 7
_WRITTEN = re.compile(r"([-'’\s]*)(˙?[ㄅ-ㄫ]+[ˉˊˇˋ]?(?:˙(?![ㄅ-ㄫ]))?|[^-'’\s\d]+\d*|\d+)")
_ADVICE = "Write pinyin or zhuyin, as in yínháng, yin2 hang2 or ㄧㄣˊ ㄏㄤˊ."
_WESTERN = str.maketrans("，、。「」『』《》〈〉【】（）！？；：", ",,.“”‘’“”‘’[]()!?;:")
_EXTRA_SPACE = re.compile(r" (?=[,.;:!?)\]”’…])|(?<=[(\[“‘]) ")


def parse_reading(written: str) -> str:
    """Pinyin, with marks or digits, or zhuyin, in the form of `Token.reading`."""
    parts: list[str] = []
    for link, spelling in _WRITTEN.findall(unicodedata.normalize("NFC", written)):
        syllables = _split(spelling) if len(spelling) <= 100 else None
        if not syllables:
            raise InputError(f"{spelling[:20]!r} is not a Mandarin syllable. {_ADVICE}")
        parts += ["" if not parts else " " if link.isspace() else "-", "-".join(syllables)]
    if not parts:
        raise InputError(f"The reading is empty. {_ADVICE}")
    return "".join(parts)


@lru_cache(maxsize=1024)
def _split(spelling: str) -> tuple[str, ...] | None:
    """Joined syllables. Inside a word none starts with a, e or o, as pinyin would put an apostrophe there."""
    if syllable := parse_syllable(spelling):
        return (syllable,)
    for size in range(min(len(spelling) - 1, _LONGEST_SYLLABLE), 0, -1):
        first, rest = parse_syllable(spelling[:size]), spelling[size:]
        may_start = unicodedata.normalize("NFD", rest)[0].lower() in "bcdfghjklmnpqrstwxyz"
        if first and may_start and (others := _split(rest)):
            # A lone m or n is an interjection, never a part of a word.
            syllables = (first, *others)
            if all(re.search("[aeiouv]", each) for each in (first, others[0].replace(ERHUA, "er"))):
                return syllables
    return None


@cache_short(1 << 14)
def spell_reading(reading: str, format: str) -> str:
    """One `Token.reading` or `Token.surface` in a romanised format, or in zhuyin."""
    match format:
        case "numbered":
            return " ".join(syllables_of(reading))
        case "zhuyin":
            return " ".join(map(to_zhuyin, syllables_of(reading)))
        case "pinyin":
            marked = re.sub(
                r"[a-z]+\d", lambda found: to_marked(found[0]), re.sub("-(?=[aeo])", "'", reading)
            )
            return marked.replace("-", "")
    raise InputError(f"Unknown format {format!r} for Mandarin. Choose from {', '.join(FORMATS)}.")


def spell(tokens: Sequence[Token], format: str, tones: str) -> str:
    """One line of output. Only `pinyin` and `han` keep punctuation and Latin words."""
    if format == "han":
        kept = [each for each in tokens if each.kind not in (TOKEN_KIND_MARKUP, TOKEN_KIND_SKIPPED)]
        return " ".join("".join([token.han or token.text for token in kept]).split())
    readings = [each.surface for each in tokens] if tones == "surface" else [each.reading for each in tokens]
    if format == "pinyin":
        return _running_text(tokens, readings)
    if format == "numbered":
        return " ".join(syllables_of(" ".join(readings)))
    return " ".join([spell_reading(reading, format) for reading in readings if reading])


def _running_text(tokens: Sequence[Token], readings: Sequence[str]) -> str:
    words: list[str] = []
    open_reading = ""  # of the word that the next bound character or 儿 continues
    bound = False
    for token, reading in zip(tokens, readings, strict=True):
        follows_bound, bound = bound, bool(reading) and token.word.endswith(BOUND)
        if open_reading and ((bound and follows_bound) or reading == ERHUA):
            open_reading += f"-{reading}"
            words[-1] = spell_reading(open_reading, "pinyin")
            continue
        open_reading = reading
        if reading:
            words.append(spell_reading(reading, "pinyin"))
        elif token.kind in (TOKEN_KIND_PUNCTUATION, TOKEN_KIND_FOREIGN):
            words.append(token.text.translate(_WESTERN))
    return _EXTRA_SPACE.sub("", " ".join(words))
