"""Aligns Mandarin words with runs of Taiwanese syllables, in order.

Words whose reading is already known are anchors, and the likeliest chain of anchors is kept. What lies between two
anchors pairs off. A pair found twice is known in the next round.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from siann.languages.nan.atoms import Atom, cut_atoms
from siann.text.scanning import HAN
from siann.training.nan.translation import PAUSE, PAUSE_MARKS, Translation

Keys = tuple[str, ...]
"""A reading as accentless syllables."""

_RUN = re.compile(f"([{HAN}]+)|([{PAUSE_MARKS}])|[A-Za-z0-9]+")
_LOOK_BACK = 14
_DRIFT = 0.35
"""The cost of each syllable by which the two sides of a gap differ in length."""
_LITERAL = 0.15
_LISTED = 0.1
_LONGEST_GAP = 3


class Word(NamedTuple):
    text: str
    tag: str
    start: int


class Link(NamedTuple):
    """Words `first` to `last` (exclusive) are read as syllables `start` to `end`, which may be none."""

    first: int
    last: int
    start: int
    end: int


@dataclass(slots=True)
class Pair:
    text: str
    words: list[Word]
    translation: Translation
    literal: bool = False
    """The translation keeps close to the characters, so that sides of one length pair off one by one."""
    links: list[Link] = field(default_factory=list)

    def syllables_at(self) -> tuple[dict[int, int], dict[int, int]]:
        """For each offset in `text` where it is known: the syllable that starts there, and the one that ends."""
        starts, ends = {}, {}
        for first, last, start, end in self.links:
            left, right = self.words[first].start, self.words[last - 1].start + len(self.words[last - 1].text)
            starts[left], ends[right] = start, end
            if right - left == end - start and last - first == 1:
                for step in range(1, end - start):
                    starts[left + step] = ends[left + step] = start + step
        return starts, ends


def cut_words(text: str, simplified: Mapping[int, int]) -> list[Word]:
    """Han words, pauses, and (with no text) whatever else is spoken."""
    words = []
    for match in _RUN.finditer(text):
        atoms: list[Atom] = (
            cut_atoms(match[1], simplified) if match[1] else [(PAUSE if match[2] else "", "x")]
        )
        start = match.start()
        for word, tag in atoms:
            words.append(Word(word, tag, start))
            start += len(word)
    return words


class Aligner:
    def __init__(
        self, listed: Mapping[str, Iterable[Keys]], characters: Mapping[str, set[str]], pairs: Sequence[Pair]
    ) -> None:
        """`listed` has each word's readings in dictionaries, and `characters` each character's syllables."""
        self._listed, self._characters = listed, characters
        counts = Counter(key for pair in pairs for key in pair.translation.keys)
        total = counts.total() + 1000
        self._surprise = {key: -math.log((count + 1) / total) for key, count in counts.items()}
        self._learned: dict[str, Counter[Keys]] = {}
        self._anchors: dict[str, dict[str, list[tuple[Keys, float]]]] = {}

    def learn(self, pairs: Iterable[Pair]) -> None:
        self._learned, self._anchors = defaultdict(Counter), {}
        for pair in pairs:
            for first, last, start, end in pair.links:
                if last - first == 1:
                    self._learned[pair.words[first].text][pair.translation.keys[start:end]] += 1

    def align(self, pair: Pair) -> None:
        links: list[Link] = []
        word = syllable = 0
        closing = Link(len(pair.words), 0, len(pair.translation.keys), 0)
        for anchor in (*self._chain(pair), closing):
            if word == anchor.first and syllable < anchor.start:
                anchor = _absorb(pair.translation, links, anchor, syllable)
            elif word < anchor.first:
                links += _fill_gap(pair, Link(word, anchor.first, syllable, anchor.start))
            links.append(anchor)
            word, syllable = anchor.last, anchor.end
        pair.links = links[:-1]

    def _anchors_of(self, word: str) -> dict[str, list[tuple[Keys, float]]]:
        """The word's known readings by first syllable, each with its log-odds against chance."""
        if word not in self._anchors:
            counts = self._learned.get(word, Counter())
            shares = {keys: _LISTED / math.sqrt(1 + counts.total()) for keys in self._listed.get(word, ())}
            for keys, count in counts.items():
                if count > 1 and keys:
                    shares[keys] = shares.get(keys, 0) + (count - 1) / counts.total()
            anchors = self._anchors[word] = {}
            for keys, share in shares.items():
                anchors.setdefault(keys[0], []).append((keys, self._odds(keys, share)))
        return self._anchors[word]

    def _odds(self, keys: Keys, share: float) -> float:
        # The syllables of a word are far from independent, so those after the first count for less.
        surprises = [self._surprise.get(key, 12.0) for key in keys]
        return math.log(share) + surprises[0] + 0.6 * sum(surprises[1:])

    def _matches(self, pair: Pair) -> list[tuple[int, int, int, float]]:
        keys, hans, matches = pair.translation.keys, pair.translation.hans, []
        for index, (word, _, _) in enumerate(pair.words):
            if word == PAUSE:
                matches += [(index, at, at + 1, 3.0) for at, key in enumerate(keys) if key == PAUSE]
            elif word:
                anchors, opening, found = self._anchors_of(word), self._characters.get(word[0], ()), {}
                for at, key in enumerate(keys):
                    if (key in opening or hans[at] == word[0]) and self._is_literal(
                        word, pair.translation, at
                    ):
                        found[at, at + len(word)] = self._odds(keys[at : at + len(word)], _LITERAL)
                    for reading, odds in anchors.get(key, ()):
                        span = at, at + len(reading)
                        if keys[at : span[1]] == reading and odds > found.get(span, 0):
                            found[span] = odds
                matches += [(index, *span, odds) for span, odds in found.items()]
        return matches

    def _is_literal(self, word: str, translation: Translation, start: int) -> bool:
        return start + len(word) <= len(translation.keys) and all(
            translation.hans[at] == character or translation.keys[at] in self._characters.get(character, ())
            for at, character in enumerate(word, start)
        )

    def _chain(self, pair: Pair) -> list[Link]:
        """Viterbi over the matches, between one that opens the row and one that closes it."""
        offsets = [0]
        for word in pair.words:
            offsets.append(offsets[-1] + max(len(word.text), 1))
        size = len(pair.translation.keys)
        matches = [(-1, 0, 0, 0.0), *self._matches(pair), (len(pair.words), size, size, 0.0)]
        scores, previous = [0.0], [0]
        for index, start, _, odds in matches[1:]:
            best, back, tried = -_DRIFT * abs(offsets[index] - start), 0, 0
            for other in range(len(scores) - 1, 0, -1):
                earlier, _, end, _ = matches[other]
                if earlier < index and end <= start:
                    score = scores[other] - _DRIFT * abs(offsets[index] - offsets[earlier + 1] - start + end)
                    if score > best:
                        best, back = score, other
                    if (tried := tried + 1) == _LOOK_BACK:
                        break
            scores.append(best + odds)
            previous.append(back)
        chain, at = [], previous[-1]
        while at:
            index, start, end, _ = matches[at]
            chain.append(Link(index, index + 1, start, end))
            at = previous[at]
        return chain[::-1]


