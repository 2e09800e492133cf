"""The part-of-speech trigram: the reading whose tag best fits the tags around it."""

import math
from collections import Counter
from collections.abc import Sequence

from siann.classifiers.classifier import EDGE, Case, Classifier

_WEIGHTS = (0.1, 0.3, 0.6)
"""Of the unigram, bigram and trigram estimates."""


class PosTrigram(Classifier):
    """S(r) = Σ_t P(r | t) P(t | t-2, t-1) P(t+1 | t-1, t) P(t+2 | t, t+1), over the tags t that r has had.

    The tag model is counted on the whole text of the training cases, and interpolates trigram, bigram and
    add-one unigram estimates. The tag of the word in question is not looked at, as it is what is being
    inferred. Readings with the same tag cannot be told apart, so the commoner wins.
    """

    def __init__(self, cases: Sequence[Case]) -> None:
        super().__init__(cases)
        self._emissions = Counter((case.reading, case.tag()) for case in cases)
        self._grams = Counter[tuple[str, ...]]()
        for case in cases:
            tags = (EDGE, EDGE, *case.tags, EDGE, EDGE)
            for end in range(3, len(tags) + 1):
                self._grams.update(tags[end - size : end] for size in (1, 2, 3))
        self._histories = Counter[tuple[str, ...]]()
        for gram, count in self._grams.items():
            self._histories[gram[:-1]] += count
        self._tag_count = sum(len(gram) == 1 for gram in self._grams)

    def scores(self, case: Case) -> dict[str, float]:
        scores = dict.fromkeys(self.readings, 0.0)
        for (reading, tag), count in self._emissions.items():
            tags = (case.tag(-2), case.tag(-1), tag, case.tag(1), case.tag(2))
            fit = math.prod(self.transition(tags[start : start + 3]) for start in range(3))
            scores[reading] += count / self._grams[(tag,)] * fit
        return scores

    def transition(self, trigram: tuple[str, ...]) -> float:
        """P(the third tag | the first two)."""
        unigram = (self._grams[trigram[2:]] + 1) / (self._histories[()] + self._tag_count)
        longer = [self._grams[gram] / (self._histories[gram[:-1]] or 1) for gram in (trigram[1:], trigram)]
        return sum(weight * chance for weight, chance in zip(_WEIGHTS, [unigram, *longer], strict=True))
