"""One form for each character, with a map back to the caller's text.

Full-width and compatibility forms become plain ones, digits of any script become ASCII, tone marks are
composed and invisible marks are removed. Text never grows, so ㎏ and ½ stay for the language to read.
"""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

_INVISIBLE = "\u200b"
_INVISIBLE_MARKS = re.compile("[\u034f\u180b-\u180d\u3164\ufe00-\ufe0f\u20e3\U000e0100-\U000e01ef]")
# A Chinese comma is kept apart from the ASCII one, because 100，200 is two numbers and 100,200 is one.
_EXCEPTIONS = {
    "，": "，",
    "﹐": "，",
    "\u2212": "-",
    "\u2010": "-",
    "\u2011": "-",
    "\u2044": "/",
    "∕": "/",
    "∶": ":",
}
_MEANINGFUL_FORMS = ("<super>", "<sub>", "<circle>", "<square>")

_MAY_CHANGE = re.compile("[^\u4e00-\u9fff，。、「」\n -~]+")
_WIDE_THOUSANDS = re.compile("，(?<=[０-９]，)(?=[０-９]{3}(?![０-９]))")
_SHRINKING = re.compile("\u200b+|[^\\s\u200b][\u0300-\u036f]{1,8}")
_MAY_SHRINK = re.compile("[\u200b\u0300-\u036f]")


class Normalised(NamedTuple):
    text: str
    offsets: Sequence[int]
    """Where each character starts in the caller's text, then the length of that text."""

    def position(self, offset: int) -> int:
        """The first character that starts at or after an offset of the caller's text."""
        return offset if isinstance(self.offsets, range) else bisect_left(self.offsets, offset)


class _Forms(dict[int, str]):
    """A table for `str.translate`, filled as characters are met."""

    def __missing__(self, code: int) -> str:
        form = _plain_form(chr(code))
        if code < 0x30000:
            self[code] = form
        return form


def _plain_form(character: str) -> str:
    category = unicodedata.category(character)
    if character in _EXCEPTIONS:
        return _EXCEPTIONS[character]
    if category == "Cf" or _INVISIBLE_MARKS.match(character):
        return _INVISIBLE
    if character.isspace():
        return character if character in "\r\n" else " "
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category == "Nl" or unicodedata.decomposition(character).startswith(_MEANINGFUL_FORMS):
        return character
    form = unicodedata.normalize("NFKC", character)
    return form if len(form) == 1 else character


_FORMS = _Forms()


def normalise(text: str) -> Normalised:
    plain = _MAY_CHANGE.sub(lambda match: match[0].translate(_FORMS), _WIDE_THOUSANDS.sub(",", text))
    if not _MAY_SHRINK.search(plain):
        return Normalised(plain, range(len(text) + 1))
    pieces: list[str] = []
    offsets: list[int] = []
    done = 0
    for match in _SHRINKING.finditer(plain):
        start = match.start()
        form = _shrink(match[0], starts_line=start == 0 or plain[start - 1] in "\r\n")
        pieces += plain[done:start], form
        offsets += range(done, start + len(form))
        done = match.end()
    offsets += range(done, len(text) + 1)
    return Normalised("".join(pieces) + plain[done:], offsets)


def _shrink(cluster: str, *, starts_line: bool) -> str:
    if cluster[0] == _INVISIBLE:
        # A removed mark joins the token before it. At the start of a line there is none, so it is a space.
        return " " if starts_line else ""
    composed = unicodedata.normalize("NFC", cluster)
    return composed if len(composed) <= len(cluster) else cluster
