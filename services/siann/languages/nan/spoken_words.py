"""The Taiwanese words inside a token. One Mandarin word may be read as several."""

import re
from dataclasses import dataclass
from itertools import pairwise

from siann.languages.nan.parts_of_speech import find_part
from siann.languages.nan.speller import split_reading
from siann.text.caching import cache_short
from siann.v1.token_pb2 import TOKEN_KIND_FOREIGN, TOKEN_KIND_NUMBER

# Where the grammar sees two words in what is spelled as one. Each pattern matches between their characters.
_SEAMS = re.compile(
    r"(?=的)(?<![目標])|(?<=.的)(?<![目標]的)"  # 我的, but not 目的
    r"|(?=矣$|先生$|一下$)"
    r"|(?=[出落過起入轉倒][來去]$)"  # 行出來
    r"|(?<=[千萬億])(?=.[十百千萬])"  # 兩萬三千
    r"|(?<=[一二三四五六七八九十空][年月])(?=[一二三四五六七八九十初].)"  # 五月一日
    r"|(?<=分)(?=之)|(?<=分之)"  # 三分之一
)


@dataclass(frozen=True, slots=True)
class Word:
    syllables: tuple[str, ...]
    links: tuple[str, ...]
    """What stands before each syllable in the token's reading: "", " ", "-" or "--"."""
    part: str
    """Its class out of context. A word that is neutral throughout is "neutral"."""
    han: str
    """Empty when unknown."""
    tag: str
    written: bool = False
    """The caller spelled it out, and so has said which syllables are neutral."""
    bound: bool = False
    """It is one character of a word that the lexicon lacks."""
    counting: bool = False
    """Digits or letters."""


@cache_short(1 << 14)
def split_words(reading: str, han: str, tag: str, kind: int, bound: bool, written: bool) -> tuple[Word, ...]:
    """The words of one token, from its fields."""
    pieces = list(split_reading(reading))
    if not pieces:
        return ()
    links, syllables, _ = zip(*pieces, strict=True)
    han = han if len(han) == len(syllables) else ""
    if kind == TOKEN_KIND_FOREIGN:
        return (Word(syllables, links, "noun", han, tag, written, counting=True),)
    starts = {at for at, link in enumerate(links) if " " in link}
    starts |= {seam.start() for seam in _SEAMS.finditer(han) if "--" not in links[: seam.start()]}
    if tag == "i" and len(syllables) == 4 and not starts:
        starts = {2}
    words = []
    for start, end in pairwise(sorted(starts | {0, len(syllables)})):
        full = links.index("--", start) if "--" in links[start:end] else end
        part = find_part(syllables[start:full], han[start:full], tag) if full > start else "neutral"
        counting = kind == TOKEN_KIND_NUMBER or part == "numeral"
        own = slice(start, end)
        words.append(Word(syllables[own], links[own], part, han[own], tag, written, bound, counting))
    return tuple(words)
