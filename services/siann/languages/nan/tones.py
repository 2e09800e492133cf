"""Tone sandhi over an utterance, clause by clause."""

from collections.abc import Iterator
from typing import NamedTuple

from siann.languages.nan.sandhi import change_tones
from siann.languages.nan.spoken_words import Word, split_words
from siann.languages.nan.tone_groups import place_words
from siann.v1.token_pb2 import TOKEN_KIND_PUNCTUATION, TOKEN_KIND_SPACE, Token
from siann.v1.utterance_pb2 import Utterance

# The marks that end a clause, by the plain mark that each counts as. Quotation marks and hyphens do not.
CLOSING_MARKS = {
    mark: plain
    for plain, marks in {
        ".": ".。｡．\n\r\u2028\u2029",
        "?": "?？",
        "!": "!！",
        ",": ",，､﹐",
        ";": ";；",
        ":": ":：",
        "、": "、/／|｜",
        "…": "…⋯—―─~～",
        "(": "()（）[]【】〔〕{}",
    }.items()
    for mark in marks
}


class Clause(NamedTuple):
    tokens: list[Token]
    """The spoken ones."""
    closing: str
    """The plain mark that ends it."""


def find_clauses(utterance: Utterance) -> Iterator[Clause]:
    """Cut at punctuation, line ends, and where SSML asks for a break, a sentence or a paragraph."""
    breaks = sorted(
        (
            (asked.start, "." if asked.boundary else ",")
            for asked in utterance.directives
            if asked.boundary or asked.pause
        ),
        reverse=True,
    )
    spoken: list[Token] = []
    for token in utterance.tokens:
        if token.reading:
            while breaks and breaks[-1][0] <= token.start:
                _, closing = breaks.pop()
                if spoken:
                    yield Clause(spoken, closing)
                    spoken = []
            spoken.append(token)
        elif spoken and token.kind in (TOKEN_KIND_PUNCTUATION, TOKEN_KIND_SPACE):
            for mark in token.word:
                if mark in CLOSING_MARKS:
                    yield Clause(spoken, CLOSING_MARKS[mark])
                    spoken = []
                    break
    if spoken:
        yield Clause(spoken, breaks[-1][1] if breaks else ".")


def apply_sandhi(utterance: Utterance) -> None:
    """Set each token's `surface`, and its `syllables` for speech or `explain`."""
    accent = utterance.options.accent or "south"
    detailed = utterance.options.explain or utterance.HasField("audio_options")
    for clause in find_clauses(utterance):
        by_token = [_words(token) for token in clause.tokens]
        places = iter(place_words([word for words in by_token for word in words], clause.closing))
        tone = 0
        for token, words in zip(clause.tokens, by_token, strict=True):
            surface = ""
            if detailed:
                del token.syllables[:]
            for word in words:
                changed = change_tones(word.syllables, word.links, next(places), accent, tone)
                surface += changed.surface
                tone = changed.syllables[-1].surface_tone
                if detailed:
                    for syllable in changed.syllables:
                        token.syllables.add(**syllable._asdict())
            token.surface = surface


def _words(token: Token) -> tuple[Word, ...]:
    bound, written = token.word.endswith("+"), token.decided_by in ("written", "user")
    return split_words(token.reading, token.han, token.tag, token.kind, bound, written)
