"""Finds which reading each word has in a sentence's translation."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from siann.languages.taught import syllables_of
from siann.lattice.entry import Entry
from siann.v1.token_pb2 import TOKEN_KIND_WORD

_LINKED_SYLLABLE = re.compile(r"([- ]*)([^- ]+)")
_LOOK_BACK = 48
_ADJACENT = 0.4
"""What a match gains, in syllables, by following another directly."""
_DRIFT = 0.05
"""What it loses for each syllable by which the gap before it differs between the two sentences."""
_CLOSE_TRANSLATION = 0.6
"""New readings are taken only from a pair in which this share of the syllables is matched."""


class _Match(NamedTuple):
    word: int
    start: int
    end: int
    reading: str


def align(entries: Sequence[Entry], translation: Sequence[str]) -> dict[int, str]:
    """The reading of each entry that can be told with some certainty, by the entry's index.

    Candidates are matched to the syllables, in order, so as to cover as many as possible. A match of one
    syllable is believed only beside another match. A single word between two matches takes what lies between.
    """
    spoken = [index for index, entry in enumerate(entries) if entry.choices]
    words = [entries[index] for index in spoken]
    linked = _LINKED_SYLLABLE.findall(" ".join(translation))
    chain = _best_chain(words, [syllable for _, syllable in linked])
    close = sum(match.end - match.start for match in chain) >= _CLOSE_TRANSLATION * len(linked)
    readings = {}
    for before, match, after in zip(chain, chain[1:-1], chain[2:], strict=False):
        if match.end - match.start > 1 or _touch(before, match) or _touch(match, after):
            readings[match.word] = match.reading
    for before, after in pairwise(chain):
        if close and after.word - before.word == 2:
            word, between = words[before.word + 1], linked[before.end : after.start]
            if _may_read(word, len(between)):
                joined = "".join(link + syllable for link, syllable in between)
                readings[before.word + 1] = re.sub("^(?: |-(?!-))+", "", joined).replace(" --", "--")
    return {spoken[word]: reading for word, reading in sorted(readings.items())}


def _touch(before: _Match, after: _Match) -> bool:
    return (before.word + 1, before.end) == (after.word, after.start)


def _may_read(word: Entry, syllables: int) -> bool:
    if not syllables:
        return any(not choice.reading for choice in word.choices)
    return word.kind == TOKEN_KIND_WORD and abs(syllables - _length(word)) <= 1


def _length(word: Entry) -> int:
    return len(syllables_of(word.choices[0].reading)) or 1


def _best_chain(words: Sequence[Entry], syllables: Sequence[str]) -> list[_Match]:
    """The best run of matches, between two empty ones that stand for the ends of the sentence."""
    places: dict[str, list[int]] = {}
    for place, syllable in enumerate(syllables):
        places.setdefault(syllable, []).append(place)
    matches, expected = [_Match(-1, 0, 0, "")], [0]
    for index, word in enumerate(words):
        expected.append(expected[-1] + _length(word))
        for choice in word.choices:
            wanted = syllables_of(choice.reading)
            for start in places.get(wanted[0], ()) if wanted else ():
                if syllables[start : start + len(wanted)] == wanted:
                    matches.append(_Match(index, start, start + len(wanted), choice.reading))
    matches.append(_Match(len(words), len(syllables), len(syllables), ""))

    def gain(before: _Match, match: _Match) -> float:
        drift = abs(expected[match.word] - expected[before.word + 1] - (match.start - before.end))
        return match.end - match.start + _ADJACENT * _touch(before, match) - _DRIFT * drift

    best = [(0.0, 0)]
    for at, match in enumerate(matches[1:], 1):
        earlier = (0, *range(max(at - _LOOK_BACK, 1), at))
        best.append(
            max(
                (best[i][0] + gain(matches[i], match), i)
                for i in earlier
                if matches[i].word < match.word and matches[i].end <= match.start
            )
        )
    chain = [len(matches) - 1]
    while chain[-1]:
        chain.append(best[chain[-1]][1])
    return [matches[at] for at in reversed(chain)]
