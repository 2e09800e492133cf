"""The Python interface: the whole pipeline in this process."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import TypedDict, Unpack

from siann.errors import InputError
from siann.hosts import process
from siann.languages.user_lexicon import check_entry
from siann.messages import request_from_json
from siann.options import settle
from siann.pipeline import CITATION_STAGES, READING_STAGES, STAGES
from siann.results import Reading, Speech
from siann.snapshots.shelf import FixedShelf, Shelf
from siann.snapshots.snapshot import Snapshot, load_snapshot
from siann.text import parts
from siann.v1.utterance_pb2 import Utterance

TOGETHER = 4
"""Parts of a reading in one batch. With more, the scorers' arrays outgrow the processor's cache."""


class ReadOptions(TypedDict, total=False):
    lang: str
    """One of "nan" (Taiwanese, the default), "cmn" (Mandarin) or "tha" (Thai)."""
    source: str
    """The language of the input when `lang` is "nan": "mandarin" (the default) or "taiwanese"."""
    accent: str
    """One of "south" (the default) or "north"."""
    ssml: bool
    """The text is SSML."""
    lexicon: Mapping[str, str] | str | PathLike[str] | None
    """Readings that win over the model: {word: reading}, or the path of a table."""
    explain: bool
    """Fill in each token's candidates, evidence and syllables."""
    arbiter: str
    """One of "learned" (the default), or "confidence" to follow the more confident of WU and WLDB."""
    snapshot: str | PathLike[str] | None
    """The path of a model to use in place of the shipped one."""


class SayOptions(ReadOptions, total=False):
    voice: str | PathLike[str]
    """A voice's name or path."""
    rate: float
    """A multiple of the usual speed."""
    pitch: float
    """Semitones up or down."""
    sample_rate: int


def read(text: str, **options: Unpack[ReadOptions]) -> Reading:
    """The readings of a text, with their tones before and after sandhi.

    >>> print(read("台灣"))
    tâi-uân
    """
    request, shelf = _prepare(text, options, ReadOptions)
    results = list(run_parts(parts.split(request), shelf, sandhi=False, together=TOGETHER))

    def finish() -> Utterance:
        process.run(results, shelf, stages=READING_STAGES[len(CITATION_STAGES) :])
        return parts.join(results)

    return Reading(*results, finish=finish)


def say(text: str, **options: Unpack[SayOptions]) -> Speech:
    """The speech of a text, with its readings and word times: `say("你好").save("hello.wav")`."""
    request, shelf = _prepare(text, options, SayOptions)
    results = list(run_parts(parts.split(request), shelf))
    parts.check_spoken(results)
    return Speech(parts.join(results))


def stream(text: str | Iterable[str], **options: Unpack[SayOptions]) -> Iterator[Speech]:
    """Speech clause by clause, for a text of any length or for pieces of text as they arrive.

    Offsets and times count from the start of the whole.
    """
    request, shelf = _prepare("", options, SayOptions)
    pieces = [text] if isinstance(text, str) else (each for piece in text for each in (piece, ""))
    return map(Speech, on_one_clock(run_parts(parts.split_stream(request, pieces), shelf)))


def run_parts(
    pending: Iterable[Utterance], shelf: Shelf, *, sandhi: bool = True, together: int = 1
) -> Iterator[Utterance]:
    """Taking several parts `together` is quicker, but the first of them then waits for the last to arrive."""
    stages, pending = READING_STAGES if sandhi else CITATION_STAGES, iter(pending)
    while batch := list(islice(pending, together)):
        process.run(batch, shelf, stages=STAGES if batch[0].HasField("audio_options") else stages)
        yield from batch


def on_one_clock(results: Iterable[Utterance]) -> Iterator[Utterance]:
    """Count each part's times from the start of the first. An empty part is left out."""
    from siann.audio.timeline import shift

    elapsed = 0.0
    for result in results:
        shift(result.audio, elapsed)
        elapsed += result.audio.duration
        if result.text:
            yield result


def open_shelf(snapshot: Path | None, language: str) -> Shelf:
    if snapshot is None:
        return FixedShelf()
    status = snapshot.stat() if snapshot.exists() else None
    loaded = _load(snapshot.absolute(), status and (status.st_mtime_ns, status.st_size, status.st_ino))
    if loaded.language != language:
        raise InputError(
            f"{snapshot} is a snapshot for {loaded.language}, not {language}. Choose that language."
        )
    return FixedShelf([loaded])


@lru_cache(maxsize=4)
def _load(path: Path, _identity: object) -> Snapshot:
    return load_snapshot(path)


def _prepare(text: str, given: Mapping[str, object], kind: type[ReadOptions]) -> tuple[Utterance, Shelf]:
    if unknown := given.keys() - kind.__annotations__:
        raise TypeError(
            f"Unknown option {min(unknown)!r}. Choose from {', '.join(sorted(kind.__annotations__))}."
        )
    if not isinstance(text, str):
        raise TypeError(f"The text must be a str, not {type(text).__name__}.")
    record = {**given, "text": text, "from": given.get("source")}
    lexicon, snapshot, voice = (given.get(name) for name in ("lexicon", "snapshot", "voice"))
    if isinstance(lexicon, str | PathLike):
        del record["lexicon"]
    if isinstance(voice, str | PathLike):
        from siann.voices.catalog import admit_voice

        record["voice"] = admit_voice(voice if isinstance(voice, str) else Path(voice))
    request = request_from_json(record, audio=kind is SayOptions)
    settle(request.options)
    language = request.options.language
    for entry in request.lexicon:
        check_entry(entry, language)
    if isinstance(lexicon, str | PathLike):
        from siann.languages.lexicon_file import read_lexicon

        request.lexicon.extend(read_lexicon(Path(lexicon), language))
    if kind is SayOptions:
        from siann.audio.options import settle_audio

        settle_audio(request.audio_options)
    return request, open_shelf(Path(snapshot) if isinstance(snapshot, str | PathLike) else None, language)
