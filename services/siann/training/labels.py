"""Labels as training material. The snapshot that they are read against needs only its language's lexicon."""

from collections.abc import Iterable, Iterator

from siann.errors import InputError
from siann.labels.ledger import Posting, pack_ledger
from siann.labels.marking import Marked, mark
from siann.labels.rules import digest, standing
from siann.labels.vocabulary import pack_teachings, teach
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays
from siann.training.passages import UNKNOWN, Passage, fold_of
from siann.v1.label_pb2 import Label
from siann.v1.lesson_pb2 import Case

SOURCE = "labels"


def label_passages(labels: Iterable[Label], snapshot: Snapshot) -> list[Passage]:
    """One for each label in the snapshot's language that no later one corrects or retracts."""
    return [to_passage(label, marked) for label, marked in _mark_all(labels, snapshot)]


def label_arrays(labels: Iterable[Label], snapshot: Snapshot) -> Arrays:
    """For the trained snapshot: the labels' new words and readings, and each label's own context.

    Their ledger goes with them, so that a learner which replays the labels does not count them again.
    """
    by_word: dict[str, list[tuple[int, Case]]] = {}
    ledger = []
    for order, (label, marked) in enumerate(_mark_all(labels, snapshot), 1):
        ledger.append(Posting(digest(label), order, live=True))
        for case in marked.cases:
            by_word.setdefault(case.word, []).append((order, case))
    if not ledger:
        return {}
    teachings = {word: teach(cases) for word, cases in by_word.items()}
    return {**pack_teachings(teachings), **pack_ledger(ledger)}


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
