"""Where a long text is cut into parts. A cut depends only on the text, never on how it arrived."""

import re
from typing import NamedTuple

JOINED = "\ue000"
"""Stands for a character that no cut may follow."""

_CLOSERS = r"[」』”’）)》〉】]*+"
_TRAILING = r"[ \t\u3000]*+[\r\n]*+"
# A Western mark ends nothing inside 3.5, 1,000 or an address, and nor does a wide one between digits.
_SENTENCE_END = rf"(?:[。！？]++|[.!?]++(?![!-~０-９])|(?=[\r\n])){_CLOSERS}{_TRAILING}"
_CLAUSE_END = rf"(?:[，；：](?!(?<=\d.)\d)|[,;:](?![!-~０-９])|…++|——++){_CLOSERS}{_TRAILING}"
_END = re.compile(f"(?=[。！？.!?\r\n，；：,;:…—])(?:(?P<sentence>{_SENTENCE_END})|{_CLAUSE_END})")
# At the very end, "3." may yet turn out to be inside a number, "www." inside an address, "\r" half a line end.
_OPEN_END = re.compile(r"(?:\d[.,:，：]|[A-Za-z][.:]|\r)\Z")
_LESSER_ENDS = (
    re.compile(r"(?s:.*)[、\s](?<!\r)"),
    re.compile("(?s:.*)[的了](?=[\u4e00-\u9fff])"),
    re.compile("(?s:.*)[\u3400-\u9fff](?=[\u3400-\u9fff])"),
)
_JOINED_RUN = re.compile(f"{JOINED}*.?", re.S)


class Sizes(NamedTuple):
    """In characters."""

    usual: int
    """A part takes clauses up to this size."""
    longest: int
    """A clause that is longer is cut where there is no punctuation."""
    by_sentence: bool


READING = Sizes(2000, 2000, by_sentence=False)
SPEECH = Sizes(40, 100, by_sentence=True)
FIRST_SPEECH = Sizes(0, 100, by_sentence=True)
"""One clause, so that the first audio comes soon."""


def find_cut(text: str, start: int, sizes: Sizes) -> int:
    """The end of the part that begins at `start`."""
    limit = start + sizes.longest
    if len(text) <= limit and not sizes.by_sentence:
        return len(text)
    sentence = clause = 0
    for match in _ends(text, start, limit):
        if match.end() > start + sizes.usual:
            return sentence or clause or match.end()
        clause = match.end()
        if match["sentence"] is not None:
            sentence = clause
            if sizes.by_sentence:
                return sentence
    if len(text) <= (start + sizes.usual if clause else limit):
        return len(text)
    return sentence or clause or _forced_cut(text, start, limit)


def end_of_clauses(text: str, start: int) -> int:
    """The end of the last clause that is known to be complete, or else `start`."""
    open_ended = _OPEN_END.search(text[-2:]) is not None
    ends = [match.end() for match in _ends(text, start, len(text) - open_ended)]
    return ends[-1] if ends else start


def _ends(text: str, start: int, limit: int) -> list[re.Match[str]]:
    """Marks with no word before them in the part end nothing, unless they end a line."""
    first = next((at for at in range(start, min(limit, len(text))) if _is_content(text[at])), limit)
    return [match for match in _END.finditer(text, first, limit + 1) if match.end() <= limit]


def _is_content(character: str) -> bool:
    return character.isalnum() or character in (JOINED, "\n", "\r")


def _forced_cut(text: str, start: int, limit: int) -> int:
    for pattern in _LESSER_ENDS:
        if match := pattern.match(text, (start + limit) // 2, limit):
            return match.end()
    cut = limit + (text[limit - 1 : limit + 1] == "\r\n")
    run = _JOINED_RUN.match(text, cut - 1)
    return run.end() if run else cut
