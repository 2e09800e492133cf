"""What `siann.read` and `siann.say` return."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from os import PathLike
from pathlib import Path

from siann.errors import InputError
from siann.languages import speller
from siann.messages import Json, result_to_json
from siann.options import TONES
from siann.v1.audio_pb2 import MarkTime, WordTime
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED, TOKEN_KIND_SPACE, Token
from siann.v1.utterance_pb2 import Utterance

_LINE_END = re.compile(r"[\r\n]")


class Reading:
    """How a text is read. `str()` of it is the default format: for Taiwanese, Tâi-lô with tone marks."""

    def __init__(self, *parts: Utterance, finish: Callable[[], Utterance] | None = None) -> None:
        """One result, or parts with no sandhi yet and what makes a result of them when more is asked for."""
        self._parts, self._finish = parts, finish

    @cached_property
    def utterance(self) -> Utterance:
        """The protobuf message that the pipeline filled in."""
        return self._finish() if self._finish else self._parts[0]

    @property
    def tokens(self) -> Sequence[Token]:
        """In order. Together they cover every character of the text."""
        return self.utterance.tokens

    @property
    def skipped(self) -> list[Token]:
        """The tokens that cannot be spoken, such as emoji."""
        return [token for token in self.tokens if token.kind == TOKEN_KIND_SKIPPED]

    def spell(self, format: str | None = None, *, tones: str = "citation") -> str:
        """One line for each line of the text, as `siann read --format` and `--tones` give it."""
        language = self._parts[0].options.language
        format = settle_format(format, language)
        if tones not in TONES:
            raise InputError(f"Unknown tones {tones!r}. Choose from {', '.join(TONES)}.")
        parts = self._parts if tones == "citation" else [self.utterance]
        spell, lines = speller(language).spell, _lines(chain.from_iterable(part.tokens for part in parts))
        return "\n".join([spell(line, format, tones) for line in lines])

    def to_json(self) -> Json:
        """An object of the shape that `siann read --format json` prints."""
        return result_to_json(self.utterance)

    def __reduce__(self) -> tuple[type["Reading"], tuple[Utterance]]:
        return type(self), (self.utterance,)

    def __str__(self) -> str:
        return self.spell()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.spell()!r}>"


class Speech(Reading):
    """A reading with its audio. `bytes()` of it is a WAV file."""

    @property
    def pcm(self) -> bytes:
        """Signed 16-bit little-endian mono samples."""
        return self.utterance.audio.data

    @property
    def sample_rate(self) -> int:
        return self.utterance.audio.sample_rate

    @property
    def duration(self) -> float:
        """Seconds."""
        return self.utterance.audio.duration

    @property
    def words(self) -> Sequence[WordTime]:
        """When each word is spoken."""
        return self.utterance.audio.words

    @property
    def marks(self) -> Sequence[MarkTime]:
        """When each SSML <mark> is reached."""
        return self.utterance.audio.marks

    def encode(self, audio_format: str = "wav") -> bytes:
        """A whole file: wav, pcm, flac, opus, mp3, mulaw or alaw."""
        from siann.audio.encoder import encode
        from siann.audio.options import settle_audio
        from siann.v1.audio_pb2 import AudioOptions

        options = AudioOptions(encoding=audio_format, sample_rate=self.sample_rate)
        settle_audio(options)
        return encode(self.utterance.audio, options.encoding).data

    def save(self, path: str | PathLike[str]) -> None:
        """Write the audio in the format that the suffix names. The file appears whole or not at all."""
        from siann.audio.options import encoding_for
        from siann.storage.atomic import write_atomically

        data = self.encode(encoding_for(Path(path)))
        with write_atomically(Path(path)) as file:
            file.write(data)

    def __bytes__(self) -> bytes:
        return self.encode()


def settle_format(format: str | None, language: str) -> str:
    formats = speller(language).FORMATS
    if format and format not in formats:
        raise InputError(f"There is no format {format!r} for {language}. Choose from {', '.join(formats)}.")
    return format or formats[0]


def ends_line(token: Token) -> bool:
    return token.kind == TOKEN_KIND_SPACE and _LINE_END.match(token.text) is not None


def _lines(tokens: Iterable[Token]) -> Iterator[list[Token]]:
    line: list[Token] = []
    for token in tokens:
        if token.kind == TOKEN_KIND_SPACE and ends_line(token):
            yield line
            line = []
        else:
            line.append(token)
    if line:
        yield line
