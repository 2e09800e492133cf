"""Word and mark times as SRT or WebVTT."""

import html
from collections.abc import Iterable, Iterator
from pathlib import Path

from siann.errors import InputError
from siann.v1.audio_pb2 import MarkTime, WordTime

SUBTITLE_FORMATS = ("srt", "vtt")
_LONGEST_CUE = 18  # characters: one line of Chinese subtitles
_CUE_BREAK = 0.1  # seconds of silence


def subtitle_format_for(path: Path) -> str:
    suffix = path.suffix.lower().removeprefix(".")
    if suffix not in SUBTITLE_FORMATS:
        raise InputError(f"Cannot tell the subtitle format of {path}. End its name in .srt or .vtt.")
    return suffix


def subtitles(
    words: Iterable[WordTime], *, format: str, marks: Iterable[MarkTime] = (), by_word: bool = False
) -> str:
    """One cue for each phrase, or for each word.

    WebVTT also stamps each word inside its cue, and gives each mark as a `NOTE mark TIME NAME` comment.
    """
    cues = [[word] for word in words] if by_word else list(_phrases(words))
    if format == "srt":
        blocks = [f"{n}\n{_span(cue, ',')}\n{_line(cue, stamped=False)}" for n, cue in enumerate(cues, 1)]
    else:
        notes = [f"NOTE mark {_clock(mark.time, '.')} {html.escape(_flat(mark.name))}" for mark in marks]
        blocks = ["WEBVTT", *notes, *(f"{_span(cue, '.')}\n{_line(cue, stamped=True)}" for cue in cues)]
    return "".join(f"{block}\n\n" for block in blocks)


def _phrases(words: Iterable[WordTime]) -> Iterator[list[WordTime]]:
    cue: list[WordTime] = []
    for word in words:
        if cue and (word.start_time - cue[-1].end_time >= _CUE_BREAK or _width([*cue, word]) > _LONGEST_CUE):
            yield cue
            cue = []
        cue.append(word)
    if cue:
        yield cue


def _width(cue: list[WordTime]) -> float:
    return sum(1 if character >= "\u2e80" else 0.5 for word in cue for character in word.text)


def _line(cue: list[WordTime], *, stamped: bool) -> str:
    pieces = []
    for index, word in enumerate(cue):
        if index and word.start > cue[index - 1].end:
            pieces.append(" ")
        if index and stamped and cue[0].start_time < word.start_time < cue[-1].end_time:
            pieces.append(f"<{_clock(word.start_time, '.')}>")
        pieces.append(html.escape(_flat(word.text), quote=False) if stamped else _flat(word.text))
    return "".join(pieces)


def _flat(text: str) -> str:
    return " ".join(text.split())


def _span(cue: list[WordTime], point: str) -> str:
    return f"{_clock(cue[0].start_time, point)} --> {_clock(cue[-1].end_time, point)}"


def _clock(seconds: float, point: str) -> str:
    whole, milliseconds = divmod(round(seconds * 1000), 1000)
    return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}{point}{milliseconds:03}"
