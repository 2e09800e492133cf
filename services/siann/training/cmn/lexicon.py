"""Builds the stored form of the lexicon: what the dictionaries say, then what the labelled sentences add."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import rjieba

from siann.languages.cmn.polyphone import Context
from siann.training.cmn.decision_lists import fit_decision_list
from siann.training.cmn.sources import DICTIONARIES, Dictionaries
from siann.training.cmn.variants import Labelled, store_word

WEIGHTS = {"cedict": 1.0, "pypinyin": 0.5, "phrases": 0.25}
"""What one word of each dictionary counts for."""
_LEAST_WORDS = 3.0
"""A reading that no dictionary gives for the character alone needs this many words."""

Counts = defaultdict[Any, Counter[str]]


class Occurrence(NamedTuple):
    """A labelled character, as the dictionaries alone would cut its sentence."""

    character: str
    reading: str
    listed: str
    """The dictionary word that holds it, if any, and `offset` is where."""
    offset: int
    context: Context
    weight: float


def _shares(
    counts: Mapping[str, float], readings: Sequence[str], prior: Sequence[float], strength: float
) -> list[float]:
    """Each reading's share of the counts, drawn toward a prior that is worth `strength` of them."""
    total = sum(counts.get(reading, 0) for reading in readings) + strength
    return [
        (counts.get(each, 0) + strength * share) / total for each, share in zip(readings, prior, strict=True)
    ]


def _rounded(figures: Iterable[float], places: int = 2) -> list[float]:
    return [round(figure, places) for figure in figures]


class LexiconBuilder:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dictionaries = dictionaries
        self.surnames = "".join(sorted(dictionaries.surnames))
        self._in_words: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._in_names: Counts = defaultdict(Counter)
        for name, words in dictionaries.words.items():
            tally = Counter(pair for word, each in words.items() for pair in zip(word, each[0], strict=True))
            for (character, syllable), count in tally.items():
                self._in_words[character][syllable] += count * WEIGHTS[name]
        for word, syllables in dictionaries.names:
            for character, syllable in zip(word, syllables, strict=True):
                self._in_names[character][syllable] += 1
        self._readings = {
            character: list(readings) for character, readings in dictionaries.characters.items()
        }
        for character, counts in self._in_words.items():
            readings = self._readings.setdefault(character, [max(counts, key=counts.__getitem__)])
            common = [each for each, count in counts.items() if count >= _LEAST_WORDS and each[-1] != "5"]
            readings += [each for each in common if each not in readings]
        self._pairs = self._count_pairs()
        self._words = {
            word: self._stored_word(word, {}, self._readings)
            for name, words in dictionaries.words.items()
            for word in words
            if name != "phrases" or rjieba.has_word(word)
        }

    def _count_pairs(self) -> dict[str, list[dict[str, dict[str, float]]]]:
        """By polyphone, side and neighbour: its readings in the words that hold the pair."""
        pairs: dict[str, list[dict[str, dict[str, float]]]] = {
            character: [{}, {}] for character, readings in self._readings.items() if len(readings) > 1
        }
        for name, words in self._dictionaries.words.items():
            for word, variants in words.items():
                weight = WEIGHTS[name] * (2 if len(word) == 2 else 1) / len(variants)
                for at, character in enumerate(word):
                    if sides := pairs.get(character):
                        for side, neighbour in zip(
                            sides, (word[at - 1 : at], word[at + 1 : at + 2]), strict=True
                        ):
                            if neighbour:
                                counts = side.setdefault(neighbour, {})
                                for syllables in variants:
                                    counts[syllables[at]] = counts.get(syllables[at], 0) + weight
        return pairs

    def _stored_word(self, word: str, labelled: Labelled, readings: Mapping[str, list[str]]) -> Any:
        given = [self._dictionaries.words.get(name, {}).get(word, ()) for name in DICTIONARIES]
        return store_word(word, given, labelled, readings, self._in_words)

    def build(self, occurrences: Iterable[Occurrence]) -> tuple[dict[str, Any], dict[str, Any]]:
        """The words and the characters, as `Lexicon` takes them."""
        by_character: dict[str, list[Occurrence]] = defaultdict(list)
        by_word: dict[str, dict[tuple[int, str], float]] = defaultdict(lambda: defaultdict(float))
        readings = dict(self._readings)
        for each in occurrences:
            by_character[each.character].append(each)
            if each.reading not in readings.get(each.character, ()):
                readings[each.character] = [*readings.get(each.character, ()), each.reading]
            if each.listed:
                by_word[each.listed][each.offset, each.reading] += each.weight
        words = self._words | {
            word: self._stored_word(word, counts, readings) for word, counts in by_word.items()
        }
        characters = {
            character: self._stored_polyphone(character, own, by_character[character])
            if len(own) > 1
            else own[0]
            for character, own in readings.items()
        }
        return words, characters

    def _stored_polyphone(
        self, character: str, readings: list[str], occurrences: list[Occurrence]
    ) -> dict[str, Any]:
        usual = [0.9, *[0.1 / (len(readings) - 1)] * (len(readings) - 1)]
        in_words = _shares(self._in_words.get(character, {}), readings, usual, 2)
        in_names = _shares(self._in_names.get(character, {}), readings, in_words, 2)
        unlisted = [each for each in occurrences if not each.listed]
        everywhere, alone, bound = (defaultdict[str, float](float) for _ in range(3))
        for each in occurrences:
            everywhere[each.reading] += each.weight
            if not each.listed:
                (bound if any(each.context.joined) else alone)[each.reading] += each.weight
        overall = _shares(
            everywhere, readings, [0.7 * a + 0.3 * b for a, b in zip(in_words, usual, strict=True)], 10
        )
        surname = self._dictionaries.surnames.get(character)
        return {
            "readings": readings,
            "priors": [_rounded(_shares(counts, readings, overall, 8), 4) for counts in (alone, bound)],
            "in_words": _rounded(math.log(share + 0.01) for share in in_words),
            "in_names": _rounded(
                2 * math.log((a + 0.02) / (b + 0.02)) for a, b in zip(in_names, in_words, strict=True)
            ),
            "surname": readings.index(surname) if surname in readings else -1,
            "pairs": [
                {
                    neighbour: figures
                    for neighbour, counts in side.items()
                    if any(figures := _lean(counts, readings))
                }
                for side in self._pairs.get(character, [{}, {}])
            ],
            "decision_list": fit_decision_list([(each.context, each.reading) for each in unlisted], readings),
        }


def _lean(counts: Mapping[str, float], readings: Sequence[str]) -> list[float]:
    """Near 6 for a reading that many words agree on, and 0 for one that none has."""
    total = sum(counts.values()) + 1
    return [round(6 * counts[reading] / total, 1) if reading in counts else 0 for reading in readings]
