"""POST /v1/read: readings, and on request speech with word times, as JSON."""

import asyncio
import json

from aiohttp import web

from siann.languages import speller
from siann.messages import request_from_json, result_to_json
from siann.options import TONES, settle
from siann.v1.utterance_pb2 import Utterance
from siann.web.bodies import read_fields
from siann.web.reader import Reader
from siann.web.server import request_id

FIELDS = (
    *("text", "id", "lang", "from", "accent", "ssml", "explain", "arbiter", "lexicon", "format", "tones"),
    *("audio", "voice", "rate", "pitch", "sample_rate", "audio_format"),
)


async def read(reader: Reader, request: web.Request) -> web.Response:
    fields = await read_fields(request, FIELDS)
    fields.get("text", str)
    utterance = request_from_json(fields.values)
    utterance.id = utterance.id or request_id(request)
    settle(utterance.options)
    format = fields.choice("format", speller(utterance.options.language).FORMATS)
    tones = fields.choice("tones", TONES)
    result = await (reader.synthesize if utterance.HasField("audio_options") else reader.analyze)(utterance)
    return web.json_response(text=await asyncio.to_thread(_as_json, result, format, tones))


def _as_json(result: Utterance, format: str, tones: str) -> str:
    spelling = speller(result.options.language).spell(result.tokens, format, tones)
    return json.dumps(result_to_json(result) | {"spelling": spelling}, ensure_ascii=False)
