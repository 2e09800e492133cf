"""The routes of the Listen view: readings, and speech as it is made."""

import asyncio
import base64
import json
import re
from contextlib import aclosing

from aiohttp import web

from siann.labels.rules import UNSPOKEN
from siann.studio.tokens import parse_reading, token_to_json
from siann.v1.utterance_pb2 import Options, Part, Utterance
from siann.web.bodies import Fields, invalid, read_fields
from siann.web.failures import as_refusal
from siann.web.reader import Reader

LENGTH = 5_000

_HEARD = 14  # Characters on each side of a word that is tried out, if its clause is longer.
_CLAUSE_END = re.compile(r"[，。、；：！？,.;:!?\n]")


def read_span(fields: Fields, text: str) -> tuple[int, int]:
    start, end = fields.get("start", int), fields.get("end", int)
    if not 0 <= start < end <= len(text):
        raise invalid("start", f"The offsets {start} to {end} mark no part of the text.")
    return start, end


class Listening:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    async def read(self, request: web.Request) -> web.Response:
        text = read_text(await read_fields(request, ["text"]))
        result = await self._reader.analyze(Utterance(text=text, options=Options(explain=True)))
        tokens = await asyncio.to_thread(list, map(token_to_json, result.tokens))
        return web.json_response({"tokens": tokens, "version": result.snapshot_version})

    async def speak(self, request: web.Request) -> web.StreamResponse:
        """One line of JSON for each clause, with its PCM and the times of its words."""
        fields = await read_fields(request, ["text", "rate", "word"])
        utterance = Utterance(text=read_text(fields))
        if "word" in fields.values:
            utterance = _trial(utterance.text, Fields(fields.values["word"], ["start", "end", "reading"]))
        utterance.audio_options.rate = fields.number("rate", 1, 0.25, 4)
        response = web.StreamResponse(
            headers={"Content-Type": "application/jsonl", "X-Accel-Buffering": "no"}
        )
        await response.prepare(request)
        elapsed = 0.0
        try:
            async with aclosing(self._reader.stream(utterance)) as parts:
                async for part in parts:
                    await response.write(_line(_clause(part, elapsed)))
                    elapsed += part.audio.duration
        except ConnectionError:
            raise
        except Exception as error:
            await response.write(_line(as_refusal(error, request).body()))
        return response


def read_text(fields: Fields) -> str:
    text = fields.get("text", str)
    if len(text) > LENGTH:
        message = f"Listen takes up to {LENGTH:,} characters. Split the text, or load it under Label."
        raise invalid("text", message, "text_too_long")
    return text


def _trial(text: str, word: Fields) -> Utterance:
    """The word's clause, with the word read as asked, so that it is heard with its tone sandhi."""
    start, end = read_span(word, text)
    reading = parse_reading(word.get("reading", str))
    before = _CLAUSE_END.split(text[:start][-_HEARD:])[-1]
    after = _CLAUSE_END.split(text[end:][:_HEARD])[0]
    if reading == UNSPOKEN:
        return Utterance(text=f"{before}{after}。")
    trial = Utterance(text=f"{before}{text[start:end]}{after}。", part=Part(last=True))
    trial.directives.add(start=len(before), end=len(before) + end - start, phoneme=reading)
    return trial


def _clause(part: Utterance, elapsed: float) -> object:
    audio = part.audio
    return {
        "pcm": base64.b64encode(audio.data).decode(),
        "sample_rate": audio.sample_rate,
        "words": [
            {
                "start": word.start,
                "start_time": word.start_time - elapsed,
                "end_time": word.end_time - elapsed,
            }
            for word in audio.words
        ],
    }


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"
