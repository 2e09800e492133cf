"""Why each token is read as it is, for people."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence

from siann.languages import speller
from siann.pipeline import SCORERS
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED, Token

_MOST_CANDIDATES = 5
_EVIDENCE_PER_SCORER = 3
_LEFT_OUT = "(left out)"


def explain(tokens: Iterable[Token], language: str, format: str) -> Iterator[str]:
    spelling = speller(language)
    format = spelling.FORMATS[0] if format == "han" else format

    def spell(reading: str) -> str:
        return spelling.spell_reading(reading, format) if reading else _LEFT_OUT

    for token in tokens:
        if token.kind == TOKEN_KIND_SKIPPED:
            yield f"  {token.text}  skipped"
        elif token.candidates:
            yield f"  {token.text}  {spell(token.reading)}  confidence {token.confidence:.2f}, by {token.decided_by}"
            yield from (f"      {line}" for line in _details(token, spell))


def _details(token: Token, spell: Callable[[str], str]) -> Iterator[str]:
    if len(token.candidates) > 1:
        candidates = sorted(token.candidates, key=lambda each: -each.probability)[:_MOST_CANDIDATES]
        voices = [name for name in ("prior", *SCORERS) if name in candidates[0].scores]
        rows = [
            [f"{spell(each.reading)} {each.han}", f"{each.probability:.3f}"]
            + [f"{each.scores[name]:.3f}" for name in voices]
            for each in candidates
        ]
        yield from _table([["candidate", "arbiter", *voices], *rows])
    for scorer in SCORERS:
        clues = sorted(
            (each for each in token.evidence if each.scorer == scorer), key=lambda each: -each.weight
        )
        if clues:
            strongest = ", ".join(
                f"{each.feature} ({each.weight:+.2f})" for each in clues[:_EVIDENCE_PER_SCORER]
            )
            yield f"{scorer} evidence: {strongest}"
    if token.syllables:
        yield "tones: " + ", ".join(
            f"{each.base} {each.citation_tone}→{each.surface_tone} {each.rule}".strip()
            for each in token.syllables
        )


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for first, *figures in rows:
        cells = [figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True)]
        yield "  ".join([first + " " * (widths[0] - _width(first)), *cells])


def _width(text: str) -> int:
    """In terminal columns."""
    return sum(
        0
        if unicodedata.category(character) == "Mn"
        else 1 + (unicodedata.east_asian_width(character) in "WF")
        for character in text
    )
