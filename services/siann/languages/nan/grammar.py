"""Named rules for the choices that the corpora say too little about."""

from siann.lattice.entry import Entry


def apply_rules(entries: list[Entry]) -> list[Entry]:
    return entries
