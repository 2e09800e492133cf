"""Trains the three scorers and the arbiter of any language."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siann.errors import InputError
from siann.lattice.frame import Floats, Ints, Mask, starts_of
from siann.scoring.arbitration import VOICES, Ballot
from siann.scoring.bigrams import Bigrams
from siann.scoring.cooccurrence import WINDOWS, Counter, Window
from siann.scoring.softmax import best
from siann.storage.container import Arrays
from siann.training.counting import fit_counts
from siann.training.passages import FOLDS, Cases, Passage, gather_cases
from siann.training.regression import Regression, Schedule
from siann.training.trust import fit_arbiter, select

Progress = Callable[[str], None]
"""Called with the name of each step as it begins."""

CollocationTrainer = Callable[[Sequence[Cases]], tuple[Arrays, Floats]]
"""Gives a collocation model's arrays, and the out-of-fold scores of the cases' options, end to end."""


@dataclass(frozen=True)
class Settings:
    schedule: Schedule = field(default_factory=Schedule)
    budgets: Mapping[str, int] = field(default_factory=lambda: {"wu": 300_000, "wldb": 700_000})
    """The most counts that WU and WLDB keep."""
    windows: Mapping[str, Mapping[str, Window]] = field(default_factory=dict)
    """By scorer and word, where the default window does not suit."""
    bigrams: Mapping[int | None, Bigrams] = field(default_factory=dict)
    """A language model for each fold, made without it, and under None the one to ship."""
    collocation: CollocationTrainer | None = None
    """In place of the log-linear model."""


@dataclass(frozen=True)
class Model:
    arrays: Arrays
    """For the snapshot."""
    cases: Sequence[Cases]
    ballot: Ballot
    """The cases' targets end to end, each scored by models that did not see its fold."""

    def column(self, value: Callable[[Cases], object]) -> Floats:
        """Something about each case, as one array."""
        return np.concatenate(
            [np.broadcast_to(np.asarray(value(each)), each.gold.shape) for each in self.cases]
        )

    @property
    def choice(self) -> Ints:
        return self.column(lambda cases: cases.gold - cases.frame.option_starts[:-1]).astype(np.int64)

    @property
    def found(self) -> Mask:
        return self.column(lambda cases: cases.found).astype(bool)

    def arbiter_arguments(self, among: Mask) -> tuple[Ballot, Ints, Mask, Floats]:
        chosen = among & self.column(lambda cases: cases.like.typical).astype(bool)
        weight = self.column(lambda cases: cases.like.weight)
        return select(self.ballot, chosen), self.choice[chosen], self.found[chosen], weight[chosen]

    def cross_validate(self) -> dict[str, tuple[Ints, Floats]]:
        """Each case's choice and confidence by each method, with the arbiters also fitted on the other folds.

        The methods are the voices, whose confidence is NaN, then "confidence" and "learned".
        """
        ballot, fold = self.ballot, self.column(lambda cases: cases.like.fold)
        first, unrated = ballot.starts[:-1], np.full(len(fold), np.nan)
        results = {name: (best(ballot.scores[name], ballot.starts) - first, unrated) for name in VOICES}
        results |= {name: (np.zeros_like(first), np.zeros(len(fold))) for name in ("confidence", "learned")}
        for held in np.unique(fold):
            arbiter, part = fit_arbiter(*self.arbiter_arguments(fold != held)), select(ballot, fold == held)
            for name, verdict in (
                ("confidence", arbiter.most_confident(part)),
                ("learned", arbiter.learned(part)),
            ):
                results[name][0][fold == held] = verdict.option - part.starts[:-1]
                results[name][1][fold == held] = verdict.confidence
        return results


def _fit_loglinear(
    everything: Sequence[Cases], settings: Settings, progress: Progress
) -> tuple[Arrays, Floats]:
    progress("collocation: features")
    bigrams = settings.bigrams
    regression = Regression(
        everything, {k: v for k, v in bigrams.items() if k is not None}, settings.schedule
    )
    models = {}
    for fold in (*sorted({cases.like.fold for cases in everything}), None):
        progress("collocation: all cases" if fold is None else f"collocation: fold {fold + 1} of {FOLDS}")
        models[fold] = regression.fit(without_fold=fold, bigrams=bigrams.get(fold))
    scores = [models[cases.like.fold].score(cases.frame).scores for cases in everything]
    return models[None].arrays(), np.concatenate(scores)


def fit_model(
    passages: Iterable[Passage], *, settings: Settings | None = None, progress: Progress = lambda step: None
) -> Model:
    """Deterministic: the same passages give the same arrays."""
    settings = settings or Settings()
    everything = gather_cases(passages)
    if not everything:
        raise InputError(
            "The sources hold no case of a word with several readings, so there is nothing to train."
        )
    frames = [cases.frame for cases in everything]
    arrays: dict[str, NDArray[Any]] = {}
    scores = {
        "prior": np.concatenate([frame.candidates["prior"][frame.options] for frame in frames], dtype=float)
    }
    for name in WINDOWS:
        progress(f"{name}: counting")
        counter = Counter.create(name, settings.windows.get(name, {}))
        counts, scores[name] = fit_counts(counter, everything, budget=settings.budgets[name])
        arrays.update(counts.arrays())
    own = settings.collocation
    weights, scores["collocation"] = (
        own(everything) if own else _fit_loglinear(everything, settings, progress)
    )
    arrays.update(weights)

    progress("arbiter")
    ids = np.concatenate([frame.ids for frame in frames])
    starts = starts_of(np.concatenate([np.diff(frame.option_starts) for frame in frames]))
    votes = np.concatenate([frame.votes()[0][frame.options] for frame in frames])
    model = Model(arrays, everything, Ballot(ids, starts, scores, np.ones(len(ids), bool), votes))
    arrays.update(fit_arbiter(*model.arbiter_arguments(np.ones(len(ids), bool))).arrays())
    return model
