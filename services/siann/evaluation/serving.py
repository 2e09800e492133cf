"""A snapshot's answers, by the same stages that serve it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from siann.classifiers.classifier import Case
from siann.evaluation.occurrences import Answer, Occurrence
from siann.lattice.entry import Entry
from siann.lattice.frame import REACH, Frame
from siann.lattice.rows import pack
from siann.options import ARBITERS
from siann.pipeline import SCORERS, load_stage
from siann.snapshots.snapshot import Snapshot
from siann.v1.utterance_pb2 import Options, Utterance

SNAPSHOT = "snapshot"
SNAPSHOT_METHODS = {
    "prior": "snapshot:prior",
    **{name: f"snapshot:{name}" for name in SCORERS},
    "confidence": "snapshot:combined",
    "learned": SNAPSHOT,
}
"""What the report calls each voice and each arbiter of the snapshot."""
_BATCH = 200


class Target(NamedTuple):
    entry: int
    word: str
    candidates: Sequence[str]
    """What each of the entry's choices means for `word`."""
    reading: str
    place: str
    rest: tuple[str, str] = ("", "")
    """What stands before and after `word`, where that is only a part of the entry."""


class Text(NamedTuple):
    entries: Sequence[Entry]
    targets: Sequence[Target]
    document: str


def _utterance(text: Text, snapshot: Snapshot) -> Utterance:
    utterance = Utterance(options=Options(language=snapshot.language))
    pack(utterance.lattice, text.entries, edges=np.zeros(len(text.entries) + 1))
    return utterance


def ask(texts: Sequence[Text], snapshot: Snapshot) -> Iterator[dict[str, Answer]]:
    """For each target in turn, the answer of the prior, of each scorer and of each arbiter."""
    for first in range(0, len(texts), _BATCH):
        batch = texts[first : first + _BATCH]
        scored = [_utterance(text, snapshot) for text in batch]
        for name in SCORERS:
            load_stage(name)(scored, snapshot)
        decided = {name: [Utterance() for _ in batch] for name in ARBITERS}
        for name, copies in decided.items():
            for copy, utterance in zip(copies, scored, strict=True):
                copy.CopyFrom(utterance)
                copy.options.arbiter = name
            load_stage("arbiter")(copies, snapshot)
        for index, text in enumerate(batch):
            yield from _answers(text, scored[index], {name: decided[name][index] for name in decided})


def _answers(text: Text, scored: Utterance, decided: dict[str, Utterance]) -> Iterator[dict[str, Answer]]:
    starts = np.cumsum([0, *(len(entry.choices) for entry in text.entries)]).tolist()
    scores = {each.scorer: np.frombuffer(each.values, "<f4").tolist() for each in scored.scores}
    for target in text.targets:
        choices, answers = text.entries[target.entry].choices, {}
        own = {
            name: values[starts[target.entry] : starts[target.entry + 1]] for name, values in scores.items()
        }
        for name, values in {"prior": [choice.prior for choice in choices], **own}.items():
            top, second, *_ = *sorted(values, reverse=True), 0.0
            answers[name] = Answer(target.candidates[values.index(top)], top - second)
        for name, utterance in decided.items():
            token = utterance.tokens[target.entry]
            chosen = [choice.reading for choice in choices].index(token.reading)
            answers[name] = Answer(target.candidates[chosen], token.confidence)
        yield answers


def _cases(text: Text, snapshot: Snapshot) -> Iterator[Case]:
    """The context of each target, as the scorers see it."""
    wanted = np.zeros(len(text.entries), bool)
    wanted[[target.entry for target in text.targets]] = True
    frame = Frame([_utterance(text, snapshot).lattice], only=wanted)
    rows = {entry: row for row, entry in enumerate(frame.targets.tolist())}
    sides = [frame.neighbours(side, REACH) for side in (-1, 1)]
    for target in text.targets:
        row, tag = rows[target.entry], text.entries[target.entry].tag
        left, right = (
            [(rest, tag)] * bool(rest)
            + [(text.entries[at].word, text.entries[at].tag) for at in near[row, there[row]].tolist()]
            for rest, (near, there) in zip(target.rest, sides, strict=True)
        )
        words, tags = zip(*reversed(left), (target.word, tag), *right, strict=True)
        yield Case(words, tags, len(left), target.reading)


def find_occurrences(texts: Sequence[Text], snapshot: Snapshot, *, answer: bool = True) -> list[Occurrence]:
    occurrences = [
        Occurrence(case, text.document, target.place)
        for text in texts
        for target, case in zip(text.targets, _cases(text, snapshot), strict=True)
    ]
    if answer:
        for occurrence, answers in zip(occurrences, ask(texts, snapshot), strict=True):
            occurrence.answers = {name: answers[voice] for voice, name in SNAPSHOT_METHODS.items()}
    return occurrences
