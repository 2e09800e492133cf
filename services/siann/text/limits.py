"""The largest request that siann takes, and the check of a request against that."""

import math
import re
from collections.abc import Iterable

from siann.errors import InputError
from siann.v1.markup_pb2 import Directive
from siann.v1.utterance_pb2 import Utterance

TEXT_LENGTH = 200_000
"""Code points in one request or one SSML document. A plain text file has no limit."""
CONTEXT_LENGTH = 2_000
SSML_DEPTH = 64
LEXICON_ENTRIES = 100_000
LEXICON_WORD_LENGTH = 100
READING_LENGTH = 1_000
SILENCE = 3_600.0
"""Seconds of <break> in one request."""

DIRECTIVE_RANGES = {
    "pause": (0.0, 60.0),
    "rate": (0.25, 4.0),
    "pitch": (-24.0, 24.0),
    "volume": (-120.0, 24.0),
}
_SURROGATE = re.compile("[\ud800-\udfff]")


def check_length(length: int) -> None:
    if length > TEXT_LENGTH:
        raise InputError(
            f"The text is longer than the limit of {TEXT_LENGTH:,} characters for one request. "
            "Send it in pieces, or as a plain text file with --file."
        )


def check_unicode(text: str) -> None:
    """Refuse half of a UTF-16 pair, which is also what Python makes of bytes that it could not decode."""
    if broken := _SURROGATE.search(text):
        raise InputError(f"The text is not valid Unicode: it has U+{ord(broken[0]):04X}. Send it as UTF-8.")


def check_silence(directives: Iterable[Directive]) -> None:
    if sum(directive.pause for directive in directives) > SILENCE:
        raise InputError(f"The breaks add up to more than the limit of {SILENCE:,.0f} seconds. Shorten them.")


def check_lexicon_size(size: int) -> None:
    if size > LEXICON_ENTRIES:
        raise InputError(f"The lexicon has more than the limit of {LEXICON_ENTRIES:,} entries. Shorten it.")


def check_request(request: Utterance) -> None:
    """Refuse a request that is past a limit, or whose directives do not fit its text."""
    length = len(request.text)
    check_length(length)
    check_lexicon_size(len(request.lexicon))
    part = request.part
    if max(len(part.before), len(part.after)) > CONTEXT_LENGTH:
        raise InputError(f"A part's context is longer than the limit of {CONTEXT_LENGTH:,} characters.")
    if part.offset + length >= 2**32:
        raise InputError("A part's offset is too large: offsets must stay below 2^32.")
    check_length(sum(len(directive.alias) for directive in request.directives))
    check_silence(request.directives)
    for directive in request.directives:
        if not part.offset <= directive.start <= max(directive.start, directive.end) <= part.offset + length:
            raise InputError(f"A directive from {directive.start} to {directive.end} lies outside the text.")
        action = directive.WhichOneof("action")
        if action in DIRECTIVE_RANGES:
            low, high = DIRECTIVE_RANGES[action]
            value = getattr(directive, action)
            if math.isnan(value) or not low <= value <= high:
                raise InputError(f"A {action} of {value:g} is outside the limits of {low:g} to {high:g}.")
