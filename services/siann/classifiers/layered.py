"""The layered approach of Lin, Yu and Huang: the longest pattern of words that training has seen decides."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from siann.classifiers.classifier import Case, Classifier

_REACH = 2
_LAYERS = (4, 3, 2, 1)

Pattern = tuple[int, tuple[str, ...]]
"""The offset of its first word, and its words."""


def patterns(case: Case, layer: int) -> list[Pattern]:
    """Every run of `layer` + 1 words within (w-2, w-1, w0, w+1, w+2)."""
    return [
        (start, tuple(case.word(offset) for offset in range(start, start + layer + 1)))
        for start in range(-_REACH, _REACH - layer + 1)
    ]


class Layered(Classifier):
    """S(r) = Σ_p C(r, p) / Σ_q Σ_p C(q, p), over the patterns p of the highest layer that has any count."""

    def __init__(self, cases: Sequence[Case]) -> None:
        super().__init__(cases)
        self._seen: dict[Pattern, Counter[str]] = defaultdict(Counter)
        for case in cases:
            for layer in _LAYERS:
                for pattern in patterns(case, layer):
                    self._seen[pattern][case.reading] += 1

    def scores(self, case: Case) -> dict[str, float]:
        for layer in _LAYERS:
            found = [self._seen[pattern] for pattern in patterns(case, layer) if pattern in self._seen]
            if found:
                counts = sum(found, Counter[str]())
                return {reading: counts[reading] / counts.total() for reading in self.readings}
        return dict.fromkeys(self.readings, 0.0)
