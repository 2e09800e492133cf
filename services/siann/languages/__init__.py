"""Language plug-ins. The segmenter and prosody stages call them; classifiers know nothing of languages."""

from collections.abc import Sequence
from importlib import import_module
from typing import Protocol, cast

from siann.lattice.entry import Entry
from siann.snapshots.snapshot import Snapshot
from siann.v1.token_pb2 import Token
from siann.v1.utterance_pb2 import Options, Utterance


class Reader(Protocol):
    """The module `siann.languages.CODE.reader`: from text to words and candidates."""

    def fold(self, text: str, options: Options) -> str:
        """Bring scripts and variant characters to the lexicon's form, keeping the length."""

    def segment(self, text: str, snapshot: Snapshot, options: Options) -> list[Entry]:
        """Cut normalised, folded text into entries whose sizes add up to its length."""

    def say_as(self, text: str, interpret_as: str, format: str) -> Entry:
        """Read all of `text` as SSML's <say-as> asks, or raise `InputError`."""


class Speller(Protocol):
    """The module `siann.languages.CODE.speller`: readings as people write them."""

    FORMATS: tuple[str, ...]
    """The output formats other than JSON, the default first."""

    def parse_reading(self, written: str) -> str:
        """Any accepted spelling in the form of `Token.reading`. Raises `InputError` naming a bad syllable."""

    def spell_reading(self, reading: str, format: str) -> str:
        """One `Token.reading` or `Token.surface` in a romanised format."""

    def spell(self, tokens: Sequence[Token], format: str, tones: str) -> str:
        """One line of output."""


class Tones(Protocol):
    """The module `siann.languages.CODE.tones`."""

    def apply_sandhi(self, utterance: Utterance) -> None:
        """Set each token's `surface`, and its `syllables` for speech or `explain`."""


def reader(language: str) -> Reader:
    return cast(Reader, import_module(f"{__name__}.{language}.reader"))


def speller(language: str) -> Speller:
    return cast(Speller, import_module(f"{__name__}.{language}.speller"))


def tones(language: str) -> Tones:
    return cast(Tones, import_module(f"{__name__}.{language}.tones"))
