"""The routes of the Label view: articles, their words, and the queue of one word."""

from aiohttp import web

from siann.studio import cases, labels
from siann.studio.database import Database
from siann.studio.intake import ARTICLE_LENGTH, load_article
from siann.studio.tokens import tailo
from siann.web.bodies import BODY_BYTES
from siann.web.failures import Refusal
from siann.web.reader import Reader

_WORDS_SHOWN = 60
_CASES_AHEAD = 30


def no_such_case() -> Refusal:
    return Refusal(404, "no_such_case", "That case has left the queue, with its article.")


class Queueing:
    def __init__(self, database: Database, reader: Reader) -> None:
        self._database = database
        self._reader = reader

    async def articles(self, request: web.Request) -> web.Response:
        return web.json_response(
            {
                "articles": await self._database.run(cases.articles),
                "labels": await self._database.run(labels.count),
                "limits": {"bytes": BODY_BYTES, "characters": ARTICLE_LENGTH},
            }
        )

    async def load(self, request: web.Request) -> web.Response:
        name = request.query.get("name", "")[:200]
        await load_article(self._database, self._reader, name, await request.read())
        return web.json_response({})

    async def remove(self, request: web.Request) -> web.Response:
        await self._database.run(cases.remove_article, request.match_info["id"])
        return web.json_response({})

    async def words(self, request: web.Request) -> web.Response:
        words = await self._database.run(cases.words, request.query.get("find", ""), _WORDS_SHOWN)
        return web.json_response({"words": words})

    async def queue(self, request: web.Request) -> web.Response:
        queue = await self._database.run(cases.queue, request.query.get("word", ""), _CASES_AHEAD)
        for reading in queue["readings"]:
            reading["tailo"] = tailo(reading["reading"])
        return web.json_response(queue | {"labels": await self._database.run(labels.count)})

    async def skip(self, request: web.Request) -> web.Response:
        """PUT skips a case, and DELETE brings it back."""
        if not await self._database.run(cases.set_skipped, request.match_info["id"], request.method == "PUT"):
            raise no_such_case()
        return web.json_response({})

    async def clear_skips(self, request: web.Request) -> web.Response:
        await self._database.run(cases.clear_skips, request.query.get("word", ""))
        return web.json_response({})
