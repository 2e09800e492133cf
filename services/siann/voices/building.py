"""Turns takes into a whole bank: evens them out, and assembles the syllables that are missing."""

from collections.abc import Iterable
from dataclasses import dataclass

from siann.voices.assembly import assemble
from siann.voices.bank import Unit
from siann.voices.evening import even_out
from siann.voices.manners import NEEDED


@dataclass(frozen=True)
class Built:
    units: dict[str, list[Unit]]
    assembled: list[str]
    missing: list[str]


def build(takes: Iterable[tuple[str, Unit]]) -> Built:
    units: dict[str, list[Unit]] = {}
    for base, unit in even_out(list(takes)):
        units.setdefault(base, []).append(unit)
    best = {base: min(ranked, key=lambda unit: bool(unit.before)) for base, ranked in units.items()}
    made = {base: assemble(base, best) for base in sorted(NEEDED - units.keys())}
    assembled = {base: [unit] for base, unit in made.items() if unit}
    return Built(units | assembled, list(assembled), [base for base in made if base not in assembled])
