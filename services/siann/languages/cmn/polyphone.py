"""What is known of one character with several readings, and what its context says of each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from siann.classifiers.classifier import EDGE

Figures = Sequence[float]
"""One for each reading."""
Listed = tuple[float, int]
"""A line of a decision list: its log-likelihood ratio, and the reading that it gives."""

WINDOW = 5
_UNLISTED: Listed = (0.0, -1)


class Context(NamedTuple):
    """Where a polyphone stands."""

    before: str
    """The character to its left, or `EDGE`."""
    after: str
    joined: tuple[bool, bool]
    """Whether each of those belongs to the same word."""
    words: Sequence[str]
    index: int  # type: ignore[assignment]
    """Of the polyphone's entry in `words`."""


@dataclass(frozen=True, slots=True)
class Polyphone:
    readings: Sequence[str]
    priors: tuple[Figures, Figures]
    """As a word of its own, and inside a word that the dictionary lacks."""
    in_words: Figures
    """The log of each reading's share of the dictionary's words."""
    in_names: Figures
    """How much likelier each is in a proper name, as a log ratio."""
    surname: int
    """Its reading as a surname, or -1."""
    pairs: tuple[Mapping[str, Figures], Mapping[str, Figures]]
    """By the character to the left, and to the right: how the words that hold that pair read it."""
    decision_list: Sequence[Mapping[str, Listed]]
    """By the word to the left, to the right, the character to the left, to the right, and a word within ±5."""

    def decide(self, context: Context) -> tuple[Listed, Sequence[Listed]]:
        """The strongest line of the decision list that matches, and the lines for the four neighbours."""
        word_before, word_after, before, after, near = self.decision_list
        words, index = context.words, context.index
        neighbours = (
            word_before.get(words[index - 1] if index else EDGE, _UNLISTED),
            word_after.get(words[index + 1] if index + 1 < len(words) else EDGE, _UNLISTED),
            before.get(context.before, _UNLISTED),
            after.get(context.after, _UNLISTED),
        )
        strongest = max(neighbours)
        if near:
            around = *words[max(index - WINDOW, 0) : index], *words[index + 1 : index + 1 + WINDOW]
            for word in filter(near.__contains__, around):
                if near[word] > strongest:
                    strongest = near[word]
        return strongest, neighbours

    def evidence(self, context: Context, *, name: bool) -> list[list[float]]:
        """For each reading, the figures that `TRAITS` names."""
        before, after, (joined_before, joined_after), _, _ = context
        rows = [
            [0.0, 0.0, 0.0, 0.0, share, self.in_names[at] if name else 0.0]
            for at, share in enumerate(self.in_words)
        ]
        for at, figure in enumerate(self.pairs[0].get(before, ())):
            rows[at][not joined_before] += figure
        for at, figure in enumerate(self.pairs[1].get(after, ())):
            rows[at][not joined_after] += figure
        (strength, reading), neighbours = self.decide(context)
        if reading >= 0:
            rows[reading][2] = strength
            for strength, reading in neighbours:
                rows[reading][3] += strength / 2
        return rows


TRAITS = (
    "pairs inside the word",
    "pairs across its edges",
    "decision list",
    "decision list, all neighbours",
    "share of words",
    "share of names",
)
