"""Fits the collocation model by AdaGrad, a small batch of cases at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from siann.lattice.frame import Floats, Ints, Keys, expand, starts_of
from siann.lattice.rows import word_id
from siann.scoring.bigrams import Bigrams
from siann.scoring.loglinear import LogLinear, option_figures, word_classes
from siann.scoring.positions import STRENGTHS, Positions
from siann.scoring.softmax import log_softmax
from siann.scoring.table import Table, mix, rows_by_id
from siann.training.passages import Cases

_BATCH = 256
_SHARED_RATE = 0.03
_CLASS_RATE = 0.02
_LEAST_CLASS = 200


@dataclass(frozen=True)
class Schedule:
    passes: int = 2
    rate: float = 0.2
    inertia: float = 1.0
    """AdaGrad's starting sum of squares. It keeps the first steps of a rare feature small."""
    budget: int = 1_200_000
    """Only this many of the largest weights are kept."""


class _Weights:
    def __init__(self, shape: int | tuple[int, ...], rate: float, inertia: float) -> None:
        self.values, self._gradient = np.zeros(shape, np.float32), np.zeros(shape, np.float32)
        self._squares, self._rate = np.full(shape, inertia, np.float32), np.float32(rate)

    def step(self, where: Ints, gradient: Floats) -> None:
        """`where` may repeat: the gradients of one weight are summed first."""
        np.add.at(self._gradient, where, gradient)
        total = self._gradient[where]
        self._squares[where] = squares = self._squares[where] + total * total
        self.values[where] -= self._rate * total / np.sqrt(squares)
        self._gradient[where] = 0


class Regression:
    """All the cases as arrays. Each feature owns a run of weights, one for each sense of its word."""

    def __init__(
        self, everything: Sequence[Cases], bigrams: Mapping[int, Bigrams], schedule: Schedule
    ) -> None:
        self.schedule = schedule
        frames = [cases.frame for cases in everything]
        self.sizes = np.concatenate([np.diff(frame.option_starts) for frame in frames])
        self.starts = starts_of(self.sizes)
        self.choice = np.concatenate([cases.gold - cases.frame.option_starts[:-1] for cases in everything])
        self.weight = np.concatenate([cases.found * np.float32(cases.like.weight) for cases in everything])
        self.fold = np.concatenate([np.full(len(cases.gold), cases.like.fold) for cases in everything])
        figures = [option_figures(cases.frame, bigrams.get(cases.like.fold)) for cases in everything]
        self.figures = np.concatenate(figures, dtype=np.float32)
        classes = np.concatenate([word_classes(frame) for frame in frames])
        distinct, counts = np.unique(classes, return_counts=True)
        self.classes = distinct[counts >= _LEAST_CLASS]
        self.class_of = rows_by_id(self.classes, classes)

        _, word = np.unique(np.concatenate([frame.ids for frame in frames]), return_inverse=True)
        sense = np.concatenate([frame.candidates["sense"][frame.options] for frame in frames])
        self.senses, numbered = np.unique(np.repeat(word, self.sizes) << 16 | sense, return_inverse=True)
        self.sense_starts = starts_of(np.bincount(self.senses >> 16))
        self.slot = (numbered - np.repeat(self.sense_starts[word], self.sizes)).astype(np.int32)
        self._index_features(everything, word)

    def _index_features(self, everything: Sequence[Cases], word: Ints) -> None:
        features, strengths, styles = [], [], []
        for cases in everything:
            positions = Positions(cases.frame)
            keys, present = positions.features()
            habit = mix(cases.frame.ids, word_id(cases.like.source))
            features.append(np.column_stack([keys, habit]))
            habit_strength = np.full(len(habit), 0.0 if cases.like.typical else 3.0)
            strengths.append(np.column_stack([present * STRENGTHS, habit_strength]).astype(np.float16))
            styles.append(np.column_stack([np.ones(len(habit)), positions.styles]))
        self.strengths, self.styles = np.concatenate(strengths), np.concatenate(styles, dtype=np.float32)
        self.features, index = np.unique(np.concatenate(features), return_inverse=True)
        self.word_of = np.zeros(len(self.features), np.int64)
        self.word_of[index] = word[:, None]
        self.habits = np.unique(index[:, -1])
        self.runs = starts_of(np.diff(self.sense_starts)[self.word_of])
        self.run_of = self.runs[index].astype(np.int32)

    def fit(self, *, without_fold: int | None, bigrams: Bigrams | None) -> LogLinear:
        schedule, width = self.schedule, self.figures.shape[1]
        own = _Weights(int(self.runs[-1]), schedule.rate, schedule.inertia)
        shared = _Weights((self.styles.shape[1], width), _SHARED_RATE, 1.0)
        by_class = _Weights((len(self.classes) + 1, width), _CLASS_RATE, 10.0)
        shared.values[0, 0] = 1  # start from the prior
        cases = np.flatnonzero((self.weight > 0) & (self.fold != without_fold))
        random = np.random.default_rng(0)
        for _ in range(schedule.passes):
            random.shuffle(cases)
            for start in range(0, len(cases), _BATCH):
                self._learn(cases[start : start + _BATCH], own, shared, by_class)
        slopes = shared.values[0] + by_class.values
        return LogLinear([self._export(own.values)], self.classes, slopes, shared.values[1:], bigrams)

    def _learn(self, batch: Ints, own: _Weights, shared: _Weights, by_class: _Weights) -> None:
        owner, options = expand(self.starts[batch], self.sizes[batch])
        starts, styles, figures = starts_of(self.sizes[batch]), self.styles[batch], self.figures[options]
        where = (self.run_of[batch][owner] + self.slot[options, None]).astype(np.int64)
        strengths = self.strengths[batch].astype(np.float32)[owner]
        slopes = styles @ shared.values + by_class.values[self.class_of[batch]]
        scores = (own.values[where] * strengths).sum(1) + (figures * slopes[owner]).sum(1)
        error = np.exp(log_softmax(scores, starts))
        error[starts[:-1] + self.choice[batch]] -= 1
        error *= self.weight[batch][owner]
        telling = np.flatnonzero(np.abs(error) > 0.005)
        own.step(where[telling].ravel(), (strengths[telling] * error[telling, None]).ravel())
        pull = np.add.reduceat(figures * error[:, None], starts[:-1])
        shared.step(np.arange(len(shared.values)), styles.T @ pull)
        by_class.step(self.class_of[batch], pull)

    def _export(self, weights: Floats) -> Table:
        used = np.flatnonzero(np.abs(weights) > 0.01)
        feature = np.searchsorted(self.runs, used, "right") - 1
        size = np.abs(weights[used]) * ~np.isin(feature, self.habits)
        least = (
            np.partition(size, -self.schedule.budget)[-self.schedule.budget]
            if len(size) > self.schedule.budget
            else 0
        )
        used, feature = used[size > least], feature[size > least]
        sense = self.senses[self.sense_starts[self.word_of[feature]] + used - self.runs[feature]] & 0xFFFF
        keys: Keys = self.features[feature] | sense.astype(np.uint64)
        return Table.build(keys, weights[used].astype(np.float16))
