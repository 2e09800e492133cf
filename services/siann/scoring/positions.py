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

_STYLES = ("everyday", "rather everyday", "mixed", "rather formal", "formal")
_STYLE_EDGES = (-0.7, -0.25, 0.25, 0.7)


class Slot(NamedTuple):
    values: NDArray[Any]
    describe: Callable[[int], str]


class Positions:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.slots: dict[str, Slot] = {}
        self._features: tuple[Keys, Mask] | None = None
        words, targets = frame.words, frame.targets
        self.slots["tag 0"] = Slot(words["tag"][targets], lambda target: frame.tag(targets[target]))
        own = words["style"][targets].astype(np.float64)
        clause, passage = own.copy(), own.copy()
        bags = []
        for side in (-1, 1):
            near, there = frame.neighbours(side, REACH)
            inside = np.logical_and.accumulate(there & (words["role"][near] == rows.WORD), axis=1)
            self._add_side(side, near, there, inside)
            style = words["style"][near]
            clause += (style * inside).sum(1)
            passage += (style * there).sum(1)
            bags.append((near[:, :BAG], there[:, :BAG]))
        self.styles: Floats = np.column_stack([np.tanh(clause / 6), np.tanh(passage / 15)])
        """From -1 for everyday speech to 1 for formal text: of the clause, and of all within reach."""
        for name, style in zip(("clause", "passage"), self.styles.T, strict=True):
            self._add_style(f"style of the {name}", np.digitize(style, _STYLE_EDGES))
        self._bag, self._in_bag = (np.hstack(parts) for parts in zip(*bags, strict=True))

    def _add_style(self, name: str, grades: Ints) -> None:
        self.slots[name] = Slot(grades, lambda target: _STYLES[grades[target]])

    def _add_words(self, name: str, field: str, words: Ints, there: Mask) -> None:
        show = self.frame.tag if field == "tag" else self.frame.text
        values = self.frame.words[field][words] * there
        self.slots[name] = Slot(values, lambda target: show(words[target]) if there[target] else "none")

    def _add_characters(self, name: str, codes: NDArray[Any]) -> None:
        self.slots[name] = Slot(codes, lambda target: chr(codes[target]) if codes[target] else "none")

    def _add_side(self, side: int, near: Ints, there: Mask, inside: Mask) -> None:
        words, everyone = self.frame.words, np.arange(len(near))
        # A line end is no different from the end of the text.
        there = there & (words["role"][near] != rows.LINE_END)
        one, two, has_one, has_two = near[:, 0], near[:, 1], there[:, 0], there[:, 1] & inside[:, 0]
        for distance, at, has in ((side, one, has_one), (2 * side, two, has_two)):
            self._add_words(f"word {distance:+}", "id", at, has)
            self._add_words(f"tag {distance:+}", "tag", at, has)
        close, inner, far = ("last", "penult", "first") if side < 0 else ("first", "second", "last")
        beyond = np.where(words["size"][one] > 1, words[inner][one], words[close][two] * has_two)
        self._add_characters(f"character {side:+}", words[close][one] * has_one)
        self._add_characters(f"character {2 * side:+}", beyond * inside[:, 0])
        self._add_characters(
            "start of word -1" if side < 0 else "end of word +1", words[far][one] * inside[:, 0]
        )
        size = np.where(words["bound"][one], 4, np.minimum(words["size"][one], 3)) * inside[:, 0]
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
        slots = np.zeros((2, len(ids), len(TEMPLATES)), np.uint64)
        for column, template in enumerate(TEMPLATES):
            for place, name in enumerate(template):
                slots[place, :, column] = self.slots[name].values
        placed = mix(ids[:, None], np.arange(len(TEMPLATES)), *slots)
        bag = mix(ids[:, None], np.repeat([1001, 1002], BAG), self.frame.words["id"][self._bag])
        return np.hstack([placed, bag]), np.hstack([np.ones(placed.shape, bool), self._in_bag])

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
