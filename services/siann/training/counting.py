"""Counts for WU and WLDB."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siann.lattice.frame import Floats, Frame, Keys
from siann.scoring.cooccurrence import Cooccurrence, Counter
from siann.scoring.table import Table
from siann.training.passages import Cases


def observe(counter: Counter, cases: Cases) -> tuple[Keys, Keys]:
    """The keys to count for the cases whose reading is known."""
    known = np.zeros(len(cases.frame.words), bool)
    known[cases.frame.targets[cases.found]] = True
    frame = Frame(cases.frame.lattices, only=known)
    choice = (cases.gold - cases.frame.option_starts[:-1])[cases.found]
    return counter.observe(frame, frame.option_starts[:-1] + choice)


def _tally(keys: Sequence[Keys], budget: int | None = None) -> Table:
    """Past the budget, the rarest keys are left out."""
    distinct, counts = np.unique(np.concatenate([np.zeros(0, np.uint64), *keys]), return_counts=True)
    if budget is not None and len(counts) > budget:
        kept = counts > np.partition(counts, -budget - 1)[-budget - 1]
        distinct, counts = distinct[kept], counts[kept]
    narrow: NDArray[Any] = counts.astype(np.min_scalar_type(counts.max(initial=0)))
    return Table.build(distinct, narrow)


def fit_counts(counter: Counter, everything: Sequence[Cases], *, budget: int) -> tuple[Cooccurrence, Floats]:
    """The model of all the cases, and each option's score by the model of the other folds."""
    seen = [observe(counter, cases) for cases in everything]

    def without(fold: int | None) -> Cooccurrence:
        kept = [keys for keys, cases in zip(seen, everything, strict=True) if cases.like.fold != fold]
        return Cooccurrence(counter, [_tally([k[0] for k in kept], budget)], [_tally([k[1] for k in kept])])

    models = {fold: without(fold) for fold in {cases.like.fold for cases in everything}}
    scores = [models[cases.like.fold].score(cases.frame).scores for cases in everything]
    return without(None), np.concatenate(scores)
