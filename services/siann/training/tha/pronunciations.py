"""Wiktionary's readings, and what they teach about the spelling rules."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from siann.errors import InputError
from siann.languages.tha.orthography import Syllable, syllables
from siann.languages.tha.sounding import syllable_key, without_glottal_stops
from siann.languages.tha.speller import parse_reading


def read_pronunciations(path: Path) -> dict[str, list[str]]:
    """Each word's readings, the one listed most often first.

    Forms that occur only inside compounds (they end in a dot) and other Tai languages' entries (they have no
    tone letters) are left out.
    """
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for line in path.read_text(encoding="utf-8").splitlines():
        word, _, written = line.partition("\t")
        if not written.rstrip().endswith("."):
            with suppress(InputError):
                reading = parse_reading(written.replace(" ", ""))
                found[word][reading] += 1
    return {word: [reading for reading, _ in counts.most_common()] for word, counts in found.items()}


def align(word: str, reading: str) -> list[Syllable] | None:
    """The fewest rule-made syllables that spell `word` and sound as `reading`, if the rules can do it."""
    wanted = without_glottal_stops(reading) + "-"
    paths: dict[int, dict[int, list[Syllable]]] = defaultdict(dict, {0: {0: []}})
    for start in range(len(word)):
        for syllable in syllables(word, start) if paths[start] else ():
            for heard, path in paths[start].items():
                if wanted.startswith(syllable.sounds + "-", heard):
                    ends, after = paths[syllable.end], heard + len(syllable.sounds) + 1
                    if after not in ends or len(path) + 1 < len(ends[after]):
                        ends[after] = [*path, syllable]
    return paths[len(word)].get(len(wanted))


def count_syllables(pronunciations: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """The counts of a `Sounder`."""
    counts = Counter[str]()
    for word, readings in pronunciations.items():
        for syllable in (len(word) > 1 and align(word, readings[0])) or ():
            counts.update(["", syllable_key(syllable), *syllable.rules])
    return dict(counts)
