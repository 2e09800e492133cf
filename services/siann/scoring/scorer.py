"""What the three scoring stages share: from a model's scores to the `Scores` of each utterance."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from siann.lattice.frame import Floats, Frame
from siann.scoring.table import Hits
from siann.v1.lattice_pb2 import Scores
from siann.v1.utterance_pb2 import Utterance

_CLUES = 2


class Opinion(NamedTuple):
    scores: Floats
    """One for each option of the frame."""
    hits: Hits
    """Each feature's part in those scores."""
    describe: Callable[[int, int], str]
    """Puts the feature of a target and a column into words."""


class Model(Protocol):
    def score(self, frame: Frame) -> Opinion: ...


def add_scores(name: str, model: Model, utterances: Sequence[Utterance]) -> None:
    frame = Frame([utterance.lattice for utterance in utterances])
    values = np.zeros(len(frame.candidates), "<f4")
    opinion = model.score(frame) if len(frame.targets) else None
    if opinion:
        values[frame.options] = opinion.scores
    edges = frame.candidate_starts[frame.lattice_starts].tolist()
    for utterance, start, end in zip(utterances, edges, edges[1:], strict=False):
        scores = utterance.scores.add(scorer=name, values=values[start:end].tobytes())
        if opinion and utterance.options.explain:
            _add_clues(scores, opinion, frame, start, end)


def _add_clues(scores: Scores, opinion: Opinion, frame: Frame, start: int, end: int) -> None:
    """Name the strongest features of each candidate from `start` to `end`."""
    hits = opinion.hits
    candidate = frame.options[hits.option]
    chosen = np.flatnonzero((candidate >= start) & (candidate < end) & (hits.value > 0))
    chosen = chosen[np.lexsort((hits.column[chosen], -hits.value[chosen], candidate[chosen]))]
    rank = np.arange(len(chosen)) - np.searchsorted(candidate[chosen], candidate[chosen])
    for hit in chosen[rank < _CLUES]:
        feature = opinion.describe(int(frame.owner[hits.option[hit]]), int(hits.column[hit]))
        scores.clues.add(candidate=candidate[hit] - start, feature=feature, weight=hits.value[hit])
