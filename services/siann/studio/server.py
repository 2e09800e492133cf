"""The studio's routes, and who may use each."""

import asyncio
from collections.abc import AsyncIterator
from pathlib import Path

from aiohttp import web

from siann.hosts.kafka.settings import KafkaSettings
from siann.learning.desk import Desk
from siann.studio.access import Access
from siann.studio.courier import Courier
from siann.studio.database import Database
from siann.studio.export import EXPORTS
from siann.studio.feed import follow_feed
from siann.studio.history import History
from siann.studio.labelling import Labelling
from siann.studio.listening import Listening
from siann.studio.queueing import Queueing
from siann.web.reader import Reader

_PAGE = Path(__file__).parent / "page"
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def add_studio(
    app: web.Application,
    folder: Path,
    reader: Reader,
    desk: Desk,
    access: Access,
    *,
    feed: tuple[KafkaSettings, float] | None = None,
) -> None:
    """`app` comes from `make_application`, whose guards cover every route here but the page's own files.

    `feed` is a cluster, and the confidence below which a word of its feed joins the queue.
    """
    database = Database(folder / "studio.db")
    courier = Courier(database, desk.submit)
    listening, queueing, history = Listening(reader), Queueing(database, reader), History(desk)
    labelling = Labelling(database, desk, courier)
    for_listeners = (
        ("GET", "status", labelling.outbox),
        ("POST", "read", listening.read),
        ("POST", "speak", listening.speak),
        ("GET", "snapshots", history.show),
    )
    for_editors = (
        ("POST", "labels", labelling.correct),
        ("GET", "labels/{id}", labelling.progress),
        ("DELETE", "labels/{id}", labelling.retract),
        ("GET", f"export/labels.{{format:{'|'.join(EXPORTS)}}}", labelling.export),
        ("GET", "articles", queueing.articles),
        ("POST", "articles", queueing.load),
        ("DELETE", "articles/{id}", queueing.remove),
        ("GET", "words", queueing.words),
        ("GET", "queue", queueing.queue),
        ("PUT", "cases/{id}/label", labelling.label_case),
        ("PUT", "cases/{id}/skip", queueing.skip),
        ("DELETE", "cases/{id}/skip", queueing.skip),
        ("DELETE", "skips", queueing.clear_skips),
        ("POST", "snapshots/rollback", history.roll_back),
        ("DELETE", "snapshots/pin", history.unpin),
    )
    for method, path, handle in for_listeners:
        app.router.add_route(method, f"/studio/api/{path}", handle)
    for method, path, handle in for_editors:
        app.router.add_route(method, f"/studio/api/{path}", access.for_editors(handle))
    app.add_routes([web.get("/", _page), web.get("/studio/page/{name:[A-Za-z-]+\\.(?:css|js|svg)}", _page)])

    async def in_the_background(_: web.Application) -> AsyncIterator[None]:
        work = [courier.run(), *([follow_feed(database, reader, *feed)] if feed else [])]
        tasks = [asyncio.create_task(each) for each in work]
        yield
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
        database.close()

    app.cleanup_ctx.append(in_the_background)


async def _page(request: web.Request) -> web.FileResponse:
    path = _PAGE / request.match_info.get("name", "index.html")
    # A system's own table of types may be wrong, and a browser runs no module of another type.
    return web.FileResponse(path, headers={"Content-Type": f"{_MEDIA_TYPES[path.suffix]}; charset=utf-8"})