def _absorb(translation: Translation, links: list[Link], anchor: Link, start: int) -> Link:
    """Give syllables with no word of their own to the neighbour that they are hyphenated with."""
    end, joints = anchor.start, [*translation.links, " "]
    if links and links[-1].end == start and translation.keys[start - 1] != PAUSE:
        while start < end and joints[start] == "-":
            start += 1
        links[-1] = links[-1]._replace(end=start)
    while end > start and joints[end] == "-":
        end -= 1
    return anchor._replace(start=end)


def _fill_gap(pair: Pair, gap: Link) -> list[Link]:
    first, last, start, end = gap
    words, translation = pair.words, pair.translation
    while first < last and words[first].text == PAUSE:
        first += 1
    while first < last and words[last - 1].text == PAUSE:
        last -= 1
    while start < end and translation.keys[start] == PAUSE:
        start += 1
    while start < end and translation.keys[end - 1] == PAUSE:
        end -= 1
    sizes = [len(word.text) for word in words[first:last]]
    if not sizes or not all(sizes) or PAUSE in [word.text for word in words[first:last]]:
        return []
    if start == end:
        return (
            [Link(at, at + 1, start, end) for at in range(first, last)] if len(sizes) <= _LONGEST_GAP else []
        )
    edges = [start, *(at for at in range(start + 1, end) if translation.links[at] != "-"), end]
    if pair.literal and sum(sizes) == end - start:
        edges = [start + sum(sizes[:at]) for at in range(len(sizes) + 1)]
    elif len(sizes) > _LONGEST_GAP or end - start > sum(sizes) + 3:
        return []
    if len(edges) - 1 == len(sizes):
        return [Link(first + at, first + at + 1, *edges[at : at + 2]) for at in range(len(sizes))]
    return [Link(first, last, start, end)]
