"""Fits the effect of each factor by ridge regression, with Huber's weights against mistracked pitch."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from scripts.prosody.alignment import Floats
from scripts.prosody.recordings import Measured, Recording
from siann.prosody.factors import name_factors
from siann.prosody.model import PITCH_POINTS, Model
from siann.prosody.phrases import BREATH, find_phrases
from siann.v1.utterance_pb2 import Utterance

_RIDGE = 8.0
_LEAST_CASES = 8
_ROUNDS = 5


def fit(pairs: Sequence[tuple[Recording, Utterance]]) -> Model:
    """Each recording comes with our reading of its text, syllable for syllable."""
    factors = [names for _, read in pairs for phrase in find_phrases(read) for names in name_factors(phrase)]
    counts = Counter(name for names in factors for name in names)
    columns = {name: at for at, name in enumerate(sorted(n for n in counts if counts[n] >= _LEAST_CASES))}
    cells = [(row, columns[name]) for row, names in enumerate(factors) for name in names if name in columns]
    design = sparse.csr_array((np.ones(len(cells)), tuple(zip(*cells, strict=True))))
    ridge = np.array([0 if name == "any" else _RIDGE for name in columns])
    targets = np.array([_targets(syllable) for recording, _ in pairs for syllable in recording.syllables])
    effects = np.array([_regress(design, target, ridge) for target in targets.T]).T
    effects, names = _with_ninth_tone(effects, list(columns))
    pauses = list(_pauses(pairs))
    return Model(
        {name: (effects[at].round(3) + 0).tolist() for at, name in enumerate(names)},
        {
            closing: round(float(np.median([pause for mark, pause in pauses if mark == closing])), 2)
            for closing in (",", BREATH)
        },
    )


def _with_ninth_tone(effects: Floats, names: list[str]) -> tuple[Floats, list[str]]:
    """Tone 9 is too rare to fit. It rises from mid to high, so it starts as tone 7 and ends as tone 1."""
    by_name = dict(zip(names, effects, strict=True))
    rise = np.append(np.linspace(0, 1, PITCH_POINTS), [0.5, 0.5])
    for name in ("tone {}", "tone {} inside", "tone {} group-end", "tone {} final"):
        by_name[name.format(9)] = by_name[name.format(7)] * (1 - rise) + by_name[name.format(1)] * rise
    by_name |= {"after 9": by_name["after 1"], "before 9": by_name["before 7"]}
    return np.array(list(by_name.values())), list(by_name)


def _targets(syllable: Measured) -> list[float]:
    voiced = np.flatnonzero(np.isfinite(syllable.pitch))
    pitch = np.full(PITCH_POINTS, np.nan)
    if len(voiced):
        pitch = np.interp(np.linspace(0, voiced[-1], PITCH_POINTS), voiced, syllable.pitch[voiced])
    return [*pitch, np.log(syllable.duration), syllable.level]


def _regress(design: sparse.csr_array, target: Floats, ridge: Floats) -> Floats:
    known = np.flatnonzero(np.isfinite(target))
    design, target, weights = design[known], target[known], np.ones(len(known))
    for _ in range(_ROUNDS):
        weighted = design.T * weights
        effects: Floats = np.linalg.solve((weighted @ design).toarray() + np.diag(ridge), weighted @ target)
        errors = np.abs(target - design @ effects)
        weights = 1 / np.maximum(errors / (1.5 * np.median(errors)), 1)
    return effects


def _pauses(pairs: Sequence[tuple[Recording, Utterance]]) -> Iterator[tuple[str, float]]:
    """The silence at each mark inside a sentence, and each that the speaker made where there is no mark."""
    for recording, read in pairs:
        closings: list[str] = []
        for phrase in find_phrases(read):
            closings += [BREATH] * (sum(len(token.syllables) for token in phrase.tokens) - 1) + [
                phrase.closing
            ]
        for closing, syllable in zip(closings[:-1], recording.syllables, strict=False):
            if closing != BREATH or syllable.pause:
                yield closing, syllable.pause
