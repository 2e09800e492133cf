"""From text to the cases in it: an article that is loaded, or the doubtful words of the Kafka feed."""

import asyncio
import hashlib
from collections.abc import Iterable

from siann.errors import InputError
from siann.labels.rules import UNSPOKEN
from siann.studio import cases
from siann.studio.cases import Case
from siann.studio.database import Database
from siann.studio.excerpts import Excerpts
from siann.studio.tokens import LANGUAGE, is_doubtful
from siann.text.decoding import decode
from siann.text.parts import CONTEXT
from siann.v1.token_pb2 import TOKEN_KIND_MARKUP, TOKEN_KIND_WORD, Token
from siann.v1.utterance_pb2 import Options, Part, Utterance
from siann.web.reader import Reader

ARTICLE_LENGTH = 200_000

_PIECE = 4_000  # With every candidate and its evidence, this much makes a reply of about a megabyte.


async def load_article(database: Database, reader: Reader, name: str, data: bytes) -> None:
    text = "".join(decode([data], name="The file")).replace("\r\n", "\n").replace("\r", "\n")
    if len(text) > ARTICLE_LENGTH:
        raise InputError(f"An article may have up to {ARTICLE_LENGTH:,} characters. Split the file.")
    found = await _find_cases(reader, text)
    if not found:
        raise InputError("The file has no Chinese word to label.")
    id = hashlib.sha256(text.encode()).hexdigest()[:16]
    await database.run(cases.add_article, id, name, len(text), found)


async def take_from_feed(database: Database, reader: Reader, result: Utterance, threshold: float) -> None:
    """Queue the words of a result that are below `threshold`. Nothing is kept of one that has no such word."""
    options = result.options
    if (options.language or LANGUAGE, options.source or "mandarin") != (LANGUAGE, "mandarin"):
        return
    if any(is_doubtful(token, threshold) for token in result.tokens):
        text = "".join(token.text for token in result.tokens if token.kind != TOKEN_KIND_MARKUP)
        found = [case for case in await _find_cases(reader, text) if case.confidence < threshold]
        await database.run(cases.add_from_feed, found)


async def _find_cases(reader: Reader, text: str) -> list[Case]:
    excerpts = Excerpts(text)
    found: list[Case] = []
    for start, end in excerpts.pieces(_PIECE):
        before, after = text[max(start - CONTEXT, 0) : start], text[end : end + CONTEXT]
        part = Part(offset=start, before=before, after=after)
        piece = Utterance(text=text[start:end], options=Options(explain=True), part=part)
        found += await asyncio.to_thread(_as_cases, (await reader.analyze(piece)).tokens, excerpts)
    return found


def _as_cases(tokens: Iterable[Token], excerpts: Excerpts) -> list[Case]:
    return [
        Case(
            excerpts.around(token.start, token.end),
            token.word,
            token.reading or UNSPOKEN,
            token.confidence,
            [(each.reading or UNSPOKEN, each.han) for each in token.candidates],
        )
        for token in tokens
        if token.kind == TOKEN_KIND_WORD
    ]
