"""WU and WLDB: the unigram and long-distance bigram models of Yu and Lin, for any number of readings."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations_with_replacement

from siann.classifiers.classifier import Case, Classifier

Window = tuple[int, int]
"""How many words are seen to the left, and to the right."""

WU_WINDOW = (12, 6)
WLDB_WINDOW = (11, 5)


class WindowModel(Classifier):
    """S(r) = S_left(r) + S_right(r), where each side has its own counts and

                               C(r, u) / T(r)
        S_side(r) = Σ_u  ────────────────────────
                          Σ_q  C(q, u) / T(q)

    u runs over the units in that side's window, C(r, u) is how often u stood in that window of a training
    case with reading r, and T(r) = Σ_u C(r, u). A unit that training never saw adds nothing.
    """

    def __init__(self, cases: Sequence[Case], window: Window) -> None:
        super().__init__(cases)
        self.window = window
        self._sides = [{reading: Counter[Hashable]() for reading in self.readings} for _ in window]
        for case in cases:
            for counts, words in zip(self._sides, self._context(case), strict=True):
                counts[case.reading].update(self.units(words))
        self._totals = [{reading: side[reading].total() for reading in side} for side in self._sides]

    @abstractmethod
    def units(self, words: Sequence[str]) -> Iterable[Hashable]:
        """What is counted on one side."""

    def scores(self, case: Case) -> dict[str, float]:
        left, right = self.side_scores(case)
        return {reading: left[reading] + right[reading] for reading in self.readings}

    def side_scores(self, case: Case) -> list[dict[str, float]]:
        """S_left and S_right."""
        sides = []
        for counts, totals, words in zip(self._sides, self._totals, self._context(case), strict=True):
            scores = dict.fromkeys(self.readings, 0.0)
            for unit in self.units(words):
                rates = {r: counts[r][unit] / totals[r] for r in self.readings if unit in counts[r]}
                whole = sum(rates.values())
                for reading, rate in rates.items():
                    scores[reading] += rate / whole
            sides.append(scores)
        return sides

    def _context(self, case: Case) -> tuple[Sequence[str], Sequence[str]]:
        return case.left(self.window[0]), case.right(self.window[1])


class WU(WindowModel):
    """The units are the words."""

    def __init__(self, cases: Sequence[Case], *, window: Window = WU_WINDOW) -> None:
        super().__init__(cases, window)

    def units(self, words: Sequence[str]) -> Iterable[Hashable]:
        return words


class WLDB(WindowModel):
    """The units are the pairs (w_i, w_j) with i ≤ j, at any distance, so each word also pairs with itself.

    A pair has no order: the paper's totals run over each two different words once.
    """

    def __init__(self, cases: Sequence[Case], *, window: Window = WLDB_WINDOW) -> None:
        super().__init__(cases, window)

    def units(self, words: Sequence[str]) -> Iterable[Hashable]:
        return combinations_with_replacement(sorted(words), 2)
