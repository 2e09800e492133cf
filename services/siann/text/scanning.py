"""The walk over normalised text that every language shares: it deals with all that is not spoken."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

from siann.lattice.entry import BLANK_LINE, LINE_END, Entry
from siann.v1.token_pb2 import TOKEN_KIND_PUNCTUATION, TOKEN_KIND_SKIPPED, TOKEN_KIND_SPACE

HAN = "\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
"""The Han characters, for use between square brackets in a pattern."""

# The scorers and the prosody know each mark by its Chinese form, however it was typed.
_MARKS = {
    "，": ",",
    "。": ".",
    "！": "!‼",
    "？": "?⁇⁈⁉",
    "；": ";",
    "：": ":︰",
    "（": "(",
    "）": ")",
    "「": "“‘〝",
    "」": "”’〞",
    "…": "⋯‥",
    "—": "―─━–︱",
    "·": "‧•・∙",
    "～": "~〜",
}
_CHINESE_FORMS = {typed: mark for mark, forms in _MARKS.items() for typed in mark + forms}
_SILENT_SYMBOLS = "<>|^`´¨"
_STRETCH = re.compile(
    r"(?P<line>\r\n?|\n)|(?P<spaces>  +)|(?P<dots>\.{2,}|[…⋯‥]+)|(?P<dash>-{2,}|[—―─━]+)|.", re.S
)
_STRETCH_WORDS = {"dots": "…", "dash": "—"}


def scan(
    text: str, pattern: re.Pattern[str], read: Callable[[re.Match[str]], Sequence[Entry]]
) -> list[Entry]:
    """Cut `text` into entries whose sizes add up to its length.

    `read` gives the entries that start where `pattern` matched. They may cover less or more than the match,
    and if there are none its first character is not spoken. All else is punctuation, space or skipped.
    """
    entries: list[Entry] = []
    done = position = 0
    while match := pattern.search(text, position):
        start = match.start()
        spoken = read(match)
        if not spoken:
            position = start + 1
            continue
        if start > done:
            entries += _COMMON.get(text[done:start]) or _unspoken(text, done, start)
        entries += spoken
        for entry in spoken:
            start += entry.size
        done = position = start
    return entries + _unspoken(text, done, len(text))


def _unspoken(text: str, start: int, end: int) -> list[Entry]:
    entries: list[Entry] = []
    for match in _STRETCH.finditer(text, start, end):
        size = len(match[0])
        if match.lastgroup == "line":
            entry = BLANK_LINE if _ends_blank_line(text, match.start()) else LINE_END
            entry = entry if size == 1 else replace(entry, size=size)
        elif match.lastgroup == "spaces":
            entry = Entry(" ", size, kind=TOKEN_KIND_SPACE)
        elif match.lastgroup:
            entry = Entry(_STRETCH_WORDS[match.lastgroup], size, kind=TOKEN_KIND_PUNCTUATION)
        else:
            entry = _character(match[0])
        if entry.kind == TOKEN_KIND_SKIPPED and entries and entries[-1].kind == TOKEN_KIND_SKIPPED:
            entries[-1] = Entry(entries[-1].word, entries[-1].size + size, kind=TOKEN_KIND_SKIPPED)
        else:
            entries.append(entry)
    return entries


def _ends_blank_line(text: str, position: int) -> bool:
    while position and text[position - 1] == " ":
        position -= 1
    return position > 0 and text[position - 1] in "\r\n"


@lru_cache(maxsize=4096)
def _character(character: str) -> Entry:
    if character == " ":
        return Entry(character, 1, kind=TOKEN_KIND_SPACE)
    if (
        character in _CHINESE_FORMS
        or character in _SILENT_SYMBOLS
        or unicodedata.category(character)[0] == "P"
    ):
        return Entry(_CHINESE_FORMS.get(character, character), 1, kind=TOKEN_KIND_PUNCTUATION)
    return Entry(character, 1, kind=TOKEN_KIND_SKIPPED)


# What most often stands between two spoken stretches.
_COMMON = {"\n": [LINE_END]} | {
    mark + end: [_character(mark), *[LINE_END] * len(end)]
    for mark in "，。、!?;:「」《》()·"
    for end in ("", "\n")
}
