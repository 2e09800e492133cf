"""What happens around every call: readiness, the token, status codes, a log line, metrics and a span."""

import asyncio
import inspect
import secrets
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import aclosing
from typing import Any

import grpc
import structlog
from prometheus_client import Counter, Histogram

from siann.hosts.failures import Unavailable
from siann.hosts.rpc.status import code_of
from siann.hosts.telemetry.metrics import SECONDS
from siann.hosts.telemetry.tracing import current_span

Context = grpc.aio.ServicerContext[Any, Any]
Authorize = Callable[[str, Mapping[str, str]], None]
"""Given a method's path and the call's metadata, raises `Refused` or returns."""

REQUEST_ID = "x-request-id"
CALLS = Counter("siann_grpc_calls", "Finished gRPC calls.", ["method", "code"])
CALL_SECONDS = Histogram("siann_grpc_call_seconds", "How long gRPC calls took.", ["method"], buckets=SECONDS)

_ID_LENGTH = 200
_log = structlog.get_logger()


class Calls(grpc.aio.ServerInterceptor):
    def __init__(self, *, started: Callable[[], bool], authorize: Authorize | None) -> None:
        self._started, self._authorize = started, authorize
        self._wrapped: dict[str, Any] = {}

    async def intercept_service(
        self,
        continuation: Callable[[grpc.HandlerCallDetails], Awaitable[Any]],
        details: grpc.HandlerCallDetails,
    ) -> Any:
        method = details.method
        if method not in self._wrapped:
            handler = await continuation(details)
            if handler is None or method.startswith("/grpc.health."):
                return handler
            kind = "_".join(
                "stream" if s else "unary" for s in (handler.request_streaming, handler.response_streaming)
            )
            self._wrapped[method] = handler._replace(**{kind: self._wrap(method, getattr(handler, kind))})
        return self._wrapped[method]

    def _wrap(self, method: str, behaviour: Callable[[Any, Context], Any]) -> Callable[[Any, Context], Any]:
        name = method.rpartition(".")[2]
        seconds = CALL_SECONDS.labels(name)

        async def call(request: Any, context: Context) -> Any:
            start, code = time.perf_counter(), grpc.StatusCode.OK
            metadata = {
                key: value for key, value in context.invocation_metadata() or () if isinstance(value, str)
            }
            own_id = getattr(getattr(request, "utterance", None), "id", "")
            request_id = (own_id or metadata.get(REQUEST_ID) or secrets.token_hex(8))[:_ID_LENGTH]
            structlog.contextvars.bind_contextvars(request_id=request_id)
            try:
                with current_span(name, metadata, request_id=request_id):
                    if self._authorize:
                        self._authorize(method, metadata)
                    if not self._started():
                        raise Unavailable("it is still starting")
                    return await _finish(behaviour(request, context), context)
            except grpc.aio.AbortError:
                code = context.code()
                raise
            except asyncio.CancelledError:
                late = context.time_remaining() is not None and not context.time_remaining()
                code = grpc.StatusCode.DEADLINE_EXCEEDED if late else grpc.StatusCode.CANCELLED
                raise
            except Exception as error:
                known = grpc.StatusCode.CANCELLED if context.done() else code_of(error)
                code = known or grpc.StatusCode.INTERNAL
                if not known:
                    _log.exception("call failed", method=name)
                cause = (
                    str(error)[:1000] if known else f"An internal error was logged for request {request_id}."
                )
                await context.abort(code, cause)
            finally:
                elapsed = time.perf_counter() - start
                CALLS.labels(name, code.name).inc()
                seconds.observe(elapsed)
                _log.info("call", method=name, code=code.name, seconds=round(elapsed, 4))

        return call


async def _finish(outcome: Any, context: Context) -> Any:
    if not inspect.isasyncgen(outcome):
        return await outcome
    async with aclosing(outcome):
        async for reply in outcome:
            await context.write(reply)
    return None
