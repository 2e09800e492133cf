"""The routes that make labels, follow them to the model, and export them."""

import asyncio

from aiohttp import web

from siann.labels.rules import check_label
from siann.learning.desk import PENDING, SERVED, Desk
from siann.studio import cases, labels
from siann.studio.courier import Courier
from siann.studio.database import Database
from siann.studio.excerpts import Excerpts, Place
from siann.studio.export import EXPORTS
from siann.studio.listening import read_span, read_text
from siann.studio.queueing import no_such_case
from siann.studio.tokens import LANGUAGE, parse_reading, tailo
from siann.v1.label_pb2 import Label
from siann.web.bodies import Fields, read_fields
from siann.web.failures import Refusal


class Labelling:
    def __init__(self, database: Database, desk: Desk, courier: Courier) -> None:
        self._database, self._desk, self._courier = database, desk, courier

    async def correct(self, request: web.Request) -> web.Response:
        """A label for any word of a text. Only the word's excerpt is kept."""
        fields = await read_fields(request, ["text", "start", "end", "reading", "han", "word", "predicted"])
        text = read_text(fields)
        place = Excerpts(text).around(*read_span(fields, text))
        word = fields.get("word", str, place.text[place.start : place.end])
        return await self._save(place, fields, word=word, predicted=fields.get("predicted", str, ""))

    async def label_case(self, request: web.Request) -> web.Response:
        fields = await read_fields(request, ["reading", "han"])
        if not (case := await self._database.run(cases.find, request.match_info["id"])):
            raise no_such_case()
        return await self._save(case.place, fields, word=case.word, predicted=case.predicted)

    async def _save(self, place: Place, fields: Fields, *, word: str, predicted: str) -> web.Response:
        reading, han = parse_reading(fields.get("reading", str)), fields.get("han", str, "")
        label = Label(id=place.id, language=LANGUAGE, reading=reading, han=han, **place._asdict())
        await self._database.run(labels.save, check_label(label), word=word, predicted=predicted)
        self._courier.wake()
        return web.json_response(
            {"id": label.id, "state": "saved", "reading": reading, "tailo": tailo(reading)}
        )

    async def retract(self, request: web.Request) -> web.Response:
        if not await self._database.run(labels.retract, request.match_info["id"]):
            raise _no_such_label()
        self._courier.wake()
        return web.json_response({})

    async def progress(self, request: web.Request) -> web.Response:
        """The state of a label's last change: "saved", "sent", "served" or "refused"."""
        if not (stored := await self._database.run(labels.find, request.match_info["id"])):
            raise _no_such_label()
        if stored.waiting:
            return web.json_response({"state": "saved"})
        if stored.refusal:
            return web.json_response({"state": "refused", "refusal": stored.refusal})
        (status,) = await self._desk.statuses([stored.label])
        if status.state == SERVED:
            return web.json_response({"state": "served", "version": status.version})
        if status.state == PENDING or status.time < stored.changed:
            return web.json_response({"state": "sent"})
        return web.json_response({"state": "refused", "refusal": status.reason})

    async def outbox(self, request: web.Request) -> web.Response:
        waiting = await self._database.run(labels.waiting)
        return web.json_response({"waiting": waiting, "stalled": self._courier.stalled})

    async def export(self, request: web.Request) -> web.Response:
        format = request.match_info["format"]
        media_type, write = EXPORTS[format]
        data = await asyncio.to_thread(write, await self._database.run(labels.standing))
        disposition = {"Content-Disposition": f'attachment; filename="labels.{format}"'}
        return web.Response(body=data, content_type=media_type, headers=disposition)


def _no_such_label() -> Refusal:
    return Refusal(404, "no_such_label", "The studio has no label with that id.")
