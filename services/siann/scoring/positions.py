"""The collocation model's view of a target: the words, characters and tags around it, by position."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siann.lattice import rows
from siann.lattice.frame import REACH, Floats, Frame, Ints, Keys, Mask
from siann.scoring.table import mix

# Each template joins the slots that it names. A slot beyond the clause's closing mark is empty.
# A snapshot's weights are keyed by position in this list, so new templates go at the end.
TEMPLATES: tuple[tuple[str, ...], ...] = (
    (),
    ("word -1",),
    ("word +1",),
    ("word -2",),
    ("word +2",),
    ("word -1", "word +1"),
    ("word -2", "word -1"),
    ("word +1", "word +2"),
    ("character -1",),
    ("character +1",),
    ("character -2",),
    ("character +2",),
    ("start of word -1",),
    ("end of word +1",),
    ("tag 0",),
    ("tag -1",),
    ("tag +1",),
    ("tag -1", "tag +1"),
    ("tag -2", "tag -1"),
    ("tag +1", "tag +2"),
    ("shape -1", "shape +1"),
    ("first word",),
    ("last word",),
    ("closing mark",),
    ("style of the clause",),
    ("style of the passage",),
)
BAG = 6
"""The words this near on either side also count, wherever they stand."""
STRENGTHS = np.array([1.0] * len(TEMPLATES) + [0.4] * 2 * BAG, np.float32)
"""The value of each column's feature."""

_BAG_SIDES = np.repeat([1001, 1002], BAG)
_STYLES = ("everyday", "rather everyday", "mixed", "rather formal", "formal")
_STYLE_EDGES = np.array([-0.7, -0.25, 0.25, 0.7])


class Slot(NamedTuple):
    values: NDArray[Any]
    describe: Callable[[int], str]


class Positions:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.slots: dict[str, Slot] = {}
        self._features: tuple[Keys, Mask] | None = None
        of_words, targets = frame.of_words, frame.targets
        self.slots["tag 0"] = Slot(of_words("tag", targets), lambda target: frame.tag(targets[target]))
        clause = passage = of_words("style", targets).astype(np.float64)
        bags = []
        for side in (-1, 1):
            near, there = frame.neighbours(side, REACH)
            role = of_words("role", near)
            inside = np.logical_and.accumulate(there & (role == rows.WORD), axis=1)
            # A line end is no different from the end of the text.
            self._add_side(side, near, there & (role != rows.LINE_END), inside)
            style = of_words("style", near)
            clause = clause + (style * inside).sum(1)
            passage = passage + (style * there).sum(1)
            bags.append(near[:, :BAG])
        self.styles: Floats = np.tanh([clause / 6, passage / 15]).T
        """From -1 for everyday speech to 1 for formal text: of the clause, and of all within reach."""
        for name, style in zip(("clause", "passage"), self.styles.T, strict=True):
            self._add_style(f"style of the {name}", _STYLE_EDGES.searchsorted(style, "right"))
        self._bag = np.concatenate(bags, axis=1)

    def _add_style(self, name: str, grades: Ints) -> None:
        self.slots[name] = Slot(grades, lambda target: _STYLES[grades[target]])

    def _add_words(self, name: str, field: str, words: Ints, there: Mask) -> None:
        show = self.frame.tag if field == "tag" else self.frame.text
        values = self.frame.of_words(field, words) * there
        self.slots[name] = Slot(values, lambda target: show(words[target]) if there[target] else "none")

    def _add_characters(self, name: str, codes: NDArray[Any]) -> None:
        self.slots[name] = Slot(codes, lambda target: chr(codes[target]) if codes[target] else "none")

    def _add_side(self, side: int, near: Ints, there: Mask, inside: Mask) -> None:
        of_words, everyone = self.frame.of_words, np.arange(len(near))
        one, two, in_clause = near[:, 0].copy(), near[:, 1].copy(), inside[:, 0].copy()
        has_one, has_two, size = there[:, 0], there[:, 1] & in_clause, of_words("size", one)
        for distance, at, has in ((side, one, has_one), (2 * side, two, has_two)):
            self._add_words(f"word {distance:+}", "id", at, has)
            self._add_words(f"tag {distance:+}", "tag", at, has)
        close, inner, far = ("last", "penult", "first") if side < 0 else ("first", "second", "last")
        beyond = np.where(size > 1, of_words(inner, one), of_words(close, two) * has_two)
        self._add_characters(f"character {side:+}", of_words(close, one) * has_one)
        self._add_characters(f"character {2 * side:+}", beyond * in_clause)
        self._add_characters(
            "start of word -1" if side < 0 else "end of word +1", of_words(far, one) * in_clause
        )
        size = np.where(of_words("bound", one), 4, np.minimum(size, 3)) * in_clause
        shapes = ("none", "one character", "two characters", "long", "part of a word")
        self.slots[f"shape {side:+}"] = Slot(size, lambda target: shapes[size[target]])
        length = inside.sum(1)
        outermost = near[everyone, np.maximum(length - 1, 0)]
        self._add_words("first word" if side < 0 else "last word", "id", outermost, length > 0)
        if side > 0:
            mark = np.minimum(length, REACH - 1)
            self._add_words(
                "closing mark", "id", near[everyone, mark], there[everyone, mark] & (length < REACH)
            )

    def features(self) -> tuple[Keys, Mask]:
        """One row for each target: a column for each template, then the bag of words."""
        self._features = self._features or self._hash()
        return self._features

    def _hash(self) -> tuple[Keys, Mask]:
        ids = self.frame.ids
        slots = np.zeros((2, len(TEMPLATES), len(ids)), np.uint64)
        for column, template in enumerate(TEMPLATES):
            for place, name in enumerate(template):
                slots[place, column] = self.slots[name].values
        placed = mix(ids, np.arange(len(TEMPLATES))[:, None], *slots)
        bag = mix(ids[:, None], _BAG_SIDES, self.frame.of_words("id", self._bag))
        features, present = (
            np.empty((len(ids), len(STRENGTHS)), np.uint64),
            np.ones((len(ids), len(STRENGTHS)), bool),
        )
        features[:, : len(TEMPLATES)], features[:, len(TEMPLATES) :] = placed.T, bag
        present[:, len(TEMPLATES) :] = self._bag >= 0
        return features, present

    def describe(self, target: int, column: int) -> str:
        if column >= len(TEMPLATES):
            word = self.frame.text(self._bag[target, column - len(TEMPLATES)])
            text = f"{word} {'before' if column - len(TEMPLATES) < BAG else 'after'} it"
        else:
            text = ", ".join(f"{name}: {self.slots[name].describe(target)}" for name in TEMPLATES[column])
        return text.replace("\n", "↵") or "the word itself"


@lru_cache(maxsize=1)
def positions_of(frame: Frame) -> Positions:
    """Shared by the trained model and the adjustments, which score one frame in turn."""
    return Positions(frame)
