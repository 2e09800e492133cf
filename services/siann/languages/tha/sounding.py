"""Reads a word that the dictionary lacks: the likeliest chain of known words and rule-made syllables."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from siann.languages.tha.orthography import Syllable, is_consonant, letter_name, syllables

_RULES_WEIGHT = 300.0
_KNOWN_WORD_COST = 9.0
_STRAY_COST = 40.0
_LONGEST_PART = 20
_SHORT_END = re.compile("(?<=[aeiouɛɔɯɤ])(?=[˥-˩]+$)")
_GLOTTAL_END = re.compile("(?<=[aeiouɛɔɯɤ])ʔ(?=[˥-˩])")


def without_glottal_stops(reading: str) -> str:
    """A short open syllable ends in a glottal stop only at the end of a word."""
    return _GLOTTAL_END.sub("", reading)


def syllable_key(syllable: Syllable) -> str:
    return f"{syllable.written} {syllable.sounds}"


@dataclass(frozen=True)
class Sounder:
    """P(syllable) = (C(spelling, sounds) + w Π_rule P(rule)) / (N + w), counted in the dictionary's words."""

    counts: Mapping[str, int]
    """By `syllable_key` and by rule. The empty key has N, the number of syllables."""
    known: Callable[[str], str | None]
    """A word's reading in the dictionary."""

    def sound(self, word: str) -> str:
        best: dict[int, tuple[float, int, str]] = {0: (0.0, 0, "")}
        for start in range(len(word)):
            for end, cost, sounds in self._steps(word, start) if start in best else ():
                cost += best[start][0]
                if end not in best or cost < best[end][0]:
                    best[end] = cost, start, sounds
        parts, end = [], len(word)
        while end:
            _, end, sounds = best[end]
            parts.append(sounds)
        reading = "-".join(filter(None, reversed(parts)))
        return _SHORT_END.sub("ʔ", reading)

    def _steps(self, word: str, start: int) -> Iterator[tuple[int, float, str]]:
        for end in range(start + 2, min(start + _LONGEST_PART, len(word)) + 1):
            # Two letters are too often a word by chance, unless a vowel or tone sign binds them.
            part = word[start:end]
            if (len(part) > 2 or not is_consonant(part[1])) and (reading := self.known(part)):
                yield end, _KNOWN_WORD_COST, without_glottal_stops(reading)
        total = self.counts.get("", 0) + _RULES_WEIGHT
        for syllable in syllables(word, start):
            by_rules = math.prod((self.counts.get(rule, 0) + 0.5) / total for rule in syllable.rules)
            chance = (self.counts.get(syllable_key(syllable), 0) + _RULES_WEIGHT * by_rules) / total
            yield syllable.end, -math.log(chance), syllable.sounds
        yield start + 1, _STRAY_COST, letter_name(word[start]) if is_consonant(word[start]) else ""
