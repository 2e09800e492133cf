"""Golding's Bayesian hybrid: all the evidence that does not overlap, strongest first, by Bayes' rule."""

import math
from collections import Counter
from collections.abc import Sequence

from siann.classifiers.classifier import Case, Classifier
from siann.classifiers.features import Extractor, Feature, collocations_and_context, count_features

ALPHA = 0.1
_SIGNIFICANCE = 0.05


def conflict(one: Feature, other: Feature) -> bool:
    """Whether two features rest on the same word, and so are far from independent."""
    if one.offsets and other.offsets:
        return not set(one.offsets).isdisjoint(other.offsets)
    collocation, context = (one, other) if one.offsets else (other, one)
    return collocation.kind == "word" and context.values[0] in collocation.values


class BayesianHybrid(Classifier):
    """S(r) ∝ P(r) Π_f P(f | r), with P(f | r) = (C(r, f) + α n P(r)) / (C(r) + 2 α n P(r)) for n readings.

    A feature is kept if at least `minimum` cases have it and a χ² test ties it to the reading at the 5%
    level. The kept features that match are taken in order of reliability, max_r (C(r, f) + α) / (C(f) + α n),
    and one that conflicts with an earlier one is passed over. The smoothing is shared out by P(r), so that a
    feature which a rare reading never had does not count in that reading's favour.
    """

    def __init__(
        self, cases: Sequence[Case], *, extract: Extractor = collocations_and_context, minimum: int = 2
    ) -> None:
        from scipy.special import chdtri

        super().__init__(cases)
        self._extract = extract
        critical = chdtri(max(len(self.readings) - 1, 1), _SIGNIFICANCE)
        self.features = {
            feature: counts
            for feature, counts in count_features(cases, extract).items()
            if minimum <= counts.total() < len(cases) and self._chi_squared(counts) > critical
        }

    def evidence(self, case: Case) -> list[Feature]:
        """The features that count for this case, strongest first."""
        accepted: list[Feature] = []
        matching = [feature for feature in self._extract(case) if feature in self.features]
        for feature in sorted(matching, key=self._reliability, reverse=True):
            if not any(conflict(feature, earlier) for earlier in accepted):
                accepted.append(feature)
        return accepted

    def scores(self, case: Case) -> dict[str, float]:
        evidence = [self.features[feature] for feature in self.evidence(case)]
        joint = {}
        for reading in self.readings:
            prior = self.counts[reading] / self.counts.total()
            smoothing = ALPHA * len(self.readings) * prior
            joint[reading] = prior * math.prod(
                (counts[reading] + smoothing) / (self.counts[reading] + 2 * smoothing) for counts in evidence
            )
        return {reading: chance / sum(joint.values()) for reading, chance in joint.items()}

    def _reliability(self, feature: Feature) -> float:
        counts = self.features[feature]
        return (max(counts.values()) + ALPHA) / (counts.total() + ALPHA * len(self.readings))

    def _chi_squared(self, counts: Counter[str]) -> float:
        """Of the table of readings against having the feature or not."""
        rate = counts.total() / self.counts.total()
        return sum(
            (counts[reading] - size * rate) ** 2 / (size * rate * (1 - rate))
            for reading, size in self.counts.items()
        )
