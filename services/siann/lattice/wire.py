"""A `Token` in protobuf's wire format.

Serialised fields, end to end, parse as one message in which the last value of each field wins. So the segmenter
encodes a word's strings once, and the arbiter makes all the tokens of a batch by copying bytes.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from siann.v1.token_pb2 import Token, TokenKind
from siann.v1.utterance_pb2 import Utterance

# A field opens with a byte that holds its number and its wire type.
_VARINT, _SIZED, _FLOAT = 0, 2, 5
_WORD = Token.WORD_FIELD_NUMBER << 3 | _SIZED
_READING = Token.READING_FIELD_NUMBER << 3 | _SIZED
_HAN = Token.HAN_FIELD_NUMBER << 3 | _SIZED
_ONE_BYTE = 0x80

# A varint may be padded. These all have five bytes, so that every opening is of one size.
_OPENING = np.dtype(
    [
        *[(name, [("key", "u1"), ("low", "<u4"), ("high", "u1")]) for name in ("size", "start", "end")],
        ("confidence", [("key", "u1"), ("value", "<f4")]),
        ("text size", [("key", "u1"), ("low", "<u4"), ("high", "u1")]),
    ]
)
OPENING_SIZE = _OPENING.itemsize
_VARINT_KEYS = {
    "size": Utterance.TOKENS_FIELD_NUMBER << 3 | _SIZED,
    "start": Token.START_FIELD_NUMBER << 3 | _VARINT,
    "end": Token.END_FIELD_NUMBER << 3 | _VARINT,
    "text size": Token.TEXT_FIELD_NUMBER << 3 | _SIZED,
}


def word_fields(word: str, kind: "TokenKind.ValueType", tag: str, decided_by: str) -> bytes:
    data = word.encode()
    own = (
        b"%c%c%b" % (_WORD, len(data), data)
        if len(data) < _ONE_BYTE
        else Token(word=word).SerializeToString()
    )
    return own + _common_fields(kind, tag, decided_by)


def reading_fields(reading: str, han: str) -> bytes:
    first, second = reading.encode(), han.encode()
    if len(first) + len(second) >= _ONE_BYTE:
        return Token(reading=reading, han=han).SerializeToString()
    return b"%c%c%b%c%c%b" % (_READING, len(first), first, _HAN, len(second), second)


def decider_field(decided_by: str) -> bytes:
    return _common_fields(TokenKind.TOKEN_KIND_UNSPECIFIED, "", decided_by)


@lru_cache(maxsize=4096)
def _common_fields(kind: "TokenKind.ValueType", tag: str, decided_by: str) -> bytes:
    return Token(kind=kind, tag=tag, decided_by=decided_by).SerializeToString()


def openings(
    *,
    sizes: NDArray[np.int64],
    starts: NDArray[np.int64],
    ends: NDArray[np.int64],
    confidences: NDArray[np.floating],
    text_sizes: NDArray[np.int64],
) -> bytes:
    """For each item of `Utterance.tokens`, the bytes before its text. `sizes` count all of an item's bytes."""
    rows = np.empty(len(sizes), _OPENING)
    values = np.array([sizes - _OPENING["size"].itemsize, starts, ends, text_sizes])
    low = (
        values & 0x7F | values << 1 & 0x7F00 | values << 2 & 0x7F0000 | values << 3 & 0x7F000000 | 0x80808080
    )
    for (name, key), own, high in zip(_VARINT_KEYS.items(), low, values >> 28, strict=True):
        field = rows[name]
        field["key"], field["low"], field["high"] = key, own, high
    rows["confidence"]["key"] = Token.CONFIDENCE_FIELD_NUMBER << 3 | _FLOAT
    rows["confidence"]["value"] = confidences
    return rows.tobytes()
