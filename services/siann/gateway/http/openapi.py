"""The OpenAPI description. Its choices and limits come from the code that enforces them."""

from collections.abc import Iterable
from importlib.metadata import version
from typing import Any

from siann import options
from siann.audio.options import ENCODINGS
from siann.gateway.http import read, speech
from siann.text.limits import TEXT_LENGTH
from siann.web.bodies import BODY_BYTES

Schema = dict[str, Any]


def _typed(kind: str, description: str = "", **rest: Any) -> Schema:
    return {"type": kind} | ({"description": description} if description else {}) | rest


def _choice(choices: tuple[str, ...], description: str) -> Schema:
    return _typed("string", description, enum=list(choices), default=choices[0])


def _object(required: Schema, optional: Schema | None = None) -> Schema:
    return _typed("object", properties=required | (optional or {}), required=list(required))


def _list(items: Schema, description: str = "") -> Schema:
    return _typed("array", description, items=items)


def _named(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _json(schema: Schema) -> Schema:
    return {"application/json": {"schema": schema}}


_STRING, _NUMBER, _WHOLE, _FLAG = map(_typed, ("string", "number", "integer", "boolean"))
_TEXT = _typed("string", "What to read.", minLength=1, maxLength=TEXT_LENGTH, examples=["我們明天要去台北。"])
_RATE = _typed("number", "A multiple of the usual speed.", minimum=0.25, maximum=4, default=1)
_SPAN = {"text": _STRING, "start": _typed("integer", "In code points of the request's text."), "end": _WHOLE}

_PARAMETERS = {
    "model": _typed("string", f"Any of {', '.join(speech.MODELS)}. All are the same model."),
    "input": _TEXT,
    "voice": {
        "description": "A name from /v1/voices. For speech, OpenAI's names stand for the default voice.",
        "oneOf": [_STRING, _object({"id": _STRING})],
    },
    "response_format": _choice(speech.FORMATS, "pcm is signed 16-bit little-endian mono, with no header."),
    "speed": _RATE,
    "stream_format": _choice(speech.STREAM_FORMATS, "The audio itself, or server-sent events that hold it."),
    "instructions": _typed("string", "Not supported: refused unless it is empty.", maxLength=0),
    "text": _TEXT,
    "id": _typed("string", "Returned in the reply, and written in logs."),
    "lang": _choice(options.LANGUAGES, "Taiwanese, Mandarin or Thai."),
    "from": _choice(options.SOURCES, "The language of the text, when it is read as Taiwanese."),
    "accent": _choice(options.ACCENTS, "The accent of Taiwanese."),
    "ssml": _typed("boolean", "The text is SSML."),
    "explain": _typed("boolean", "Add each token's candidates, evidence and syllables."),
    "arbiter": _choice(options.ARBITERS, "How the scorers' opinions are combined."),
    "lexicon": {
        "description": "Your own readings, which win over the model.",
        "oneOf": [
            _typed("object", additionalProperties=_STRING),
            _list(_object({"word": _STRING, "reading": _STRING}, {"han": _STRING})),
        ],
    },
    "format": _typed("string", "The format of `spelling`. For Taiwanese: tailo, numbered, poj, ipa or han."),
    "tones": _choice(options.TONES, "The tones of `spelling`: before or after tone sandhi."),
    "audio": _typed("boolean", "Add speech, with the time of each word."),
    "rate": _RATE,
    "pitch": _typed("number", "Semitones up or down.", minimum=-20, maximum=20, default=0),
    "sample_rate": _typed("integer", "24000, or 8000 for mulaw and alaw.", minimum=8000, maximum=96000),
    "audio_format": _choice(ENCODINGS, "The encoding of `audio.data`."),
}

_SCORES = _typed("object", additionalProperties=_NUMBER)
_TOKEN = _object(
    _SPAN
    | dict.fromkeys(("kind", "spelling", "han", "decided_by"), _STRING)
    | {
        "reading": _typed("string", "Numbered, in citation tones. Empty for what is not spoken."),
        "surface": _typed("string", "Numbered, after tone sandhi."),
        "confidence": _typed("number", "The estimated chance that the reading is right."),
    },
    {
        "tag": _typed("string", "The part of speech."),
        "candidates": _list(
            _object({"reading": _STRING, "han": _STRING, "probability": _NUMBER, "scores": _SCORES})
        ),
        "evidence": _list(_object({"scorer": _STRING, "feature": _STRING, "weight": _NUMBER})),
        "syllables": _list(
            _object(
                {"base": _STRING, "citation_tone": _WHOLE, "surface_tone": _WHOLE}
                | {"neutral": _FLAG, "group_end": _FLAG, "rule": _STRING}
            )
        ),
    },
)
_AUDIO = _object(
    {
        "format": _STRING,
        "sample_rate": _WHOLE,
        "duration": _typed("number", "In seconds, as are all times."),
        "words": _list(_object(_SPAN | {"reading": _STRING, "start_time": _NUMBER, "end_time": _NUMBER})),
        "marks": _list(_object({"name": _STRING, "time": _NUMBER})),
        "data": _typed("string", contentEncoding="base64"),
    }
)
_READING = _object(
    dict.fromkeys(("id", "text", "lang", "spelling", "reading", "surface"), _STRING)
    | {
        "tokens": _list(_named("Token"), "Together they cover the text."),
        "skipped": _list(_object(_SPAN), "What cannot be spoken."),
        "snapshot": _typed("string", "The version of the model."),
        "degraded": _list(_STRING, "The scorers that were down."),
    },
    {"audio": _named("Audio")},
)
_ERROR = _object(
    {"message": _STRING, "type": _STRING, "param": {"type": ["string", "null"]}, "code": _STRING}
)
_FAILURES = {
    "400": "The request is at fault.",
    "401": "The token is missing or wrong.",
    "403": "The request came from another site's page, or named another host.",
    "413": f"The body is over {BODY_BYTES // 2**20} MiB.",
    "429": "The gateway is overloaded. Try again.",
    "default": "Any other failure.",
}


def _request(names: Iterable[str], *required: str) -> Schema:
    properties = {name: _PARAMETERS[name] for name in names}
    return _typed("object", properties=properties, required=list(required), additionalProperties=False)


def _operation(name: str, summary: str, reply: Schema, body: str = "") -> Schema:
    failures = {
        code: {"description": text, "content": _json(_named("Error"))} for code, text in _FAILURES.items()
    }
    operation = {
        "operationId": name,
        "summary": summary,
        "responses": {"200": {"description": "Success.", "content": reply}} | failures,
    }
    if body:
        return {"post": operation | {"requestBody": {"required": True, "content": _json(_named(body))}}}
    return {"get": operation}


def describe() -> Schema:
    sound = {
        "audio/*": {"schema": _typed("string", format="binary")},
        "text/event-stream": {"schema": _STRING},
    }
    voices = _object({"voices": _list(_object({"name": _STRING, "kind": _STRING}))})
    models = _object({"object": _STRING, "data": _list(_object({"id": _STRING}))})
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "siann",
            "summary": "Mandarin text, read in Taiwanese.",
            "version": version("siann"),
        },
        "security": [{"token": []}, {}],
        "paths": {
            "/v1/audio/speech": _operation("createSpeech", "Speak a text.", sound, "SpeechRequest"),
            "/v1/read": _operation(
                "read", "Give a text's readings.", _json(_named("Reading")), "ReadRequest"
            ),
            "/v1/voices": _operation("listVoices", "List the voices.", _json(voices)),
            "/v1/models": _operation("listModels", "List the accepted model names.", _json(models)),
        },
        "components": {
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
            "schemas": {
                "SpeechRequest": _request(speech.FIELDS, "model", "input", "voice"),
                "ReadRequest": _request(read.FIELDS, "text"),
                "Reading": _READING,
                "Token": _TOKEN,
                "Audio": _AUDIO,
                "Error": _object({"error": _ERROR}),
            },
        },
    }
