"""Our plan for a sentence beside what its speaker did."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scripts.prosody.recordings import Recording
from siann.hosts.process import run
from siann.prosody.model import Model
from siann.prosody.plan import plan_speech
from siann.snapshots.shelf import FixedShelf
from siann.v1.prosody_pb2 import Syllable
from siann.v1.utterance_pb2 import Options, Utterance


class Likeness(NamedTuple):
    sentences: int
    pitch: float
    """The mean over sentences of Pearson's r, over the voiced frames of the rhymes."""
    pitch_error: float
    """The median distance in semitones."""
    duration: float
    """Pearson's r of the log durations of all syllables."""


def read_taiwanese(texts: Sequence[str]) -> list[Utterance]:
    utterances = [Utterance(text=text, options=Options(source="taiwanese", explain=True)) for text in texts]
    run(utterances, FixedShelf())
    return utterances


def syllables_of(utterance: Utterance) -> list[Syllable]:
    return [syllable for token in utterance.tokens for syllable in token.syllables]


def pair_with_readings(
    recordings: Sequence[Recording], script: str = "tailo"
) -> list[tuple[Recording, Utterance]]:
    """Read each transcript, "tailo" or "han". One whose syllables do not pair off is left out."""
    utterances = read_taiwanese([getattr(recording.row, script) for recording in recordings])
    return [
        (recording, utterance)
        for recording, utterance in zip(recordings, utterances, strict=True)
        if len(recording.syllables) == len(syllables_of(utterance))
    ]


def compare(pairs: Sequence[tuple[Recording, Utterance]], model: Model, *, sandhi: bool = True) -> Likeness:
    """Each planned contour is stretched over the voiced part of the speaker's rhyme."""
    correlations, errors, durations = [], [], []
    for recording, read in pairs:
        planned = _plan(read, model, sandhi)
        theirs = np.concatenate([syllable.pitch for syllable in recording.syllables])
        ours = np.concatenate(
            [
                np.interp(np.linspace(0, 1, len(said.pitch)), np.linspace(0, 1, len(plan.pitch)), plan.pitch)
                for said, plan in zip(recording.syllables, planned, strict=True)
            ]
        )
        voiced = np.isfinite(theirs)
        correlations.append(np.corrcoef(ours[voiced], theirs[voiced])[0, 1])
        errors.append(np.abs(ours - theirs)[voiced])
        durations += [
            (said.duration, plan.duration) for said, plan in zip(recording.syllables, planned, strict=True)
        ]
    return Likeness(
        len(pairs),
        float(np.mean(correlations)),
        float(np.median(np.concatenate(errors))),
        float(np.corrcoef(np.log(durations).T)[0, 1]),
    )


def _plan(read: Utterance, model: Model, sandhi: bool) -> list[Syllable]:
    utterance = Utterance()
    utterance.CopyFrom(read)
    if not sandhi:
        for syllable in syllables_of(utterance):
            if not syllable.neutral:
                syllable.surface_tone = syllable.citation_tone
    plan_speech(utterance, model)
    return syllables_of(utterance)
