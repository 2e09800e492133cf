"""What labels teach the segmenter of any language: new words, new readings, and each label's own context."""

import json
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from siann.lattice.entry import Choice, Entry, Vote
from siann.lattice.rows import short_id, word_id
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays
from siann.v1.token_pb2 import TOKEN_KIND_WORD

LABEL = "label"
"""The `decided_by` of a reading that a label settled."""
WORDS, PINS = "taught/words", "taught/pins"

Span = tuple[int, int]
Pin = tuple[int, int]
"""When the label was sent, and the `short_id` of its reading. Zeros undo the pin of an earlier layer."""

_CONTEXT = 40
_CLAUSE_END = re.compile(r"[。，、!?;「」『』“”\"()…\n]|[,.:](?![0-9])|(?<=[\u0e00-\u0e7f]) ")
_SYLLABLE = re.compile(r"[^- ]+")
_OUTRANKS_ALL = 1000.0
_LEAST_PRIOR, _MOST_PRIOR = 0.01, 0.3


class Reading(NamedTuple):
    """What the labels of one word say of one reading."""

    reading: str
    han: str
    labels: int
    missing: int
    """How many of them found it missing from the candidates."""


class Word(NamedTuple):
    new: bool
    """The trained lexicon does not have it as one word."""
    readings: Sequence[Reading]
    """The most labelled first. An empty list undoes the word of an earlier layer."""


def syllables_of(reading: str) -> list[str]:
    return _SYLLABLE.findall(reading)


def find_choice(entry: Entry, reading: str) -> int | None:
    """The choice with these syllables, however they are joined."""
    wanted = syllables_of(reading)
    return next((i for i, each in enumerate(entry.choices) if syllables_of(each.reading) == wanted), None)


def with_reading(entry: Entry, reading: str, han: str, *, labels: int = 1) -> Entry:
    """One more candidate. Each label gives it the chance that the lexicon left for readings it has not seen."""
    unseen = min(max(1 - sum(choice.prior for choice in entry.choices), _LEAST_PRIOR), _MOST_PRIOR)
    if not entry.choices:
        return replace(entry, choices=(Choice(reading, han),), kind=TOKEN_KIND_WORD, origin=LABEL)
    added = Choice(reading, han, min(unseen * labels, 1.0), traits=entry.choices[0].traits)
    return replace(entry, choices=(*entry.choices, added))


def context_keys(text: str, start: int, end: int) -> Iterator[int]:
    """Hashes of a word with its clause, then with its line, each as far as `_CONTEXT` characters."""
    left, word, right = text[max(start - _CONTEXT, 0) : start], text[start:end], text[end : end + _CONTEXT]
    for sides in (
        (_CLAUSE_END.split(left)[-1], _CLAUSE_END.split(right, 1)[0], "clause"),
        (left.rpartition("\n")[2], right.partition("\n")[0], "line"),
    ):
        yield word_id("\t".join([word, *map(str.strip, sides)]))


