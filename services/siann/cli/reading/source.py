"""The text of a file or of standard input, a piece at a time."""

import os
import select
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import BinaryIO

from siann.errors import InputError
from siann.text.decoding import BLOCK, decode, open_input

_IDLE = 0.3
"""Seconds. When a pipe has been quiet this long, what it has sent is read without waiting for more context."""
_PIECE = 500
_PROGRESS_DELAY = 1.0


def read_pieces(path: Path, encoding: str | None, *, progress: bool) -> Iterator[str]:
    """An empty piece says that no more is coming for now."""
    piped = str(path) == "-"
    name = "Standard input" if piped else str(path)
    if piped and sys.stdin is None:
        raise InputError("Standard input is closed. Give the text or a file.")
    with nullcontext(sys.stdin.buffer) if piped else open_input(path) as file:
        total = None
        if file.seekable():
            # A bad byte is found before anything is written.
            start = file.tell()
            total = sum(map(len, decode(_stored_blocks(file), name=name, encoding=encoding)))
            file.seek(start)
        blocks = _arriving_blocks(file) if total is None else _stored_blocks(file)
        pieces = _not_blank(decode(blocks, name=name, encoding=encoding), name)
        yield from (
            _with_bar(pieces, total) if progress and sys.stderr.isatty() and not file.isatty() else pieces
        )


def _stored_blocks(file: BinaryIO) -> Iterator[bytes]:
    return iter(partial(file.read, BLOCK), b"")


def _arriving_blocks(file: BinaryIO) -> Iterator[bytes]:
    while block := os.read(file.fileno(), BLOCK):
        yield block
        if os.name == "posix" and not select.select([file], [], [], _IDLE)[0]:
            yield b""


def _not_blank(pieces: Iterator[str], name: str) -> Iterator[str]:
    """Hold back white space until there is something else, so that an empty input prints nothing."""
    held = []
    for piece in pieces:
        held.append(piece)
        if piece.strip():
            yield "".join(held)
            yield from pieces
            return
    raise InputError(f"{name} is empty. Give some text to read.")


def _with_bar(pieces: Iterable[str], total: int | None) -> Iterator[str]:
    from tqdm import tqdm

    with tqdm(total=total, unit=" characters", unit_scale=True, delay=_PROGRESS_DELAY, leave=False) as bar:
        for piece in pieces:
            for start in range(0, len(piece) or 1, _PIECE):
                yield piece[start : start + _PIECE]
                bar.update(min(_PIECE, len(piece) - start))
