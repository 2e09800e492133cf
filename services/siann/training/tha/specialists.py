"""Trains Winnow for each confusion set, in the form that `scoring.winnow` serves."""

import random
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from siann.classifiers.classifier import Case
from siann.classifiers.features import Feature, context_words
from siann.classifiers.winnow import Winnow
from siann.lattice.frame import Floats
from siann.scoring.table import Table
from siann.scoring.winnow import Specialists, find_features
from siann.storage.container import Arrays
from siann.training.passages import Cases


def _hashes(case: Case) -> list[Feature]:
    """The cases here hold their features' hashes in place of words."""
    return context_words("hash", case.words)


def _train(by_word: dict[int, list[tuple[int, Case]]], without_fold: int | None) -> Specialists:
    weights: dict[int, float] = {}
    for folds_and_cases in by_word.values():
        cases = [case for fold, case in folds_and_cases if fold != without_fold]
        random.Random(0).shuffle(cases)  # a specialist remembers only its latest cases
        for feature, specialist in Winnow(cases, extract=_hashes).specialists.items() if cases else ():
            weights[int(feature.values[0]) | int(specialist.vote)] = specialist.weight
    keys = np.array(list(weights), np.uint64)
    return Specialists(Table.build(keys, np.array(list(weights.values()), np.float32)))


def fit_winnow(everything: Sequence[Cases]) -> tuple[Arrays, Floats]:
    """The model of all the cases, and each option's score by the model of the other folds."""
    by_word: dict[int, list[tuple[int, Case]]] = defaultdict(list)
    for cases in everything:
        frame, features = cases.frame, find_features(cases.frame)
        senses = frame.candidates["sense"][frame.options[cases.gold]]
        for target in np.flatnonzero(cases.found):
            hashes = [str(key) for key in features.keys[target, features.present[target]]]
            by_word[int(frame.ids[target])].append(
                (cases.like.fold, Case(hashes, (), 0, str(senses[target])))
            )
    models = {fold: _train(by_word, fold) for fold in {None, *(cases.like.fold for cases in everything)}}
    scores = [models[cases.like.fold].score(cases.frame).scores for cases in everything]
    return models[None].arrays(), np.concatenate(scores)
