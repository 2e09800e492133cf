"""A version of the model in the making: its labels, its layers, and how it fares on the held set."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from siann.learning.check import Trial, try_out
from siann.learning.learned import Labels, Learned
from siann.snapshots.snapshot import Snapshot
from siann.snapshots.store import SnapshotStore
from siann.v1.label_pb2 import Label

SMALL_LAYER = 1000
"""The top layer may hold this many labels, or a tenth of them all, before the two layers become one."""


@dataclass(frozen=True, eq=False)
class Draft:
    """A version has at most two layers: a *footing* with most labels, and on it what has changed since."""

    base: Snapshot
    held: Sequence[Label]
    learned: Learned
    layers: Sequence[Snapshot] = ()
    """The last has no version until it is saved."""
    footing: Learned | None = None
    """What the first layer holds. None if the next version must write a new one."""
    changed: frozenset[int] = frozenset()

    @cached_property
    def trial(self) -> Trial:
        return try_out(self.base.under(self.layers), self.held)

    @property
    def files(self) -> list[str]:
        return [each.version for each in (self.base, *self.layers)]

    def updated(self, changes: Labels) -> "Draft":
        learned, changed = self.learned.updated(changes), self.changed.union(changes)
        if self.footing is None or len(changed) > max(SMALL_LAYER, len(learned.labels) // 10):
            under, arrays, footing, changed = self.layers[:0], learned.layer(), learned, frozenset()
        else:
            under, arrays, footing = self.layers[:1], learned.layer_over(self.footing, changed), self.footing
        meta = {"language": self.base.language, "parents": [each.version for each in (self.base, *under)]}
        return Draft(self.base, self.held, learned, [*under, Snapshot("", meta, arrays)], footing, changed)

    def saved(self, store: SnapshotStore) -> "Draft":
        *under, top = self.layers
        draft = replace(self, layers=[*under, replace(top, version=store.save(top.meta, top.arrays))])
        vars(draft)["trial"] = self.trial
        return draft
