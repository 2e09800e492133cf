"""An aiohttp application with siann's guards, and serving it for the length of a `with` block."""

import os
import re
import secrets
import ssl
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler
from prometheus_client import Histogram

from siann.errors import SetupError
from siann.web.bodies import BODY_BYTES
from siann.web.failures import report_failures
from siann.web.guards import guard

_DRAIN_SECONDS = 15
_GUARDED = ("/v1/", "/studio/api/")
_HEADERS = {
    "Cache-Control": "no-cache",
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_SECONDS = Histogram("siann_http_request_seconds", "Time to finish an HTTP reply.", ["route", "status"])
_REQUEST_ID = web.RequestKey("request_id", str)


def make_application(*, host: str, token: str = "") -> web.Application:
    """An application with no routes but /healthz, for a server that will be bound to `host`."""
    app = web.Application(
        client_max_size=BODY_BYTES,
        middlewares=[_observe, report_failures, guard(host=host, token=token, guarded=_GUARDED)],
    )
    app.on_response_prepare.append(_add_headers)
    app.router.add_get("/healthz", _healthy)
    return app


def request_id(request: web.Request) -> str:
    """The caller's X-Request-Id if it is fit for logs and headers, or else a new one."""
    if _REQUEST_ID not in request:
        given = request.headers.get("X-Request-Id", "")
        request[_REQUEST_ID] = given if re.fullmatch(r"[!-~]{1,128}", given) else secrets.token_hex(8)
    return request[_REQUEST_ID]


@asynccontextmanager
async def serving(
    app: web.Application, *, host: str, port: int, ssl_context: ssl.SSLContext | None = None
) -> AsyncIterator[str]:
    """Gives the server's address. On the way out, replies that are under way get time to finish."""
    runner = web.AppRunner(app, access_log=None, handler_cancellation=True, shutdown_timeout=_DRAIN_SECONDS)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port, ssl_context=ssl_context).start()
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
            raise SetupError(
                f"Cannot listen on {host} port {port}: {cause}. Choose another --host or --http-port."
            ) from error
        scheme, name = "https" if ssl_context else "http", f"[{host}]" if ":" in host else host
        yield f"{scheme}://{name}:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()


@web.middleware
async def _observe(request: web.Request, handler: Handler) -> web.StreamResponse:
    began = time.monotonic()
    with structlog.contextvars.bound_contextvars(request_id=request_id(request)):
        response = await handler(request)
    resource = request.match_info.route.resource
    _SECONDS.labels(resource.canonical if resource else "", response.status).observe(time.monotonic() - began)
    return response


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS | {"X-Request-Id": request_id(request), "Server": "siann"})


async def _healthy(request: web.Request) -> web.Response:
    return web.Response(text="ok\n")
