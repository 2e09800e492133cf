"""Labels as training material. The snapshot that they are read against needs only its language's lexicon."""

from collections.abc import Iterable, Iterator

from siann.errors import InputError
from siann.labels.marking import Marked, mark
from siann.labels.rules import standing
from siann.labels.vocabulary import Vocabulary
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays
from siann.training.passages import UNKNOWN, Passage, fold_of
from siann.v1.label_pb2 import Label

SOURCE = "labels"


def label_passages(labels: Iterable[Label], snapshot: Snapshot) -> list[Passage]:
    """One for each label in the snapshot's language that no later one corrects or retracts."""
    return [to_passage(label, marked) for label, marked in _mark_all(labels, snapshot)]


def label_arrays(labels: Iterable[Label], snapshot: Snapshot) -> Arrays:
    """For the trained snapshot: the labels' new words and readings, and each label's own context."""
    vocabulary, order = Vocabulary(), 0
    for order, (_, marked) in enumerate(_mark_all(labels, snapshot), 1):
        vocabulary.count(marked.cases, time=order)
    return vocabulary.settle() if order else {}


def to_passage(label: Label, marked: Marked) -> Passage:
    gold = [marked.gold.get(index, UNKNOWN) for index in range(len(marked.entries))]
    return Passage.of(marked.entries, gold, fold=fold_of(label.text), source=SOURCE)


def _mark_all(labels: Iterable[Label], snapshot: Snapshot) -> Iterator[tuple[Label, Marked]]:
    for label in standing(labels):
        if label.language == snapshot.language:
            try:
                yield label, mark(label, snapshot)
            except InputError as error:
                raise InputError(f"Label {label.id}: {error}") from None
