"""The words and pins that a changing set of labels adds up to."""

from collections import Counter
from collections.abc import Iterable
from typing import TypeVar

from siann.languages.taught import Pin, Reading, Word, pack_taught
from siann.lattice.rows import short_id
from siann.storage.container import Arrays
from siann.v1.lesson_pb2 import Case

Key = TypeVar("Key")
Item = TypeVar("Item")


class Vocabulary:
    """The result depends on which labels it holds, not on the order in which they came and went."""

    def __init__(self) -> None:
        self._words: dict[str, Counter[tuple[str, str, bool, bool]]] = {}
        self._pins: dict[int, Counter[Pin]] = {}
        self._changed_words: set[str] = set()
        self._changed_pins: set[int] = set()

    def count(self, cases: Iterable[Case], *, time: int, sign: int = 1) -> None:
        """Add the cases of a label sent at `time`, or with the sign -1 take them away."""
        for case in cases:
            _count(self._words, case.word, (case.reading, case.han, case.missing, case.new_word), sign)
            self._changed_words.add(case.word)
            for context in case.contexts:
                _count(self._pins, context, (time, short_id(case.reading)), sign)
                self._changed_pins.add(context)

    def changes(self) -> Arrays:
        """For a layer on top of the one that `settle` last gave."""
        return self._pack(self._changed_words, self._changed_pins)

    def settle(self) -> Arrays:
        """Everything, for a layer of its own."""
        self._changed_words, self._changed_pins = set(), set()
        return self._pack(self._words, self._pins)

    def _pack(self, words: Iterable[str], pins: Iterable[int]) -> Arrays:
        newest = {context: max(self._pins.get(context, [(0, 0)])) for context in pins}
        return pack_taught({word: self._word(word) for word in words}, newest)

    def _word(self, word: str) -> Word:
        readings: dict[str, Reading] = {}
        seen = self._words.get(word, Counter())
        for (reading, han, missing, _), count in sorted(seen.items(), key=lambda item: (-item[1], item[0])):
            known = readings.get(reading, Reading(reading, han, 0, 0))
            readings[reading] = known._replace(
                labels=known.labels + count, missing=known.missing + missing * count
            )
        return Word(any(new for *_, new in seen), sorted(readings.values(), key=lambda each: -each.labels))


def _count(tallies: dict[Key, Counter[Item]], key: Key, item: Item, sign: int) -> None:
    tally = tallies.setdefault(key, Counter())
    tally[item] += sign
    if not tally[item]:
        del tally[item]
    if not tally:
        del tallies[key]
