"""The stages by name, in order. Every host runs them through this module."""

from collections.abc import Callable, Sequence
from importlib import import_module

from siann.options import settle
from siann.snapshots.shelf import Shelf
from siann.snapshots.snapshot import Snapshot
from siann.v1.utterance_pb2 import Utterance

Stage = Callable[[Sequence[Utterance], Snapshot], None]
"""Fills in its part of each utterance, from them and the snapshot alone. It does no I/O and keeps no state.

The result for one utterance never depends on the others in the batch. A stage that raises `InputError`
may leave the batch half filled, so a host that retries does so from the original messages.
"""

SCORERS = ("wu", "wldb", "collocation")
CITATION_STAGES = ("segmenter", *SCORERS, "arbiter")
READING_STAGES = (*CITATION_STAGES, "prosody")
STAGES = (*READING_STAGES, "synthesizer")


def load_stage(name: str) -> Stage:
    """Import one stage, and so only the libraries that it needs."""
    stage: Stage = import_module(f"siann.{name}.stage").run
    return stage


def run_stage(name: str, utterances: Sequence[Utterance], shelf: Shelf) -> None:
    """Run a stage, giving each utterance the snapshot it is stamped with, or else the current one."""
    batches: dict[tuple[str, str], list[Utterance]] = {}
    for utterance in utterances:
        if name == STAGES[0]:
            settle(utterance.options)
        batches.setdefault((utterance.options.language, utterance.snapshot_version), []).append(utterance)
    stage = load_stage(name)
    for (language, version), batch in batches.items():
        stage(batch, shelf.get(language, version))
