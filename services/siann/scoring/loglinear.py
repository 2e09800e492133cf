"""The collocation model: multinomial logistic regression over positional features."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from siann.lattice.frame import Floats, Frame, Keys
from siann.scoring.bigrams import FIGURES, Bigrams
from siann.scoring.positions import STRENGTHS, positions_of
from siann.scoring.scorer import Opinion
from siann.scoring.table import Hits, Table, look_up, mix, rows_by_id
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays

LEAST_PRIOR = 1e-4


def log_priors(frame: Frame) -> Floats:
    priors: Floats = np.maximum(frame.candidates["prior"][frame.options], LEAST_PRIOR)
    return np.log(priors.astype(np.float64))


def option_figures(frame: Frame, bigrams: Bigrams | None) -> Floats:
    """For each option: its log prior, its traits, and how it joins its neighbours."""
    joins = bigrams.figures(frame) if bigrams else np.zeros((len(frame.options), FIGURES))
    traits = frame.candidates.take(frame.options)["traits"]
    return np.concatenate([log_priors(frame)[:, None], traits, joins], axis=1)


def word_classes(frame: Frame) -> Keys:
    """Targets of one class share a set of weights for the figures."""
    return mix(frame.of_words("tag", frame.targets), frame.of_words("bound", frame.targets))


@dataclass(frozen=True)
class LogLinear:
    """P(p | context) ∝ exp score(p), where

        score(p) = Σ_f weight(word, f, p) · strength(f)  +  figures(p) · (shared + of_class + styles · by_style)

    The first sum is the word's own; the second is shared by all words, so it serves the rare ones too.
    """

    weights: Sequence[Table]
    classes: Keys
    by_class: Floats
    """`shared`, then `shared + of_class` for each of `classes`."""
    by_style: Floats
    bigrams: Bigrams | None

    def arrays(self) -> Arrays:
        arrays = {"classes": self.classes, "by_class": self.by_class, "by_style": self.by_style}
        tables = {
            **self.weights[0].arrays("weights"),
            **(self.bigrams.counts.arrays("bigrams") if self.bigrams else {}),
        }
        return {f"collocation/{name}": array for name, array in (arrays | tables).items()}

    def score(self, frame: Frame) -> Opinion:
        positions = positions_of(frame)
        option, column, weight = look_up(self.weights, frame, *positions.features())
        weight = weight * STRENGTHS.take(column)
        slopes = self.by_class[rows_by_id(self.classes, word_classes(frame))]
        slopes = slopes + np.einsum("ts,sf->tf", positions.styles, self.by_style)
        shared = np.einsum("of,of->o", option_figures(frame, self.bigrams), slopes.take(frame.owner, axis=0))
        scores = shared + np.bincount(option, weight, len(shared))
        return Opinion(scores, Hits(option, column, weight), positions.describe)


class Scorer(LogLinear):
    """The model of a snapshot."""

    def __init__(self, snapshot: Snapshot) -> None:
        arrays = snapshot.section("collocation")
        bigrams = Bigrams(Table.load(arrays, "bigrams")) if "bigrams/values" in arrays else None
        weights = [Table.load(arrays, "weights")]
        super().__init__(weights, arrays["classes"], arrays["by_class"], arrays["by_style"], bigrams)
