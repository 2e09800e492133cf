"""An operator's settings for learning."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from siann.snapshots.shelf import shipped_snapshot
from siann.snapshots.snapshot import Snapshot
from siann.v1.label_pb2 import Label


@dataclass(frozen=True)
class Policy:
    held: Sequence[Label]
    margin: float = 0.3
    """The points of syllable error on the held set by which a candidate may be worse."""
    count: int = 1000
    seconds: float = 1.0
    """Publish once `count` labels are waiting, or one has waited for `seconds`."""
    bases: Mapping[str, Snapshot] = field(default_factory=dict)
    """By language, in place of the shipped snapshot."""

    def base(self, language: str) -> Snapshot:
        return self.bases.get(language) or shipped_snapshot(language)
