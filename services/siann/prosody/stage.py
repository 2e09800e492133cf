"""Gives every token its surface tones, and plans the speech of the utterances that ask for it."""

from collections.abc import Sequence

from siann.errors import InputError
from siann.languages import tones
from siann.snapshots.snapshot import Snapshot
from siann.v1.utterance_pb2 import Utterance


def run(utterances: Sequence[Utterance], snapshot: Snapshot) -> None:
    apply_sandhi = tones(snapshot.language).apply_sandhi
    for utterance in utterances:
        apply_sandhi(utterance)
        if utterance.HasField("audio_options"):
            if snapshot.language != "nan":
                raise InputError(
                    f"Only Taiwanese can be spoken. Ask for readings of {snapshot.language!r} text."
                )
            from siann.prosody.plan import plan_speech  # readings alone start sooner without it

            plan_speech(utterance)
