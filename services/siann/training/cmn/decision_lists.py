"""Trains a polyphone's decision list, and stores it in the form that `Polyphone.decide` reads."""

from collections import Counter
from collections.abc import Sequence

from siann.classifiers.classifier import Case
from siann.classifiers.decision_list import DecisionList
from siann.classifiers.features import Feature, neighbours_and_window
from siann.languages.cmn.polyphone import WINDOW, Context, Listed

_KINDS = (("word", (-1,)), ("word", (1,)), ("character", (-1,)), ("character", (1,)), ("near", ()))
_LEAST_NEAR = 3
"""A word in the window must have been seen this often."""


def fit_decision_list(
    examples: Sequence[tuple[Context, str]], readings: Sequence[str]
) -> list[dict[str, Listed]]:
    lines: list[dict[str, Listed]] = [{} for _ in _KINDS]
    if not examples:
        return lines
    # The two neighbouring characters travel in the place of the tags, which the list does not use.
    cases = [Case(each.words, (each.before, each.after), each.index, reading) for each, reading in examples]
    seen = Counter(feature for case in cases for feature in _features(case))
    for feature, rule in DecisionList(cases, extract=_features).rules.items():
        if rule.strength > 0 and (feature.kind != "near" or seen[feature] >= _LEAST_NEAR):
            line = round(rule.strength, 2), readings.index(rule.reading)
            lines[_KINDS.index((feature.kind, feature.offsets))][feature.values[0]] = line
    return lines


def _features(case: Case) -> list[Feature]:
    characters = [
        Feature("character", (side,), (each,)) for side, each in zip((-1, 1), case.tags, strict=True)
    ]
    return [*neighbours_and_window(case, window=WINDOW), *characters]