def pack_taught(words: Mapping[str, Word], pins: Mapping[int, Pin]) -> Arrays:
    encoded = json.dumps(words, ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode()
    rows = np.array(sorted((key, *pin) for key, pin in pins.items()), np.uint64).reshape(-1, 3)
    return {WORDS: np.frombuffer(encoded, np.uint8), PINS: rows}


def _unpack(layer: Snapshot) -> tuple[dict[str, Word], dict[int, Pin]]:
    packed = json.loads(layer.arrays[WORDS].tobytes())
    words = {word: Word(new, [Reading(*each) for each in all]) for word, (new, all) in packed.items()}
    keys, times, readings = layer.arrays[PINS].T.tolist()
    return words, dict(zip(keys, zip(times, readings, strict=True), strict=True))


class Taught:
    """The words and pins of a snapshot. A *pin* holds a label's reading in the label's own context."""

    def __init__(self, snapshot: Snapshot) -> None:
        layers = [each.view(_unpack) for each in (snapshot, *snapshot.layers) if WORDS in each.arrays]
        self._pins = [pins for _, pins in reversed(layers)]
        self._words = {word: known for words, _ in layers for word, known in words.items()}
        self._sizes: dict[str, set[int]] = {}
        for word in self._words:
            self._sizes.setdefault(word[0], set()).add(len(word))

    def apply(
        self,
        text: str,
        entries: list[Entry],
        *,
        bounds: Collection[int],
        settled: Collection[Span],
        recut: Callable[[list[Entry], Sequence[Span]], list[Entry]],
    ) -> list[Entry]:
        """No word reaches across one of `bounds`, and the `settled` spans keep the caller's own readings."""
        found = list(self._find(text))
        if not found:
            return entries
        edges = [0, *accumulate([entry.size for entry in entries])]
        wanted = [match for match in found if match[2] or self._fits(text, match[0], match[1], edges)]
        # The newest label goes first, and then the longest word.
        wanted.sort(key=lambda match: (-(match[2] or (0, 0))[0], match[0] - match[1], match[0]))
        taken = {at for start, end in settled for at in range(start, end)}
        chosen: dict[Span, Pin | None] = {}
        for start, end, pin in wanted:
            if taken.isdisjoint(range(start, end)) and not any(at in bounds for at in range(start + 1, end)):
                taken.update(range(start, end))
                chosen[start, end] = pin
        if uncut := [span for span in chosen if not _is_entry(*span, edges)]:
            entries = recut(entries, uncut)
            edges = [0, *accumulate([entry.size for entry in entries])]
        entries = list(entries)
        for (start, end), pin in chosen.items():
            if _is_entry(start, end, edges):
                index = bisect_left(edges, start)
                entries[index] = _teach(entries[index], self._words[text[start:end]], pin)
        return entries

    def _find(self, text: str) -> Iterator[tuple[int, int, Pin | None]]:
        """Each labelled word in the text that has a pin there or something to add."""
        for start, character in enumerate(text):
            for size in self._sizes.get(character, ()):
                end = start + size
                if end <= len(text) and (word := self._words.get(text[start:end])) and word.readings:
                    keys = context_keys(text, start, end)
                    pin = self._pin(next(keys))
                    if pin or word.new or any(each.missing for each in word.readings):
                        yield start, end, pin and (self._pin(next(keys)) or pin)

    def _pin(self, key: int) -> Pin | None:
        for pins in self._pins:
            if pin := pins.get(key):
                return pin if any(pin) else None
        return None

    def _fits(self, text: str, start: int, end: int, edges: Sequence[int]) -> bool:
        """A new word may join whole words. One of three or more characters may also break a wrong cut."""
        if not self._words[text[start:end]].new:
            return _is_entry(start, end, edges)
        first, last = bisect_right(edges, start) - 1, bisect_left(edges, end)
        if (edges[first], edges[last]) == (start, end):
            return True
        return end - start > 2 and last - first > 1 and min(text[start], text[end - 1]) >= "\u2e80"


def _is_entry(start: int, end: int, edges: Sequence[int]) -> bool:
    index = bisect_left(edges, start)
    return edges[index] == start and edges[index + 1] == end


def _teach(entry: Entry, word: Word, pin: Pin | None) -> Entry:
    if word.new:
        labels = sum(each.labels for each in word.readings)
        entry = replace(
            entry, choices=(), vote=None, origin=LABEL, kind=entry.kind if entry.choices else TOKEN_KIND_WORD
        )
        for each in word.readings:
            if find_choice(entry, each.reading) is None:
                entry.choices += (Choice(each.reading, each.han, each.labels / labels),)
    for each in word.readings:
        if each.missing and find_choice(entry, each.reading) is None:
            entry = with_reading(entry, each.reading, each.han, labels=each.missing)
    pinned = pin and next((each for each in word.readings if short_id(each.reading) == pin[1]), None)
    return _pinned(entry, pinned) if pinned else entry


def _pinned(entry: Entry, pinned: Reading) -> Entry:
    index = find_choice(entry, pinned.reading)
    if index is None:
        index, entry = len(entry.choices), with_reading(entry, pinned.reading, pinned.han)
    choices = list(entry.choices)
    choices[index] = choices[index]._replace(reading=pinned.reading, han=pinned.han)
    if len(choices) == 1:
        return replace(entry, choices=(choices[0]._replace(prior=1.0),), origin=LABEL)
    return replace(entry, choices=tuple(choices), vote=Vote(LABEL, index, _OUTRANKS_ALL))


def load_taught(snapshot: Snapshot) -> Taught | None:
    return Taught(snapshot) if snapshot.layers or WORDS in snapshot.arrays else None
