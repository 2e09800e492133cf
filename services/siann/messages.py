"""Requests from JSON and results as JSON: one shape for the command line, Python, Kafka and HTTP."""

import base64
from collections.abc import Mapping
from typing import Any

from siann.errors import InputError
from siann.languages import speller
from siann.text import limits
from siann.v1.audio_pb2 import Audio
from siann.v1.markup_pb2 import LexiconEntry
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED, Token, TokenKind
from siann.v1.utterance_pb2 import Utterance

Json = dict[str, Any]

# Each key has the name of its command-line flag. Then come its field and its type.
_OPTIONS = {
    "lang": ("language", str),
    "from": ("source", str),
    "accent": ("accent", str),
    "ssml": ("ssml", bool),
    "explain": ("explain", bool),
    "arbiter": ("arbiter", str),
}
_AUDIO_OPTIONS = {
    "voice": ("voice", str),
    "rate": ("rate", float),
    "pitch": ("pitch", float),
    "sample_rate": ("sample_rate", int),
    "audio_format": ("encoding", str),
}
_TYPE_NAMES = {str: "a string", bool: "true or false", float: "a number", int: "a whole number"}
_KINDS = {number: name.removeprefix("TOKEN_KIND_").lower() for name, number in TokenKind.items()}


def request_from_json(record: object, *, audio: bool = False) -> Utterance:
    """A request from `{"text": …}`. `audio` is the default for its key of that name. Unknown keys are ignored."""
    if not isinstance(record, Mapping) or record.get("text") is None:
        raise InputError('Expected a JSON object with "text", such as {"id": "1", "text": "你好"}.')
    request = Utterance(text=_typed(record, "text", str))
    if record.get("id") is not None:
        request.id = str(record["id"]) if type(record["id"]) is int else _typed(record, "id", str)
    _fill(request.options, record, _OPTIONS)
    if audio if record.get("audio") is None else _typed(record, "audio", bool):
        request.audio_options.SetInParent()
        _fill(request.audio_options, record, _AUDIO_OPTIONS)
    if record.get("lexicon") is not None:
        request.lexicon.extend(lexicon_from_json(record["lexicon"]))
    return request


def lexicon_from_json(lexicon: object) -> list[LexiconEntry]:
    """From `{word: reading}`, or from a list of objects with "word", "reading" and perhaps "han"."""
    if isinstance(lexicon, Mapping):
        lexicon = [{"word": word, "reading": reading} for word, reading in lexicon.items()]
    if not isinstance(lexicon, list | tuple) or not all(isinstance(row, Mapping) for row in lexicon):
        raise InputError('The lexicon must be {"WORD": "READING"} or a list of {"word": …, "reading": …}.')
    limits.check_lexicon_size(len(lexicon))
    return [
        LexiconEntry(**{key: _typed(row, key, str) for key in ("word", "reading", "han") if row.get(key)})
        for row in lexicon
    ]


def result_to_json(result: Utterance) -> Json:
    """A whole result or one part. Audio data, if there is any, is in base64."""
    language = result.options.language or "nan"
    spelling = speller(language)
    record: Json = {"id": result.id} if result.id else {}
    if result.HasField("part"):
        record["part"] = {"index": result.part.index, "last": result.part.last, "offset": result.part.offset}
    tokens = [_token(token, language) for token in result.tokens]
    record |= {
        "text": result.text,
        "lang": language,
        "spelling": spelling.spell(result.tokens, spelling.FORMATS[0], "citation"),
        "reading": " ".join([token["reading"] for token in tokens if token["reading"]]),
        "surface": " ".join([token["surface"] for token in tokens if token["surface"]]),
        "tokens": tokens,
        "skipped": [
            {"text": token.text, "start": token.start, "end": token.end}
            for token in result.tokens
            if token.kind == TOKEN_KIND_SKIPPED
        ],
        "snapshot": result.snapshot_version,
        "degraded": list(result.degraded),
    }
    if result.HasField("audio"):
        record["audio"] = audio_to_json(result.audio)
    return record


def audio_to_json(audio: Audio) -> Json:
    record: Json = {
        "format": audio.encoding,
        "sample_rate": audio.sample_rate,
        "duration": round(audio.duration, 4),
        "words": [
            {"text": word.text, "reading": word.reading, "start": word.start, "end": word.end}
            | {"start_time": round(word.start_time, 4), "end_time": round(word.end_time, 4)}
            for word in audio.words
        ],
        "marks": [{"name": mark.name, "time": round(mark.time, 4)} for mark in audio.marks],
    }
    return record | {"data": base64.b64encode(audio.data).decode()} if audio.data else record


def _token(token: Token, language: str) -> Json:
    spelling = speller(language)
    numbered = "numbered" if "numbered" in spelling.FORMATS else spelling.FORMATS[0]
    record: Json = {
        "text": token.text,
        "start": token.start,
        "end": token.end,
        "kind": _KINDS.get(token.kind, "unspecified"),
        "reading": token.reading and spelling.spell_reading(token.reading, numbered),
        "surface": token.surface and spelling.spell_reading(token.surface, numbered),
        "spelling": token.reading and spelling.spell_reading(token.reading, spelling.FORMATS[0]),
        "han": token.han,
        "confidence": round(token.confidence, 4),
        "decided_by": token.decided_by,
    }
    if token.candidates:
        record["tag"] = token.tag
        record["candidates"] = [
            {
                "reading": each.reading and spelling.spell_reading(each.reading, numbered),
                "han": each.han,
                "probability": round(each.probability, 4),
                "scores": {name: round(each.scores[name], 4) for name in sorted(each.scores)},
            }
            for each in token.candidates
        ]
        record["evidence"] = [
            {"scorer": each.scorer, "feature": each.feature, "weight": round(each.weight, 4)}
            for each in token.evidence
        ]
        record["syllables"] = [
            {"base": each.base, "citation_tone": each.citation_tone, "surface_tone": each.surface_tone}
            | {"neutral": each.neutral, "group_end": each.group_end, "rule": each.rule}
            for each in token.syllables
        ]
    return record


def _fill(message: object, record: Mapping[str, Any], keys: Mapping[str, tuple[str, type]]) -> None:
    for key, (field, kind) in keys.items():
        if record.get(key) is not None:
            value = _typed(record, key, kind)
            try:
                setattr(message, field, value)
            except (ValueError, OverflowError, TypeError):
                raise InputError(f'"{key}" is out of range.') from None


def _typed(record: Mapping[str, Any], key: str, kind: type) -> Any:
    value = record[key]
    if not isinstance(value, (int, float) if kind is float else kind) or isinstance(value, bool) != (
        kind is bool
    ):
        raise InputError(f'"{key}" must be {_TYPE_NAMES[kind]}, not {repr(value)[:40]}.')
    if isinstance(value, str):
        limits.check_unicode(value)
    return value
