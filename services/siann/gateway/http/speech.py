"""POST /v1/audio/speech, as in OpenAI's API."""

import base64
import json
from collections.abc import Mapping
from contextlib import aclosing

from aiohttp import web

from siann.audio.options import DEFAULT_VOICE, MEDIA_TYPES
from siann.gateway.recording import Recording
from siann.messages import request_from_json
from siann.v1.utterance_pb2 import Utterance
from siann.web.bodies import Fields, invalid, read_fields
from siann.web.failures import Refusal, as_refusal
from siann.web.reader import Reader
from siann.web.server import request_id

MODELS = ("siann", "tts-1", "tts-1-hd", "gpt-4o-mini-tts")
STOCK_VOICES = "alloy ash ballad cedar coral echo fable marin nova onyx sage shimmer verse"
FORMATS = ("mp3", "opus", "aac", "flac", "wav", "pcm", "mulaw", "alaw")
STREAM_FORMATS = ("audio", "sse")
OWN_FIELDS = ("from", "accent", "ssml", "lexicon", "pitch", "sample_rate")
FIELDS = ("model", "input", "voice", "response_format", "speed", "stream_format", "instructions", *OWN_FIELDS)

_MEDIA_TYPES = MEDIA_TYPES | {"aac": "audio/aac"}


async def speak(reader: Reader, request: web.Request) -> web.StreamResponse:
    fields = await read_fields(request, FIELDS)
    utterance = await _utterance(reader, fields)
    utterance.id = request_id(request)
    encoding = fields.choice("response_format", FORMATS)
    events = fields.choice("stream_format", STREAM_FORMATS) == "sse"
    recording = Recording(utterance.audio_options, encoding)
    media_type = "text/event-stream" if events else _MEDIA_TYPES[encoding]
    if not events and _waits_for_all(request):
        data = await recording.file(reader.stream(utterance))
        return web.Response(body=data, headers=_headers(media_type, recording))
    async with aclosing(recording.chunks(reader.stream(utterance))) as chunks:
        chunk: bytes | None = await anext(chunks)
        response = web.StreamResponse(headers=_headers(media_type, recording) | {"X-Accel-Buffering": "no"})
        await response.prepare(request)
        while chunk is not None:
            await response.write(_delta(chunk) if events else chunk)
            try:
                chunk = await anext(chunks, None)
            except Exception as error:
                if events:
                    await response.write(_event({"type": "error"} | as_refusal(error, request).body()))
                raise
    if events:
        size = len(utterance.text)
        usage = {"input_tokens": size, "output_tokens": 0, "total_tokens": size}
        await response.write(_event({"type": "speech.audio.done", "usage": usage}))
    await response.write_eof()
    return response


async def _utterance(reader: Reader, fields: Fields) -> Utterance:
    model, text = fields.get("model", str), fields.get("input", str)
    # OpenAI's dated models, such as tts-1-1106, extend these names.
    if not any(model == name or model.startswith(f"{name}-") for name in MODELS):
        message = f"Unknown model {model[:60]!r}. Choose from {', '.join(MODELS)}."
        raise Refusal(404, "model_not_found", message, param="model")
    if not text.strip():
        raise invalid("input", "The input is empty. Give some text to read.")
    if fields.get("instructions", str, "").strip():
        message = "The parameter 'instructions' is not supported. Leave it out, and use speed, pitch or SSML."
        raise invalid("instructions", message, "unsupported_parameter")
    record = {name: fields.values.get(name) for name in OWN_FIELDS}
    record |= {
        "text": text,
        "rate": fields.number("speed", 1, 0.25, 4),
        "voice": await _voice(reader, fields),
    }
    return request_from_json(record, audio=True)


async def _voice(reader: Reader, fields: Fields) -> str:
    given = fields.values.get("voice")
    name = Fields(given, ["id"]).get("id", str) if isinstance(given, dict) else fields.get("voice", str)
    names = [voice.name for voice in await reader.voices()]
    if name in names:
        return name
    if name.lower() in STOCK_VOICES.split():
        return DEFAULT_VOICE
    raise invalid(
        "voice", f"Unknown voice {name[:60]!r}. Choose from {', '.join(names)}, or one of OpenAI's."
    )


def _waits_for_all(request: web.Request) -> bool:
    """OpenAI's Python client says when it streams. Otherwise it can have a file that states its length."""
    headers = request.headers
    return headers.get("X-Stainless-Lang") == "python" and headers.get("X-Stainless-Raw-Response") != "stream"


def _headers(media_type: str, recording: Recording) -> dict[str, str]:
    headers = {"Content-Type": media_type, "X-Siann-Snapshot": recording.snapshot_version}
    if recording.degraded:
        headers["X-Siann-Degraded"] = ", ".join(sorted(recording.degraded))
    return headers


def _delta(chunk: bytes) -> bytes:
    return _event({"type": "speech.audio.delta", "audio": base64.b64encode(chunk).decode()})


def _event(data: Mapping[str, object]) -> bytes:
    return f"data: {json.dumps(data)}\n\n".encode()
