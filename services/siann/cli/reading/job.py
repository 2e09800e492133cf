"""The options of both commands, and the run of a text through this process or a server."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import click

from siann import options
from siann.cli.reading.source import read_pieces
from siann.errors import InputError
from siann.text import limits
from siann.v1.audio_pb2 import AudioOptions
from siann.v1.markup_pb2 import LexiconEntry
from siann.v1.utterance_pb2 import Options, Utterance

Command = TypeVar("Command", bound=Callable[..., None])

FORMATS = ("tailo", "numbered", "poj", "ipa", "han", "pinyin", "zhuyin", "words", "json")
FILE = click.Path(path_type=Path, readable=False, allow_dash=True)


def _choice(*names: str, among: tuple[str, ...], help: str) -> Callable[[Command], Command]:
    return click.option(*names, type=click.Choice(among, case_sensitive=False), default=among[0], help=help)


def job_options(command: Command) -> Command:
    """Add an option for each field of `Job`."""
    for option in reversed(
        [
            click.argument("text", nargs=-1),
            click.option("-f", "--file", type=FILE, help="Read this file; - is standard input."),
            click.option("--encoding", metavar="NAME", help="The file's encoding, if it cannot be detected."),
            click.option(
                "--format",
                type=click.Choice(FORMATS, case_sensitive=False),
                help="How to print readings.  [default: tailo, or the language's own]",
            ),
            _choice("--tones", among=options.TONES, help="Print tones before or after sandhi."),
            _choice("--accent", among=options.ACCENTS, help="The Taiwanese accent."),
            _choice("--lang", among=options.LANGUAGES, help="Read in Taiwanese, Mandarin or Thai."),
            _choice("--from", "source", among=options.SOURCES, help="The language of the input."),
            click.option("--ssml", is_flag=True, help="The text is SSML."),
            click.option(
                "--lexicon", type=FILE, help="A table of words and readings that win over the model."
            ),
            click.option("--explain", is_flag=True, help="Show why each reading and tone was chosen."),
            _choice("--arbiter", among=options.ARBITERS, help="How the scorers' opinions are combined."),
            click.option("--snapshot", type=FILE, help="Use this model in place of the shipped one."),
            click.option("--server", metavar="HOST:PORT", help="Let this gateway do the work."),
        ]
    ):
        command = option(command)
    return command


@dataclass(frozen=True)
class Job:
    text: tuple[str, ...]
    file: Path | None
    encoding: str | None
    format: str | None
    tones: str
    accent: str
    lang: str
    source: str
    ssml: bool
    lexicon: Path | None
    explain: bool
    arbiter: str
    snapshot: Path | None
    server: str | None

    def __post_init__(self) -> None:
        if bool(self.text) == bool(self.file):
            raise InputError("Give either the text or --file FILE. For standard input, use --file -.")
        if self.server and self.snapshot:
            raise InputError("A server uses its own snapshot. Leave out --snapshot or --server.")

    def run(self, audio: AudioOptions | None = None, *, progress: bool) -> Iterator[Utterance]:
        """The finished parts, in order. With `audio`, each has PCM timed from its own start."""
        from siann.api import TOGETHER, open_shelf, run_parts
        from siann.text.parts import split_stream

        request = self._request(audio)
        pieces = read_pieces(self.file, self.encoding, progress=progress) if self.file else [self._argument()]
        parts = split_stream(request, pieces)
        if not self.server:
            sandhi = self.tones == "surface" or self.format == "json" or self.explain
            stored = self.file is None or (str(self.file) != "-" and self.file.is_file())
            together = TOGETHER if stored and audio is None else 1
            yield from run_parts(
                parts, open_shelf(self.snapshot, self.lang), sandhi=sandhi, together=together
            )
            return
        from siann.client import Client

        with Client.from_environment(self.server) as client:
            yield from map(client.analyze if audio is None else client.synthesize, parts)

    def _argument(self) -> str:
        from siann.text.parts import check_not_empty

        text = " ".join(self.text)
        check_not_empty(text)
        limits.check_unicode(text)
        return text

    def _request(self, audio: AudioOptions | None) -> Utterance:
        chosen = Options(
            language=self.lang,
            source=self.source,
            accent=self.accent,
            ssml=self.ssml,
            explain=self.explain,
            arbiter=self.arbiter,
        )
        options.settle(chosen)
        return Utterance(options=chosen, audio_options=audio, lexicon=self._entries())

    def _entries(self) -> list[LexiconEntry]:
        if self.lexicon is None:
            return []
        from siann.languages.lexicon_file import read_lexicon

        # --encoding may be meant for the text alone, so a lexicon that is sound without it is taken so.
        try:
            return read_lexicon(self.lexicon, self.lang)
        except InputError:
            if not self.encoding:
                raise
        return read_lexicon(self.lexicon, self.lang, encoding=self.encoding)
