"""The plain text that lies under SSML's tags, references and substitutions."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from siann.v1.markup_pb2 import Directive

READING_ACTIONS = ("markup", "alias", "phoneme", "say_as")
"""The directives that the segmenter consumes."""


class Plain(NamedTuple):
    text: str
    offsets: Sequence[int]
    """Where each character starts in the marked-up text, then the length of that text."""
    tags: Sequence[int]
    """Where each stretch that is not read starts in the marked-up text."""


def strip_markup(text: str, directives: Iterable[Directive], *, offset: int = 0) -> Plain:
    """`text` without its tags and with its aliases. The directives count its first character as `offset`."""
    replaced = [each for each in directives if each.WhichOneof("action") in ("markup", "alias")]
    if not replaced:
        return Plain(text, range(len(text) + 1), ())
    pieces: list[str] = []
    offsets: list[int] = []
    tags = []
    done = 0
    # An empty stretch comes first; after that the widest, as a <sub> hides the references inside it.
    for directive in sorted(replaced, key=lambda each: (each.start, each.end > each.start, -each.end)):
        start, end = directive.start - offset, directive.end - offset
        if start < done or end < start:
            continue
        pieces += text[done:start], directive.alias
        offsets += range(done, start)
        if directive.alias:
            offsets += [start] + [end] * (len(directive.alias) - 1)
        elif start < end:
            tags.append(start)
        done = end
    offsets += range(done, len(text) + 1)
    return Plain("".join(pieces) + text[done:], offsets, tags)
