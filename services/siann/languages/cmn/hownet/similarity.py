"""How alike two sememes are, and two definitions."""

import re
from collections.abc import Mapping
from functools import lru_cache

Definition = Mapping[str, tuple[str, ...]]
"""The sememes of a DEF, by relation: a prefix such as "@" or "content=", or `HEAD` for the first sememe."""

HEAD = "head"
_ITEM = re.compile(r"([^\w\s]*(?:\w+=)?[^\w\s]*)\s*(\w.*?)[\s)}\]]*")


def sememe_name(written: str) -> str:
    """The Chinese half of "human|人", which is all that some editions write."""
    return written.rpartition("|")[2].strip()


def parse_definition(written: str) -> Definition:
    relations: dict[str, tuple[str, ...]] = {}
    for item in filter(None, (_ITEM.fullmatch(each.strip()) for each in re.split("[,，]", written))):
        relation = item[1].strip("{") or ("" if relations else HEAD)
        relations[relation] = (*relations.get(relation, ()), sememe_name(item[2]))
    return relations


class Taxonomy:
    """The classification trees of the sememes."""

    def __init__(self, paths: Mapping[str, tuple[int, ...]]) -> None:
        """For each sememe, the nodes from its root down to it."""
        self._paths = paths
        self._heights: dict[int, int] = {}
        for path in paths.values():
            self._heights[path[0]] = max(self._heights.get(path[0], 1), len(path) - 1)
        self.sememe_similarity = lru_cache(maxsize=200_000)(self._sememe_similarity)

    def distance(self, first: str, second: str) -> int | None:
        """The edges on the shortest path between two sememes, or None if no tree holds both."""
        one, other = self._paths.get(first), self._paths.get(second)
        return len(set(one) ^ set(other)) if one and other and one[0] == other[0] else None

    def _sememe_similarity(self, first: str, second: str) -> float:
        """SIM(a, b) = (1 - distance(a, b) / (2 · the height of their tree)) · 100"""
        distance = self.distance(first, second)
        if distance is None:
            return 100.0 * (first == second)
        return (1 - distance / (2 * self._heights[self._paths[first][0]])) * 100

    def similarity(self, first: Definition, second: Definition) -> float:
        """SIM(I, J) = Σ over the relations k of I of the greatest SIM(a, b), for a in I and b in J under k"""
        return sum(
            max([self.sememe_similarity(one, other) for one in sememes for other in second[relation]])
            for relation, sememes in first.items()
            if relation in second
        )
