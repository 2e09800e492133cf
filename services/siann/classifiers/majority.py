"""The baseline that ignores the context."""

from siann.classifiers.classifier import Case, Classifier


class Majority(Classifier):
    """S(r) = the share of the training cases that have reading r."""

    def scores(self, case: Case) -> dict[str, float]:
        return {reading: self.counts[reading] / self.counts.total() for reading in self.readings}
