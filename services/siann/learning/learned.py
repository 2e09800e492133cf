"""What a set of labels adds up to, and the layer that holds it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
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


Dated = tuple[int, Case]
"""A case with the time of its label."""


@dataclass(frozen=True)
class _ByWord(Generic[Result]):
    """Something that is worked out for each word from that word's cases, and again only when they change."""

    word_of: Callable[[Case], str]
    work: Callable[[Sequence[Dated]], Result]
    add: Callable[[Sequence[Dated], Result], Result] | None = None
    """If there is one: what `work` would give with some more cases, from those and the earlier result."""
    cases: Mapping[str, Mapping[int, Sequence[Dated]]] = field(default_factory=dict)
    """By word, then by the hash of the label's id."""
    results: Mapping[str, Result] = field(default_factory=dict)

    def updated(self, changes: Labels, gone: Iterable[Case]) -> "_ByWord[Result]":
        shrunk = set(map(self.word_of, gone))
        added: dict[str, dict[int, list[Dated]]] = {word: {} for word in shrunk}
        for id, taken in changes.items():
            for case in taken.cases:
                added.setdefault(self.word_of(case), {}).setdefault(id, []).append((taken.posting.time, case))
        cases, results = dict(self.cases), dict(self.results)
        for word, new in added.items():
            kept = cases.get(word, {})
            if word in shrunk:
                kept = {id: own for id, own in kept.items() if id not in changes}
            cases[word] = {**kept, **new}
            if not cases[word]:
                del cases[word], results[word]
            elif self.add and kept and word not in shrunk:
                results[word] = self.add([*chain.from_iterable(new.values())], results[word])
            else:
                results[word] = self.work([*chain.from_iterable(cases[word].values())])
        return replace(self, cases=cases, results=results)


@dataclass(frozen=True)
class Learned:
    """Never changed in place, so a candidate that is refused leaves no trace."""

    labels: Labels = field(default_factory=dict)
    live: int = 0
    _teachings: _ByWord[Teaching] = field(default_factory=lambda: _ByWord(attrgetter("word"), teach, teach))
    _weights: _ByWord[Sums] = field(default_factory=lambda: _ByWord(attrgetter("scored_as"), fit_adjustments))
    _outcomes: _ByWord[Outcomes] = field(
        default_factory=lambda: _ByWord(attrgetter("scored_as"), outcomes, outcomes)
    )

    def updated(self, changes: Labels) -> "Learned":
        labels, gone = {**self.labels, **changes}, self._cases(changes)
        replaced = sum(self.labels[id].posting.live for id in changes if id in self.labels)
        return Learned(
            labels,
            self.live - replaced + sum(taken.posting.live for taken in changes.values()),
            self._teachings.updated(changes, gone),
            self._weights.updated(changes, gone),
            self._outcomes.updated(changes, gone),
        )

    def layer(self) -> Arrays:
        """Everything, to lie directly on the trained snapshot."""
        return self.layer_over(Learned(), self.labels.keys())

    def layer_over(self, under: "Learned", changed: Collection[int]) -> Arrays:
        """The difference from `under`, whose labels are the same but for the ids in `changed`."""
        new, old = self._cases(changed), under._cases(changed)
        counts = [[case.counts for case in cases] for cases in (new, old)]
        arrays = {
            REFIT: refit(self._outcomes.results.values()),
            **pack_ledger(self.labels[id].posting for id in changed),
        }
        for name in COUNT_TABLES:
            plus, minus = ([Sums.counting([each.get(name, b"") for each in own])] for own in counts)
            arrays.update(difference(plus, minus).arrays(name))
        scored = {case.scored_as for case in new + old}
        plus, minus = ([each._weights.results.get(word, ZERO) for word in scored] for each in (self, under))
        arrays.update(difference(plus, minus).arrays(ADJUSTMENTS))
        words = {case.word for case in new + old}
        teachings = {word: self._teachings.results.get(word, NOTHING) for word in sorted(words)}
        return {**arrays, **pack_teachings(teachings, over=under._teachings.results)}

    def _cases(self, ids: Iterable[int]) -> list[Case]:
        return [case for id in ids if id in self.labels for case in self.labels[id].cases]
