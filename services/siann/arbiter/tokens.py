"""From a lattice and the decisions about it to the tokens that callers read."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from siann.errors import InputError
from siann.lattice import wire
from siann.lattice.frame import Floats, Frame, Ints, Pieces, starts_of
from siann.v1.utterance_pb2 import Utterance


class Decisions(NamedTuple):
    candidate: Ints
    """Of each word of the frame; -1 for one that is not spoken."""
    confidence: Floats
    decider: Ints
    """Of each word: an index into `deciders`, whose first is empty, for where there was nothing to decide."""
    deciders: Sequence[str]
    probability: Floats
    """Of each candidate."""


def _own_words(utterance: Utterance, index: int, frame: Frame) -> slice:
    start, end = frame.lattice_starts[index : index + 2].tolist()
    return slice(start + utterance.lattice.before, end - utterance.lattice.after)


def write_tokens(utterances: Sequence[Utterance], frame: Frame, decisions: Decisions) -> None:
    """A token is five pieces of bytes: an opening, its text, and the fields of its word, candidate and decider."""
    text = _characters("".join([utterance.text for utterance in utterances]))
    counts, (words, first, last, shift) = _places(utterances, frame)
    candidates, deciders = decisions.candidate[words], decisions.decider[words]
    names = [wire.decider_field(name) for name in decisions.deciders]
    sources = (
        (text, first, last),
        (frame.word_fields, words, words + 1),
        (frame.candidate_fields, np.maximum(candidates, 0), candidates + 1),
        (Pieces(b"".join(names), starts_of([len(name) for name in names])), deciders, deciders + 1),
    )
    starts, sizes = np.empty((2, len(words), 1 + len(sources)), np.int64)
    base = 0
    for column, (source, start, end) in enumerate(sources, 1):
        at = source.starts[start]
        starts[:, column], sizes[:, column] = base + at, source.starts[end] - at
        base += len(source.data)
    starts[:, 0], sizes[:, 0] = base + np.arange(len(words)) * wire.OPENING_SIZE, wire.OPENING_SIZE
    openings = wire.openings(
        sizes=sizes.sum(1),
        starts=first + shift,
        ends=last + shift,
        confidences=decisions.confidence[words],
        text_sizes=sizes[:, 1],
    )
    data = np.frombuffer(b"".join([*(source.data for source, _, _ in sources), openings]), np.uint8)
    placed = starts_of(sizes.ravel())
    moves, done = starts - placed[:-1].reshape(starts.shape), 0
    for utterance, count in zip(utterances, counts, strict=True):
        own = slice(done, done := done + count)
        taken = moves[own].repeat(sizes[own].ravel())
        taken += np.arange(placed[own.start * sizes.shape[1]], placed[own.stop * sizes.shape[1]])
        del utterance.tokens[:]
        utterance.MergeFromString(data.take(taken).tobytes())


def _characters(text: str) -> Pieces:
    data = text.encode()
    return Pieces(data, np.flatnonzero(np.frombuffer(data + b"\0", np.int8) >= -0x40))


def _places(utterances: Sequence[Utterance], frame: Frame) -> tuple[list[int], Ints]:
    """The number of tokens of each utterance, and four rows about the tokens.

    These are the word, its start and its end in the joined texts, and the shift from there to the caller's text.
    """
    places, base = [], 0
    for index, utterance in enumerate(utterances):
        own, length = _own_words(utterance, index, frame), len(utterance.text)
        edges = np.frombuffer(utterance.lattice.edges, "<u4").astype(np.int64)
        if len(edges) != own.stop - own.start + 1 or edges[-1] > length:
            raise InputError("The lattice is not of this text.")
        edges += base
        place = np.empty((4, len(edges) - 1), np.int64)
        place[0], place[1], place[2] = np.arange(own.start, own.stop), edges[:-1], edges[1:]
        place[3] = utterance.part.offset - base
        places.append(place)
        base += length
    return [place.shape[1] for place in places], np.concatenate(places, axis=1)


def explain(
    utterance: Utterance, index: int, frame: Frame, decisions: Decisions, scores: Mapping[str, Floats]
) -> None:
    """Add each token's candidates, and the evidence for the chosen one."""
    base = int(frame.candidate_starts[frame.lattice_starts[index]])
    own = _own_words(utterance, index, frame)
    voices = [name for name in scores if name not in utterance.degraded]
    clues: dict[int, list[tuple[str, str, float]]] = {}
    for each in sorted(utterance.scores, key=lambda each: each.scorer):
        for clue in each.clues:
            clues.setdefault(base + clue.candidate, []).append((each.scorer, clue.feature, clue.weight))
    for word, token in enumerate(utterance.tokens, own.start):
        candidates = range(*frame.candidate_starts[word : word + 2])
        for candidate in candidates:
            written = frame.candidate_fields.token(candidate)
            token.candidates.add(
                reading=written.reading,
                han=written.han,
                probability=decisions.probability[candidate],
                scores={
                    name: scores[name][candidate] for name in (voices if len(candidates) > 1 else ["prior"])
                },
            )
        for scorer, feature, weight in clues.get(int(decisions.candidate[word]), ()):
            token.evidence.add(scorer=scorer, feature=feature, weight=weight)
