"""From a lattice and the decisions about it to the tokens that callers read."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siann.lattice.frame import Floats, Frame, Ints
from siann.v1.utterance_pb2 import Utterance


class Decisions(NamedTuple):
    candidate: Ints
    """Of each word of the frame; -1 for one that is not spoken."""
    confidence: Floats
    decider: NDArray[Any]
    """Of each word; empty where there was nothing to decide."""
    probability: Floats
    """Of each candidate."""


def _own_words(utterance: Utterance, index: int, frame: Frame) -> slice:
    start, end = frame.lattice_starts[index : index + 2].tolist()
    return slice(start + utterance.lattice.before, end - utterance.lattice.after)


def write_tokens(utterance: Utterance, index: int, frame: Frame, decisions: Decisions) -> None:
    """Write the tokens of the frame's lattice number `index`."""
    lattice, text, offset = utterance.lattice, utterance.text, utterance.part.offset
    own, local = (
        _own_words(utterance, index, frame),
        slice(lattice.before, len(lattice.words) - lattice.after),
    )
    edges = np.frombuffer(lattice.edges, "<u4").tolist()
    chosen = decisions.candidate[own] - frame.candidate_starts[frame.lattice_starts[index]]
    readings, hans, add = lattice.readings, lattice.hans, utterance.tokens.add
    del utterance.tokens[:]
    for start, end, word, tag, origin, kind, candidate, confidence, decider in zip(
        edges,
        edges[1:],
        lattice.words[local],
        lattice.tags[local],
        lattice.origins[local],
        frame.words["kind"][own].tolist(),
        chosen.tolist(),
        decisions.confidence[own].tolist(),
        decisions.decider[own].tolist(),
        strict=False,
    ):
        token = add(
            text=text[start:end], start=start + offset, end=end + offset, kind=kind, word=word, tag=tag
        )
        token.confidence = confidence
        if candidate >= 0:
            token.reading, token.han, token.decided_by = (
                readings[candidate],
                hans[candidate],
                decider or origin,
            )


def explain(
    utterance: Utterance, index: int, frame: Frame, decisions: Decisions, scores: Mapping[str, Floats]
) -> None:
    """Add each token's candidates, and the evidence for the chosen one."""
    lattice, base = utterance.lattice, int(frame.candidate_starts[frame.lattice_starts[index]])
    own = _own_words(utterance, index, frame)
    voices = [name for name in scores if name not in utterance.degraded]
    clues: dict[int, list[tuple[str, str, float]]] = {}
    for each in sorted(utterance.scores, key=lambda each: each.scorer):
        for clue in each.clues:
            clues.setdefault(base + clue.candidate, []).append((each.scorer, clue.feature, clue.weight))
    for word, token in enumerate(utterance.tokens, own.start):
        candidates = range(*frame.candidate_starts[word : word + 2])
        for candidate in candidates:
            token.candidates.add(
                reading=lattice.readings[candidate - base],
                han=lattice.hans[candidate - base],
                probability=decisions.probability[candidate],
                scores={
                    name: scores[name][candidate] for name in (voices if len(candidates) > 1 else ["prior"])
                },
            )
        for scorer, feature, weight in clues.get(int(decisions.candidate[word]), ()):
            token.evidence.add(scorer=scorer, feature=feature, weight=weight)
