"""Tone sandhi over an utterance, clause by clause."""

from collections.abc import Iterator
from typing import NamedTuple

from siann.languages.nan.sandhi import change_tones
from siann.languages.nan.spoken_words import Word, split_words
from siann.languages.nan.tone_groups import place_words
from siann.lattice.entry import BOUND
from siann.v1.token_pb2 import Token
from siann.v1.utterance_pb2 import Utterance

# The marks that end a clause, as in `Token.word`, by the plain mark that each counts as.
CLOSING_MARKS = {
    "。": ".", "\n": ".", "\n\n": ".", "？": "?", "！": "!", "，": ",", "；": ";", "：": ":",
    **dict.fromkeys("、/|", "、"), **dict.fromkeys("…—～", "…"), **dict.fromkeys("（）[]【】〔〕{}", "("),
}  # fmt: skip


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
        elif spoken and (closing := CLOSING_MARKS.get(token.word, "")):
            yield Clause(spoken, closing)
            spoken = []
    if spoken:
        yield Clause(spoken, breaks[-1][1] if breaks else "," if utterance.part.after.strip() else ".")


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
                place = next(places)
                heard = tone if word.links[0] == "--" or place.neutral_from == 0 else 0
                changed = change_tones(word.syllables, word.links, place, accent, heard)
                surface += changed.surface
                tone = changed.syllables[-1].surface_tone
                if detailed:
                    for syllable in changed.syllables:
                        token.syllables.add(**syllable._asdict())
            token.surface = surface


def _words(token: Token) -> tuple[Word, ...]:
    bound, written = token.word.endswith(BOUND), token.decided_by in ("written", "user")
    return split_words(token.reading, token.han, token.tag, token.kind, bound, written)
