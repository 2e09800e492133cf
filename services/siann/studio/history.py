"""The routes of the Snapshots view."""

from aiohttp import web
from google.protobuf.json_format import MessageToDict

from siann.learning.desk import Desk
from siann.studio.tokens import LANGUAGE
from siann.v1.learning_service_pb2 import SnapshotHistory
from siann.web.bodies import read_fields


class History:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    async def show(self, request: web.Request) -> web.Response:
        return _reply(await self._desk.history(LANGUAGE))

    async def roll_back(self, request: web.Request) -> web.Response:
        version = (await read_fields(request, ["version"])).get("version", str)
        return _reply(await self._desk.roll_back(LANGUAGE, version))

    async def unpin(self, request: web.Request) -> web.Response:
        return _reply(await self._desk.unpin(LANGUAGE))


def _reply(history: SnapshotHistory) -> web.Response:
    fields = MessageToDict(
        history, always_print_fields_with_no_presence=True, preserving_proto_field_name=True
    )
    return web.json_response(fields)
