import pytest

from siann.errors import InputError
from siann.lattice.entry import Choice, Entry
from siann.lattice.frame import Frame
from siann.lattice.rows import pack
from siann.v1.lattice_pb2 import Lattice
from siann.v1.token_pb2 import TOKEN_KIND_PUNCTUATION, TOKEN_KIND_SPACE


def entry(word):
    if word.isspace():
        return Entry(word, 1, kind=TOKEN_KIND_SPACE)
    if word == "。":
        return Entry(word, 1, kind=TOKEN_KIND_PUNCTUATION)
    return Entry(word, 1, (Choice("a1"), Choice("a2"))[: 1 + (word == "X")])


def lattice(words, **context):
    packed = Lattice()
    pack(packed, [entry(word) for word in words], edges=[0], **context)
    return packed


def seen(frame, side):
    words, there = frame.neighbours(side, 5)
    return [[frame.text(word) for word in row[mask]] for row, mask in zip(words, there, strict=True)]


@pytest.mark.parametrize(
    ("words", "before"),
    [
        (["a", "。", "b", " ", "X"], ["b", "。", "a"]),
        (["a", "。", "\n", "X"], ["。", "a"]),
        (["a", "\n", "X"], ["\n", "a"]),
        (["a", "。", "\n\n", "b", "X"], ["b"]),
    ],
)
def test_context_counts_punctuation_and_ends_at_a_blank_line(words, before):
    assert seen(Frame([lattice(words)]), -1) == [before]


def test_utterances_of_a_batch_do_not_see_each_other():
    frame = Frame([lattice("aX"), lattice("Xb")])
    assert (seen(frame, -1), seen(frame, 1)) == ([["a"], []], [[], ["b"]])


def test_context_is_seen_but_not_scored():
    frame = Frame([lattice("XXX", before=1, after=1)])
    assert (frame.targets.tolist(), seen(frame, 1)) == ([1], [["X"]])


def test_an_unknown_layout_is_refused():
    with pytest.raises(InputError, match="layout"):
        Frame([Lattice(layout=99)])
