"""Files in the encodings that people save them in, decoded as a stream."""

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from siann.errors import InputError

BLOCK = 1 << 16

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_WIDER = {"big5": "cp950", "gb2312": "gb18030", "gbk": "gb18030"}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip, Word or Excel file",
    b"%PDF-": "a PDF",
    b"\xd0\xcf\x11\xe0": "an old Word or Excel file",
    b"{\\rtf": "an RTF file",
    b"\x1f\x8b": "a gzip file",
    b"RIFF": "a sound or picture file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_LEGACY = ("cp950", "gb18030", "big5hkscs", "utf-16-le", "utf-16-be")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_LINE_END = re.compile(r"\r\n?|\n")
# The commonest characters of Chinese, in both scripts. A wrong decoding is seldom made of them.
_FREQUENT = frozenset(
    "的一是不了在人有我他這这個个們们中來来上大為为和國国地到以說说時时要就出會会可也你對对生能而子那得於于著着下自之年"
    "過过發发後后作裡里用道行所然家種种事成方多經经麼么去法學学如都同現现當当沒没動动面起看定天分還还進进好小部其些主樣样"
    "理心她本前開开但因只從从想實实日台臺灣湾北市新明今月很嗎吗吃飯饭謝谢請请問问氣气語语文，。、？！：「」"
)


def open_input(path: Path) -> BinaryIO:
    try:
        return path.open("rb")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the name.") from None


def read_text(path: Path, *, encoding: str | None = None) -> str:
    with open_input(path) as file:
        return "".join(decode(iter(partial(file.read, BLOCK), b""), name=str(path), encoding=encoding))


def decode(blocks: Iterable[bytes], *, name: str, encoding: str | None = None) -> Iterator[str]:
    """Text without its byte-order mark, with line ends as they are.

    The encoding is settled by the first block that is not plain ASCII. An empty block, which says that no more
    is coming for now, is passed on as an empty piece.
    """
    chosen = encoding and _codec(encoding)
    blocks, line, held = iter(blocks), 1, b""
    for block in blocks:
        held += block
        if held and len(held) < BLOCK and block:
            continue
        if line == 1:
            _refuse_binary(held, name)
        if chosen or not held.isascii() or _CONTROL.search(held):
            if held:
                break
        elif held:
            line += len(_LINE_END.findall(held.decode()))
            yield held.decode()
        held = b""
        if not block:
            yield ""
    else:
        block = held
        if line == 1:
            _refuse_binary(held, name)
    # A byte-order mark outranks the caller's word, which may be meant for another file of the same command.
    marked = next((codec for mark, codec in _MARKS if held.startswith(mark)), None)
    codec = marked or chosen or _detect(held, name, line)
    yield from _decode_as(codec, chain([held], [] if block else [b""], blocks), name, line)


def _codec(encoding: str) -> str:
    try:
        b"\0\0\0\0".decode(encoding)
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {encoding!r}. Try utf-8, utf-16, big5 or gb18030.") from None
    name = codecs.lookup(encoding).name
    return _WIDER.get(name, name)


def _refuse_binary(head: bytes, name: str) -> None:
    for mark, kind in _NOT_TEXT.items():
        if head.startswith(mark):
            raise InputError(f"{name} is {kind}, not text. Save it as plain text in UTF-8.")


def _attempt(sample: bytes, codec: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(codec)().decode(sample)
    except UnicodeError:
        return None


def _detect(sample: bytes, name: str, line: int) -> str:
    # Statistical detectors need more than the line or two that is common here, so the candidates are few.
    lenient = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    broken = lenient.count("\ufffd") - sample.count("\ufffd".encode())
    wide = sum(character >= "\x80" for character in lenient)
    if b"\0" not in sample and (not broken or (wide > 8 and broken < wide / 4)):
        return "utf-8"
    readings = {text: codec for codec in reversed(_LEGACY) if (text := _attempt(sample[:BLOCK], codec))}
    ranked = sorted(((_likeness(text), codec) for text, codec in readings.items()), reverse=True)
    if not ranked or ranked[0][0] < 0.75:
        if not broken and sample.count(0) < len(sample) / 20:
            return "utf-8"
        line += len(_LINE_END.findall(lenient.partition("\ufffd")[0])) if broken else 0
        raise InputError(
            f"{name}, line {line}: not UTF-8, UTF-16, Big5 or GB18030 text. Name its encoding with --encoding."
        )
    if len(ranked) > 1 and ranked[0][0] - ranked[1][0] < 0.15:
        raise InputError(
            f"{name} could be {ranked[0][1]} or {ranked[1][1]}. Say which with --encoding {ranked[0][1]}."
        )
    return ranked[0][1]


def _likeness(text: str) -> float:
    """How much like real text a decoding is: about 1 or more if it is right, and seldom that if it is wrong."""
    telling = [
        character for character in text[:4000] if not " " <= character <= "~" and character not in "\t\r\n"
    ]
    return sum(map(_commonness, telling)) / len(telling) if telling else 2.0


def _commonness(character: str) -> float:
    if character in _FREQUENT:
        return 2.0
    if "\u4e00" <= character <= "\u9fff":
        # Each standard puts its few thousand everyday characters first.
        everyday = b"\xa4\x40" <= character.encode("big5", "ignore") <= b"\xc6\x7e"
        return 1.0 if everyday or b"\xb0\xa1" <= character.encode("gb2312", "ignore") <= b"\xd7\xf9" else 0.0
    usual = (
        "\xc0" <= character <= "\u036f"
        or "\u2010" <= character <= "\u207f"
        or "\u0e01" <= character <= "\u0e5b"
    )
    return 1.0 if usual or "\u3000" <= character <= "\u301f" or "\uff01" <= character <= "\uff5e" else -1.0


def _decode_as(codec: str, blocks: Iterable[bytes], name: str, line: int) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(codec)()
    first = True
    for block in chain(blocks, [None]):
        state = decoder.getstate()
        try:
            text = decoder.decode(block or b"", block is None)
        except UnicodeError:
            lenient = codecs.getincrementaldecoder(codec)("replace")
            lenient.setstate(state)
            if codec != "utf-16" or state[1] != 2:
                line += len(_LINE_END.findall(lenient.decode(block or b"").partition("\ufffd")[0]))
            raise InputError(
                f"{name}, line {line}: not valid {codec}. Mend the line, or name the encoding with --encoding."
            ) from None
        if first and text:
            text, first = text.removeprefix("\ufeff"), False
        line += text.count("\n") or text.count("\r")
        if text or block == b"":
            yield text
