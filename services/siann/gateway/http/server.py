"""The routes of the HTTP API."""

from functools import partial

from aiohttp import web

from siann.gateway.http.openapi import describe
from siann.gateway.http.read import read
from siann.gateway.http.speech import MODELS, speak
from siann.web.reader import Reader


def add_api(app: web.Application, reader: Reader) -> None:
    app.router.add_post("/v1/audio/speech", partial(speak, reader))
    app.router.add_post("/v1/read", partial(read, reader))
    app.router.add_get("/v1/voices", partial(_voices, reader))
    app.router.add_get("/v1/models", _models)
    app.router.add_get("/v1/openapi.json", _openapi)


async def _voices(reader: Reader, request: web.Request) -> web.Response:
    return web.json_response(
        {"voices": [{"name": each.name, "kind": each.kind} for each in await reader.voices()]}
    )


async def _models(request: web.Request) -> web.Response:
    models = [{"id": name, "object": "model", "created": 0, "owned_by": "siann"} for name in MODELS]
    return web.json_response({"object": "list", "data": models})


async def _openapi(request: web.Request) -> web.Response:
    return web.json_response(describe())
