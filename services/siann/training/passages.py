"""Training material: lattices whose right choices are known."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from siann.lattice.entry import Entry
from siann.lattice.frame import Frame, Ints, Mask
from siann.lattice.rows import pack, word_id
from siann.v1.lattice_pb2 import Lattice

UNKNOWN = -1
"""In `gold`: the word is only context."""
MISSED = -2
"""In `gold`: the right reading is none of the candidates. Such cases temper the confidence."""

FOLDS = 4
_WORDS_AT_ONCE = 20_000


def fold_of(document: str) -> int:
    return word_id(document) % FOLDS


@dataclass(frozen=True)
class Passage:
    lattice: Lattice
    gold: Ints
    """For each word: the index of its right choice, `UNKNOWN` or `MISSED`."""
    fold: int
    """Below `FOLDS`, and the same throughout a document. Priors and traits should come from the other folds."""
    source: str = ""
    weight: float = 1.0
    typical: bool = True
    """False for a source unlike the text to be served. The collocation model sets its habits aside in weights
    that are not shipped, and the arbiter is not fitted to it."""

    @classmethod
    def of(
        cls,
        entries: Sequence[Entry],
        gold: Sequence[int],
        *,
        fold: int,
        source: str = "",
        weight: float = 1.0,
        typical: bool = True,
    ) -> "Passage":
        lattice = Lattice()
        pack(lattice, entries, edges=np.cumsum([0, *(entry.size for entry in entries)]))
        return cls(lattice, np.array(gold, np.int64), fold, source, weight, typical)


@dataclass(frozen=True)
class Cases:
    """Some like passages as one frame, whose targets are the ambiguous words with a known answer."""

    frame: Frame
    gold: Ints
    """The right option of each target; the first where it is missed."""
    found: Mask
    """Where the right reading is among the candidates."""
    like: Passage
    """Has the fold, source and weight of them all."""

    @classmethod
    def of(cls, passages: Sequence[Passage]) -> "Cases":
        lattices = [passage.lattice for passage in passages]
        gold = np.concatenate([passage.gold for passage in passages])
        frame = Frame(lattices, only=(gold != UNKNOWN) & (Frame(lattices).words["choices"] > 1))
        gold = gold[frame.targets]
        return cls(frame, frame.option_starts[:-1] + np.maximum(gold, 0), gold >= 0, passages[0])


def _kind(passage: Passage) -> tuple[int, str, float, bool]:
    return passage.fold, passage.source, passage.weight, passage.typical


def _batches(passages: Iterable[Passage]) -> Iterator[list[Passage]]:
    for _, alike in groupby(sorted(passages, key=_kind), _kind):
        batch, words = [], 0
        for passage in alike:
            batch.append(passage)
            words += len(passage.gold)
            if words >= _WORDS_AT_ONCE:
                yield batch
                batch, words = [], 0
        if batch:
            yield batch


def gather_cases(passages: Iterable[Passage]) -> list[Cases]:
    return [cases for cases in map(Cases.of, _batches(passages)) if len(cases.gold)]
