"""The context that a label keeps: its word's sentence, and a little on either side."""

import hashlib
import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

_SENTENCE_END = re.compile(r"[。！？!?\n][。！？!?\s」』”）]*")
_LONGEST_SENTENCE = 240
_CONTEXT = 40


class Place(NamedTuple):
    """A word in its excerpt."""

    text: str
    start: int
    end: int

    @property
    def id(self) -> str:
        """The same wherever the excerpt is met, so that labelling it again replaces the label."""
        return "studio-" + hashlib.sha256(f"{self.start} {self.end} {self.text}".encode()).hexdigest()[:20]


class Excerpts:
    def __init__(self, text: str) -> None:
        self._text = text
        self._edges = [0]
        for edge in [*(found.end() for found in _SENTENCE_END.finditer(text)), len(text)]:
            self._edges += range(self._edges[-1] + _LONGEST_SENTENCE, edge, _LONGEST_SENTENCE)
            self._edges.append(edge)

    def around(self, start: int, end: int) -> Place:
        first = self._edges[bisect_right(self._edges, start) - 1]
        last = self._edges[bisect_right(self._edges, end - 1)]
        # An excerpt stays within its paragraph, so editing another one does not make it a different case.
        left = max(first - _CONTEXT, 0)
        left = max(left, self._text.rfind("\n", left, first) + 1)
        line_end = self._text.find("\n", end, last + _CONTEXT)
        right = last + _CONTEXT if line_end < 0 else line_end
        return Place(self._text[left:end] + self._text[end:right].rstrip(), start - left, end - left)

    def pieces(self, size: int) -> Iterator[tuple[int, int]]:
        """The whole text, as runs of sentences of about `size` characters."""
        start = 0
        for edge in self._edges:
            if edge > start and (edge - start >= size or edge == len(self._text)):
                yield start, edge
                start = edge
