"""Turns takes into a whole bank: ranks them, and assembles the syllables that are missing."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from siann.languages.nan.syllables import split
from siann.voices.assembly import assemble
from siann.voices.bank import Unit
from siann.voices.frames import BANDS, stretch
from siann.voices.manners import NEEDED

_POINTS = 12  # at which two rhymes are compared


@dataclass(frozen=True)
class Built:
    units: dict[str, list[Unit]]
    assembled: list[str]
    missing: list[str]


def build(takes: Iterable[tuple[str, Unit]]) -> Built:
    by_base = defaultdict(list)
    for base, unit in takes:
        by_base[base].append(unit)
    units = _rank(by_base)
    best = {base: ranked[0] for base, ranked in units.items()}
    made = {base: assemble(base, best) for base in sorted(NEEDED - units.keys())}
    assembled = {base: [unit] for base, unit in made.items() if unit}
    return Built(units | assembled, list(assembled), [base for base in made if base not in assembled])


def _rank(takes: Mapping[str, Sequence[Unit]]) -> dict[str, list[Unit]]:
    """The take whose rhyme is most like the median of that rhyme, after any initial, comes first."""
    outlines = defaultdict(list)
    for base, units in takes.items():
        outlines[split(base)[1]] += map(_outline, units)
    usual = {final: np.median(each, 0) for final, each in outlines.items()}
    return {
        base: sorted(units, key=lambda unit: float(np.abs(_outline(unit) - usual[split(base)[1]]).mean()))
        for base, units in takes.items()
    }


def _outline(unit: Unit) -> np.typing.NDArray[np.float32]:
    return stretch(unit.frames[unit.rhyme :, :BANDS], _POINTS)
