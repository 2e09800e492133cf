"""The caller's lexicon as the splitter needs it: each part carries only the entries that it may use."""

import re
from collections.abc import Sequence

from siann.text.cuts import JOINED
from siann.text.normalisation import normalise
from siann.text.scripts import to_simplified, unify_variants
from siann.v1.markup_pb2 import LexiconEntry

_SMALL = 100
"""Entries. A lexicon up to this size goes whole into every part."""
_KEY_LENGTH = 3
_INNER_MARK = re.compile(r"[。！？.!?，；：,;:…—].")
_MOST_PROTECTED = 1000


class _Skeletons(dict[int, str]):
    """A table for `str.translate` that gives one form to a character in either script."""

    def __missing__(self, code: int) -> str:
        self[code] = to_simplified(unify_variants(chr(code)))
        return self[code]


class LexiconIndex:
    def __init__(self, entries: Sequence[LexiconEntry]) -> None:
        self._entries = entries
        self._skeletons = _Skeletons()
        self._by_start: dict[str, list[tuple[int, str]]] = {}
        if len(entries) > _SMALL:
            for index, entry in enumerate(entries):
                word = self._skeleton(entry.word).strip()
                self._by_start.setdefault(word[:_KEY_LENGTH], []).append((index, word))
        marked = sorted({entry.word for entry in entries if _INNER_MARK.search(entry.word)})[:_MOST_PROTECTED]
        self._marked = re.compile("|".join(map(re.escape, reversed(marked)))) if marked else None

    def select(self, text: str) -> Sequence[LexiconEntry]:
        """At least the entries that occur in `text`, in their own order."""
        if not self._by_start:
            return self._entries
        text = self._skeleton(text)
        starts = {text[at : at + size] for size in range(1, _KEY_LENGTH + 1) for at in range(len(text))}
        found = [index for start in starts for index, word in self._by_start.get(start, ()) if word in text]
        return [self._entries[index] for index in sorted(found)]

    def protect(self, text: str) -> str:
        """`text` with no place to cut inside a word that has punctuation, such as Yahoo!奇摩."""
        if self._marked is None:
            return text
        return self._marked.sub(lambda match: JOINED * (len(match[0]) - 1) + match[0][-1], text)

    def _skeleton(self, text: str) -> str:
        return normalise(text).text.translate(self._skeletons)
