"""The Thai snapshot's words: how likely each is, and how it is read."""

import json
import math
import re
import zlib
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from siann.languages.tha.confusions import CONFUSION_SETS, EXPANSIONS, Member
from siann.languages.tha.orthography import is_consonant, letter_name
from siann.languages.tha.sounding import Sounder, without_glottal_stops
from siann.languages.tha.speller import BY_SPELLING, parse_reading
from siann.lattice.entry import Choice, Entry
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays

ABBREVIATION = re.compile(r"(?:[ก-ฮ]{1,4}\.){1,5}")
_ARRAY = "lexicon/words"
# About the share of held-out dictionary words that each way reads right.
_SPELLING_CONFIDENCE = 0.8
_COMPOUND_CONFIDENCE = 0.9
_LISTED_COST = 10.0


def pack_lexicon(
    counts: Mapping[str, int], readings: Mapping[str, str], syllables: Mapping[str, int]
) -> Arrays:
    tables = {"counts": counts, "readings": readings, "syllables": syllables}
    packed = zlib.compress(json.dumps(tables, ensure_ascii=False, sort_keys=True).encode())
    return {_ARRAY: np.frombuffer(packed, np.uint8)}


class Lexicon:
    def __init__(self, snapshot: Snapshot) -> None:
        tables = json.loads(zlib.decompress(snapshot.arrays[_ARRAY].tobytes()))
        self._readings: dict[str, str] = tables["readings"]
        self._sounder = Sounder(tables["syllables"], self._readings.get)
        total = math.log(sum(tables["counts"].values()) or 1)
        self.costs: dict[str, float] = {word: total - math.log(n) for word, n in tables["counts"].items()}
        """-ln P(word)"""
        self.costs |= dict.fromkeys(EXPANSIONS, _LISTED_COST)
        for word, members in CONFUSION_SETS.items():
            # A set must beat each of its own cuts, or it would never come up to be decided.
            cuts = [member.words.split() for member in members if member.words.replace(" ", "") == word]
            costs = [sum(self.costs.get(part, _LISTED_COST) for part in cut) - 1 for cut in cuts]
            self.costs[word] = min(self.costs.get(word, _LISTED_COST), _LISTED_COST + 3, *costs)
        self.entry = lru_cache(maxsize=50_000)(self._entry)

    def knows(self, word: str) -> bool:
        return word in self._readings

    def say(self, words: str) -> Choice:
        """Words parted by spaces, whose own parts may be parted by hyphens."""
        readings = ["-".join(map(self._reading, word.split("-"))) for word in words.split()]
        return Choice(" ".join(readings), words.replace("-", ""))

    def _reading(self, word: str) -> str:
        return self._readings.get(word) or self._sounder.sound(word)

    def _member(self, word: str, member: Member) -> Choice:
        choice = Choice(parse_reading(member.ipa), word) if member.ipa else self.say(member.words)
        return choice._replace(prior=member.prior, sense=member.sense)

    def _entry(self, word: str) -> Entry:
        if word in CONFUSION_SETS:
            return Entry(word, len(word), tuple(self._member(word, each) for each in CONFUSION_SETS[word]))
        if word in EXPANSIONS:
            return Entry(word, len(word), (self.say(EXPANSIONS[word]),), origin="rule:abbreviation")
        if word in self._readings:
            return Entry(word, len(word), (Choice(self._readings[word], word),))
        if ABBREVIATION.fullmatch(word):
            letters = "-".join(letter_name(letter) for letter in word if is_consonant(letter))
            return Entry(word, len(word), (Choice(letters, word),), origin="rule:letters")
        reading = self._sounder.sound(word)
        if word in self.costs and self._is_compound(word, without_glottal_stops(reading)):
            return Entry(word, len(word), (Choice(reading, word, _COMPOUND_CONFIDENCE),))
        return Entry(word, len(word), (Choice(reading, word, _SPELLING_CONFIDENCE),), origin=BY_SPELLING)

    def _is_compound(self, word: str, reading: str) -> bool:
        """Whether `reading` is that of dictionary words which together spell `word`."""
        for end in range(2, len(word) + 1):
            if known := self._readings.get(word[:end]):
                first, _, rest = reading.partition(without_glottal_stops(known))
                if not first and (self._is_compound(word[end:], rest[1:]) if word[end:] else not rest):
                    return True
        return False
