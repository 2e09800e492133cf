"""Yarowsky's decision list: the single most reliable piece of evidence decides."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from siann.classifiers.classifier import Case, Classifier
from siann.classifiers.features import Extractor, Feature, count_features, neighbours_and_window

ALPHA = 0.1


class Rule(NamedTuple):
    strength: float
    feature: Feature
    reading: str


class DecisionList(Classifier):
    """Each feature f is a rule for its commonest reading r, of strength

        LogL(f) = ln( (C(r, f) + α) / (Σ_{q ≠ r} C(q, f) + α) ),  α = 0.1

    which for two readings is the papers' |ln(P(r1 | f) / P(r2 | f))|. The strongest rule that matches gives
    its reading the score e^LogL, the odds, and the other readings get 0.
    """

    def __init__(self, cases: Sequence[Case], *, extract: Extractor = neighbours_and_window) -> None:
        super().__init__(cases)
        self._extract = extract
        self.rules: dict[Feature, Rule] = {}
        for feature, counts in count_features(cases, extract).items():
            reading = max(self.readings, key=counts.__getitem__)
            odds = (counts[reading] + ALPHA) / (counts.total() - counts[reading] + ALPHA)
            self.rules[feature] = Rule(math.log(odds), feature, reading)

    def match(self, case: Case) -> Rule | None:
        """The strongest rule that applies. Among equals, that of the feature extracted first."""
        rules = (self.rules[feature] for feature in self._extract(case) if feature in self.rules)
        return max(rules, key=lambda rule: rule.strength, default=None)

    def scores(self, case: Case) -> dict[str, float]:
        scores = dict.fromkeys(self.readings, 0.0)
        if rule := self.match(case):
            scores[rule.reading] = math.exp(rule.strength)
        return scores
