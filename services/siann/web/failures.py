"""Every failure as a status and a JSON body in the shape of OpenAI's errors."""

from typing import Any

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler

from siann.errors import InputError, SiannError
from siann.hosts.failures import Overloaded

_TYPES = {401: "authentication_error", 403: "permission_error", 429: "rate_limit_error"}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}}

_log = structlog.get_logger()


class Refusal(Exception):
    """A failure with its HTTP status, a code for programs, and the parameter at fault."""

    def __init__(self, status: int, code: str, message: str, *, param: str | None = None) -> None:
        super().__init__(message)
        self.status, self.code, self.param = status, code, param

    def body(self) -> dict[str, Any]:
        kind = _TYPES.get(self.status, "server_error" if self.status >= 500 else "invalid_request_error")
        return {"error": {"message": str(self), "type": kind, "param": self.param, "code": self.code}}


def as_refusal(error: Exception, request: web.Request) -> Refusal:
    match error:
        case Refusal():
            return error
        case InputError():
            return Refusal(400, "invalid_value", str(error))
        case Overloaded():
            return Refusal(429, "overloaded", str(error))
        case SiannError():
            return Refusal(503, "unavailable", str(error))
        case TimeoutError():
            return Refusal(504, "timeout", "The request took too long. Try again, or send less text.")
        case web.HTTPRequestEntityTooLarge():
            limit = request.client_max_size // 2**20
            return Refusal(413, "request_too_large", f"The body is over the limit of {limit} MiB. Send less.")
        case web.RequestPayloadError():
            return Refusal(400, "invalid_body", "The body is cut short, or not encoded as its headers say.")
        case web.HTTPException():
            message = f"{error.reason}: {request.method} {request.path[:200]}. See /v1/openapi.json."
            return Refusal(error.status, error.reason.lower().replace(" ", "_"), message)
    _log.error("request failed", path=request.path, exc_info=error)
    return Refusal(500, "internal_error", "The server failed. Its log has the cause.")


@web.middleware
async def report_failures(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except Exception as error:
        if isinstance(error, ConnectionError) and (not request.transport or request.transport.is_closing()):
            return web.Response(status=499)
        refusal = as_refusal(error, request)
        if request.writer.output_size and request.transport:
            # The status has gone out. Only a broken connection tells the client that the reply is not whole.
            _log.warning("reply cut short", path=request.path, cause=str(refusal))
            request.transport.close()
        headers = _HEADERS.get(refusal.status)
        if isinstance(error, web.HTTPMethodNotAllowed):
            headers = {"Allow": error.headers["Allow"]}
        return web.json_response(refusal.body(), status=refusal.status, headers=headers)
