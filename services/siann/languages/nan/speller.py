"""Taiwanese readings as people write them: Tâi-lô, POJ, IPA and Han characters."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from siann.errors import InputError
from siann.languages.nan.romanisation import parse_syllable, to_ipa, to_poj, to_tailo
from siann.text.caching import cache_short
from siann.v1.token_pb2 import (
    TOKEN_KIND_MARKUP,
    TOKEN_KIND_PUNCTUATION,
    TOKEN_KIND_SKIPPED,
    TOKEN_KIND_SPACE,
    TOKEN_KIND_WORD,
    Token,
)

FORMATS = ("tailo", "numbered", "poj", "ipa", "han")

_SYLLABLE = re.compile(r"[a-z]+\d")
_LINKED_SYLLABLE = re.compile(r"([- ]*)([a-z]+\d)")
_WRITTEN_SYLLABLE = re.compile(r"([-\s]*)([^-\s\d]+\d*|\d+)")
_PLAIN_SIGNS = str.maketrans(dict.fromkeys("‐‑‒–−", "-") | {"—": "--", "ⁿ": "nn", "ᴺ": "nn"})

# Western punctuation, with the spaces that it takes.
_WESTERN = str.maketrans(
    {mark: mark + " " for mark in ",.;:!?)]}”"}
    | {mark: " " + mark for mark in "([{“‘"}
    | {
        "，": ", ",
        "、": ", ",
        "。": ". ",
        "；": "; ",
        "：": ": ",
        "！": "! ",
        "？": "? ",
        "…": "… ",
        "⋯": "… ",
    }
    | dict.fromkeys("「《〈﹁〝", " “")
    | dict.fromkeys("」》〉﹂〞", "” ")
    | {"『": " ‘", "』": "’ ", "（": " (", "）": ") "}
    | dict.fromkeys("【〔〖［", " [")
    | dict.fromkeys("】〕〗］", "] ")
    | dict.fromkeys("—─―", " — ")
    | dict.fromkeys("·‧・•", " ")
    | {"／": "/", "～": "~"}
)
_EXTRA_SPACE = re.compile(r" +(?=[ ,.;:!?)\]}”’…]|\"(?: |$))|(?<=[(\[{“‘]) +|(?<=—) +—|(?<=…) *…")


def parse_reading(written: str) -> str:
    """Tâi-lô or POJ, with marks or digits, in the form of `Token.reading`."""
    parts: list[str] = []
    for link, spelling in _WRITTEN_SYLLABLE.findall(
        unicodedata.normalize("NFKC", written.translate(_PLAIN_SIGNS))
    ):
        syllable = parse_syllable(spelling)
        if syllable is None:
            raise InputError(
                f"{spelling[:20]!r} is not a Taiwanese syllable. Write Tâi-lô or POJ, as in tâi-uân or tai5-uan5."
            )
        parts += ["--" if "--" in link else "" if not parts else " " if link.isspace() else "-", syllable]
    if not parts:
        raise InputError("The reading is empty. Write Tâi-lô or POJ, as in tâi-uân or tai5-uan5.")
    return "".join(parts)


def split_reading(reading: str) -> Iterator[tuple[str, str, bool]]:
    """Each numbered syllable with the link before it and whether it is neutral, as all are from "--" on."""
    neutral = False
    for link, syllable in _LINKED_SYLLABLE.findall(reading):
        neutral = "--" in link or (neutral and link == "-")
        yield link, syllable, neutral


@cache_short(1 << 14)
def spell_reading(reading: str, format: str) -> str:
    """One `Token.reading` or `Token.surface` in a romanised format."""
    match format:
        case "tailo":
            return _SYLLABLE.sub(lambda found: to_tailo(found[0]), reading)
        case "poj":
            return _SYLLABLE.sub(lambda found: to_poj(found[0]), reading)
        case "numbered":
            return " ".join(_SYLLABLE.findall(reading))
        case "ipa":
            return " ".join(
                to_ipa(syllable, neutral=neutral) for _, syllable, neutral in split_reading(reading)
            )
    raise InputError(f"Unknown format {format!r}. Choose from {', '.join(FORMATS)}.")


def spell(tokens: Sequence[Token], format: str, tones: str) -> str:
    """One line of output."""
    if format == "han":
        return " ".join("".join(map(_han, tokens)).split())
    readings = (
        [token.surface for token in tokens] if tones == "surface" else [token.reading for token in tokens]
    )
    if format in ("tailo", "poj"):
        return _running_text(tokens, readings, format)
    if format == "numbered":
        return " ".join(" ".join(readings).replace("-", " ").split())
    return " ".join([spell_reading(reading, format) for reading in readings if reading])


def _han(token: Token) -> str:
    if token.kind in (TOKEN_KIND_MARKUP, TOKEN_KIND_SKIPPED):
        return ""
    left_out = token.kind == TOKEN_KIND_WORD and not token.reading
    return "" if left_out else token.han or token.text


def _running_text(tokens: Sequence[Token], readings: Sequence[str], format: str) -> str:
    pieces: list[str] = []
    link = ""  # what joins the next word to the one before
    bound = False
    for token, reading in zip(tokens, readings, strict=True):
        if reading:
            spelled = spell_reading(reading, format)
            if token.decided_by == "written":
                spelled = _match_case(spelled, token.text)
            follows_bound, bound = bound, token.word.endswith("+")
            if follows_bound and bound and link == "-+":
                link = "-"
            pieces += ["" if reading[0] == "-" else link[:1] if bound or link != "-+" else " ", spelled]
            link = "-+" if bound else " "
        elif token.kind == TOKEN_KIND_PUNCTUATION:
            pieces.append(token.text.translate(_WESTERN))
            link = ""
        elif token.kind == TOKEN_KIND_SPACE:
            pieces.append("" if link else " ")
            link = link and " "
    return _EXTRA_SPACE.sub("", "".join(pieces)).strip()


def _match_case(spelled: str, written: str) -> str:
    """Give each syllable the capitals that it was written with."""
    if written.islower():
        return spelled
    models = iter(re.findall(r"[^-\s]+", written))

    def recase(found: re.Match[str]) -> str:
        model = next(models, "")
        if model.replace("ⁿ", "").isupper() and sum(map(str.isalpha, written)) > 1:
            return found[0].upper()
        return found[0].capitalize() if model[:1].isupper() else found[0]

    return re.sub(r"[^-\s]+", recase, spelled)
