"""Winnow with specialists, as Tesprasit, Charoenpornsawat and Sornlertlamvanich use it for Thai."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from siann.classifiers.classifier import Case, Classifier
from siann.classifiers.features import Extractor, Feature, collocations_and_context

PROMOTION = 1.5
DEMOTION = 0.5
MEMORY = 5


@dataclass(slots=True)
class Specialist:
    """Watches one feature, and votes for the commonest reading of the last five cases that had it."""

    recent: tuple[str, ...]
    """Newest first, so that a tie goes to the newer reading."""
    weight: float = 1.0

    @property
    def vote(self) -> str:
        return max(self.recent, key=self.recent.count)


class Winnow(Classifier):
    """S(r) = the sum of the weights of the specialists that are awake and vote for r.

    Cases are learned one at a time. A specialist starts with weight 1 when its feature first appears. After
    that it is halved whenever it is wrong, and multiplied by 3/2 when it is right and the whole vote is
    wrong.
    """

    def __init__(self, cases: Sequence[Case], *, extract: Extractor = collocations_and_context) -> None:
        super().__init__(cases)
        self._extract = extract
        self.specialists: dict[Feature, Specialist] = {}
        for case in cases:
            self._learn(case)

    def scores(self, case: Case) -> dict[str, float]:
        return self._tally(self._extract(case))

    def _tally(self, features: Iterable[Feature]) -> dict[str, float]:
        scores = dict.fromkeys(self.readings, 0.0)
        for feature in features:
            if specialist := self.specialists.get(feature):
                scores[specialist.vote] += specialist.weight
        return scores

    def _learn(self, case: Case) -> None:
        features = self._extract(case)
        mistaken = max(self.readings, key=self._tally(features).__getitem__) != case.reading
        for feature in features:
            specialist = self.specialists.get(feature)
            if specialist is None:
                self.specialists[feature] = Specialist((case.reading,))
                continue
            if specialist.vote != case.reading:
                specialist.weight *= DEMOTION
            elif mistaken:
                specialist.weight *= PROMOTION
            specialist.recent = (case.reading, *specialist.recent[: MEMORY - 1])
