"""Cases of the ambiguous forms, from which the ordinary scorers learn to tell a date from a fraction."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from siann.languages.nan.numbers.digitising import digitise
from siann.languages.nan.numbers.rules import read_number
from siann.lattice.entry import Entry

_SENTENCES = Path(__file__).with_name("examples.txt")
_SLOT = "▁"


class Example(NamedTuple):
    text: str
    start: int
    end: int
    sense: str
    """The `Choice.sense` that is right for the entry from `start` to `end`."""
    document: str
    """Examples that share it are alike, and belong in one fold."""


def examples() -> Iterator[Example]:
    """The project's own model-labelled sentences, each with one number of every shape that it fits."""
    sense, numbers = "", list[str]()
    for line in _SENTENCES.read_text("utf-8").splitlines():
        if line.startswith("["):
            sense, *numbers = line.strip("[]").split()
        elif line and not line.startswith("#"):
            for sentence in line.split("|"):
                texts = (sentence.replace(_SLOT, number) for number in numbers)
                yield from _one_of_each_shape(texts, sentence.index(_SLOT), sense, sentence)


def corpus_examples(line: str, document: str) -> Iterator[Example]:
    """The cases in a line whose numbers are spelled out: the spelling shows how each is read."""
    text, numbers = digitise(line)
    for number in numbers:
        yield from _one_of_each_shape([text], number.start, number.sense, document)


def _one_of_each_shape(texts: Iterable[str], start: int, sense: str, document: str) -> Iterator[Example]:
    shapes = set()
    for text in texts:
        entry = next(iter(read_number(text, start)), Entry("", 0))
        if entry.word not in shapes and any(choice.sense == sense for choice in entry.choices):
            shapes.add(entry.word)
            yield Example(text, start, start + entry.size, sense, document)
