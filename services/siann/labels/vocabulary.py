"""The words and pins that labels add up to. The order in which the labels came makes no difference."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from siann.languages.taught import Pin, Reading, Word, pack_taught
from siann.lattice.rows import short_id
from siann.storage.container import Arrays
from siann.v1.lesson_pb2 import Case


class Teaching(NamedTuple):
    """What the segmenter is told of one word."""

    word: Word
    pins: Mapping[int, Pin]
    seen: Mapping[tuple[str, str, bool], int]
    """The number of cases with each reading, Han and `missing`."""


NOTHING = Teaching(Word(False, []), {}, {})


def teach(cases: Sequence[tuple[int, Case]], earlier: Teaching = NOTHING) -> Teaching:
    """From the cases of one word, each with the time of its label. In one context, the newest wins."""
    seen = Counter(earlier.seen)
    seen.update((case.reading, case.han, case.missing) for _, case in cases)
    readings: dict[str, Reading] = {}
    for (reading, han, missing), count in sorted(seen.items(), key=lambda item: (-item[1], item[0])):
        known = readings.get(reading, Reading(reading, han, 0, 0))
        readings[reading] = known._replace(
            labels=known.labels + count, missing=known.missing + missing * count
        )
    pins = dict(earlier.pins)
    for time, case in cases:
        pin = time, short_id(case.reading)
        for context in case.contexts:
            pins[context] = max(pin, pins.get(context, pin))
    ranked = sorted(readings.values(), key=lambda each: -each.labels)
    is_new = earlier.word.new or any(case.new_word for _, case in cases)
    return Teaching(Word(is_new, ranked), pins, seen)


def pack_teachings(
    teachings: Mapping[str, Teaching], *, over: Mapping[str, Teaching] | None = None
) -> Arrays:
    """For a layer that lies on one which holds `over`. Only the pins that differ are written."""
    pins: dict[int, Pin] = {}
    for word, teaching in teachings.items():
        before = (over or {}).get(word, NOTHING).pins
        pins.update(dict.fromkeys(before.keys() - teaching.pins.keys(), (0, 0)))
        pins.update(teaching.pins.items() - before.items())
    return pack_taught({word: teaching.word for word, teaching in teachings.items()}, pins)
