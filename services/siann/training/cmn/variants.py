"""Reconciles what the dictionaries and the labelled sentences say of one word."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from siann.languages.cmn.pinyin import LIGHT
from siann.training.cmn.sources import Syllables

_GIVEN = 3
"""The trait of a reading that a dictionary gives. All traits are about this large, so that they learn alike."""

Labelled = Mapping[tuple[int, str], float]
"""How often the character at each position of a word has each reading."""


def store_word(
    word: str,
    given: Sequence[Sequence[Syllables]],
    labelled: Labelled,
    readings: Mapping[str, Sequence[str]],
    frequencies: Mapping[str, Mapping[str, float]],
) -> Any:
    """The word as `Lexicon.variants` reads it. `given` holds each dictionary's readings, the best dictionary first."""
    listed = [syllables for variants in given for syllables in variants]
    first = listed[0]
    confirmed = bool(given[0] or given[1] or labelled) or all(len(readings[each]) == 1 for each in word)
    if not labelled and listed.count(first) == len(listed) and "5" not in (plain := "-".join(first)):
        return plain if confirmed else [[plain, [0, 0, _GIVEN, 0]]]

    taught = [(*first[:at], reading, *first[at + 1 :]) for at, reading in labelled]
    full = _full_tones(word, given, [*taught, *listed], readings, frequencies)

    def agreed(syllables: Syllables) -> Syllables:
        """A dictionary's slip, which is no reading of the character, makes no variant."""
        return tuple(
            full[at] if at in full and own[-1] == "5" else own if own in valid else full.get(at, first[at])
            for at, own in enumerate(syllables)
            for valid in [[*readings[word[at]], *(each[at] for each in given[0])]]
        )

    sources = [[agreed(syllables) for syllables in variants] for variants in given]
    variants = list(dict.fromkeys([*(each for source in sources for each in source), *map(agreed, taught)]))
    spelled = [
        "".join((LIGHT if each == full.get(at) else "-") + each for at, each in enumerate(variant)).lstrip(
            "-"
        )
        for variant in variants
    ]
    if len(variants) == 1 and confirmed:
        return spelled[0]
    seen = [
        math.log1p(sum(count for (at, reading), count in labelled.items() if each[at] == reading))
        for each in variants
    ]
    supports = [
        [*(_GIVEN * (each in source) for source in sources), round(_GIVEN * (count - max(seen)), 2)]
        for each, count in zip(variants, seen, strict=True)
    ]
    return sorted(zip(spelled, supports, strict=True), key=lambda variant: -sum(variant[1]))


def _full_tones(
    word: str,
    given: Sequence[Sequence[Syllables]],
    heard: Sequence[Syllables],
    readings: Mapping[str, Sequence[str]],
    frequencies: Mapping[str, Mapping[str, float]],
) -> dict[int, str]:
    """The citation form of each syllable that the best dictionary makes neutral and that need not be.

    It stays neutral if that is a reading of the character itself (桌子), if that tells two words apart (东西),
    or if the character has one reading and several sources agree (妈妈).
    """
    best = next(filter(None, given))
    full = {}
    for at, (character, syllable) in enumerate(zip(word, best[0], strict=True)):
        if syllable[-1] != "5" or syllable in readings[character] or len({each[at] for each in best}) > 1:
            continue
        toned = [each for each in readings[character] if each[:-1] == syllable[:-1]]
        toned.sort(key=lambda each: -frequencies[character].get(each, 0))
        attested = [each[at] for each in heard if each[at] in toned]
        if toned and (attested or len(readings[character]) > 1 or len(heard) < 2):
            full[at] = (attested or toned)[0]
    return full
