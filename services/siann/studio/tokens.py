"""Tokens and readings as the page shows them."""

from typing import Any

from siann.errors import InputError
from siann.labels.rules import UNSPOKEN
from siann.languages import speller
from siann.v1.token_pb2 import Token, TokenKind
from siann.web.bodies import invalid

LANGUAGE = "nan"
DOUBT = 0.7
"""A word with a choice of readings is doubtful below this confidence."""


def is_doubtful(token: Token, threshold: float = DOUBT) -> bool:
    return token.kind == TokenKind.TOKEN_KIND_WORD and token.confidence < threshold


def parse_reading(written: str) -> str:
    """Tâi-lô or POJ, or "-" for a word that is left out."""
    try:
        return UNSPOKEN if written.strip() == UNSPOKEN else speller(LANGUAGE).parse_reading(written)
    except InputError as error:
        raise invalid("reading", str(error), "bad_reading") from None


def tailo(reading: str) -> str:
    return "" if reading in ("", UNSPOKEN) else speller(LANGUAGE).spell_reading(reading, "tailo")


def token_to_json(token: Token) -> dict[str, Any]:
    return {
        **{name: getattr(token, name) for name in ("text", "start", "end", "word", "han", "decided_by")},
        "kind": TokenKind.Name(token.kind).removeprefix("TOKEN_KIND_").lower(),
        "reading": token.reading or UNSPOKEN,
        "tailo": tailo(token.reading),
        "surface": tailo(token.surface),
        "doubtful": is_doubtful(token),
        "candidates": [
            {"reading": each.reading or UNSPOKEN, "tailo": tailo(each.reading), "han": each.han}
            | {"probability": each.probability, "scores": dict(each.scores)}
            for each in sorted(token.candidates, key=lambda each: -each.probability)
        ],
        "evidence": [
            {"scorer": each.scorer, "feature": each.feature, "weight": each.weight} for each in token.evidence
        ],
    }
