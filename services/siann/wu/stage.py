from collections.abc import Sequence

from siann.scoring.cooccurrence import load_wu
from siann.scoring.scorer import add_scores
from siann.snapshots.snapshot import Snapshot
from siann.v1.utterance_pb2 import Utterance


def run(utterances: Sequence[Utterance], snapshot: Snapshot) -> None:
    add_scores("wu", snapshot.own_view(load_wu), utterances)
