"""What a set of labels adds up to, and the layer that holds it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

from siann.labels.ledger import Posting, pack_ledger
from siann.labels.vocabulary import NOTHING, Teaching, pack_teachings, teach
from siann.learning.adjustments import fit_adjustments
from siann.learning.extraction import COUNT_TABLES
from siann.learning.refit import Outcomes, outcomes, refit
from siann.learning.sums import ZERO, Sums, difference
from siann.scoring.arbitration import REFIT
from siann.scoring.collocation import ADJUSTMENTS
from siann.storage.container import Arrays
from siann.v1.lesson_pb2 import Case

Result = TypeVar("Result")


class Taken(NamedTuple):
    """The label that holds for an id, with its cases."""

    posting: Posting
    cases: Sequence[Case]


Labels = Mapping[int, Taken]
"""By the hash of the id."""


@dataclass(frozen=True)
class _ByWord(Generic[Result]):
    """Something that is worked out for each word from that word's cases, and again only when they change."""

    word_of: Callable[[Case], str]
    work: Callable[[Sequence[tuple[int, Case]]], Result]
    ids: Mapping[str, frozenset[int]] = field(default_factory=dict)
    results: Mapping[str, Result] = field(default_factory=dict)

    def updated(self, labels: Labels, changes: Labels, gone: Iterable[Case]) -> "_ByWord[Result]":
        added: dict[str, set[int]] = {self.word_of(case): set() for case in gone}
        for id, taken in changes.items():
            for case in taken.cases:
                added.setdefault(self.word_of(case), set()).add(id)
        ids, results = dict(self.ids), dict(self.results)
        for word, new in added.items():
            ids[word] = frozenset({id for id in ids.get(word, ()) if id not in changes} | new)
            own = [labels[id] for id in ids[word]]
            cases = [
                (each.posting.time, case) for each in own for case in each.cases if self.word_of(case) == word
            ]
            results[word] = self.work(cases)
            if not cases:
                del ids[word], results[word]
        return _ByWord(self.word_of, self.work, ids, results)


@dataclass(frozen=True)
class Learned:
    """Never changed in place, so a candidate that is refused leaves no trace."""

    labels: Labels = field(default_factory=dict)
    live: int = 0
    _teachings: _ByWord[Teaching] = field(default_factory=lambda: _ByWord(attrgetter("word"), teach))
    _weights: _ByWord[Sums] = field(default_factory=lambda: _ByWord(attrgetter("scored_as"), fit_adjustments))
    _outcomes: _ByWord[Outcomes] = field(default_factory=lambda: _ByWord(attrgetter("scored_as"), outcomes))

    def updated(self, changes: Labels) -> "Learned":
        labels, gone = {**self.labels, **changes}, self._cases(changes)
        replaced = sum(self.labels[id].posting.live for id in changes if id in self.labels)
        return Learned(
            labels,
            self.live - replaced + sum(taken.posting.live for taken in changes.values()),
            self._teachings.updated(labels, changes, gone),
            self._weights.updated(labels, changes, gone),
            self._outcomes.updated(labels, changes, gone),
        )

    def layer(self) -> Arrays:
        """Everything, to lie directly on the trained snapshot."""
        return self.layer_over(Learned(), self.labels.keys())

    def layer_over(self, under: "Learned", changed: Collection[int]) -> Arrays:
        """The difference from `under`, whose labels are the same but for the ids in `changed`."""
        new, old = self._cases(changed), under._cases(changed)
        arrays = {
            REFIT: refit(self._outcomes.results.values()),
            **pack_ledger(self.labels[id].posting for id in changed),
        }
        for name in COUNT_TABLES:
            plus, minus = (
                [Sums.counting(case.counts.get(name, b"") for case in cases)] for cases in (new, old)
            )
            arrays.update(difference(plus, minus).arrays(name))
        scored = {case.scored_as for case in new + old}
        plus, minus = ([each._weights.results.get(word, ZERO) for word in scored] for each in (self, under))
        arrays.update(difference(plus, minus).arrays(ADJUSTMENTS))
        teachings = {case.word: self._teachings.results.get(case.word, NOTHING) for case in new + old}
        return {**arrays, **pack_teachings(teachings, over=under._teachings.results)}

    def _cases(self, ids: Iterable[int]) -> list[Case]:
        return [case for id in ids if id in self.labels for case in self.labels[id].cases]
