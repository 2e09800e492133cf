"""The in-process host: no broker and no server."""

from collections.abc import Sequence

from siann.pipeline import READING_STAGES, run_stage
from siann.snapshots.shelf import Shelf
from siann.v1.utterance_pb2 import Utterance


def run(utterances: Sequence[Utterance], shelf: Shelf, *, stages: Sequence[str] = READING_STAGES) -> None:
    """Take a batch through `stages`, filling in the utterances."""
    for name in stages:
        run_stage(name, utterances, shelf)
