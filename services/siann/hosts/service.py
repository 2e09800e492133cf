"""The life of a service: start, become ready, serve, and drain on SIGTERM."""

import asyncio
from collections.abc import Coroutine
from contextlib import AbstractAsyncContextManager, AsyncExitStack
from typing import Any

import grpc
import structlog
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from siann.hosts.listen import GRPC_PORTS, ListenSettings, join_address
from siann.hosts.rpc.calls import Authorize, Calls
from siann.hosts.signals import stop_event
from siann.hosts.suite.ports import check_port
from siann.hosts.telemetry.logs import configure_logs
from siann.hosts.telemetry.metrics import serve_metrics
from siann.hosts.telemetry.tracing import export_traces

LIVENESS = "liveness"
"""The health check of this name passes while the process runs. The unnamed one passes while it is ready."""

_OPTIONS = (
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", 16 * 1024 * 1024),
    # Callers reconnect this often, which makes them look up the replicas again. Calls in progress go on.
    ("grpc.max_connection_age_ms", 30_000),
    ("grpc.http2.min_ping_interval_without_data_ms", 5_000),
)
_Status = health_pb2.HealthCheckResponse
_log = structlog.get_logger()


class Service:
    """Make it on the running event loop, add servicers to `server`, then `run` it."""

    def __init__(self, name: str, listen: ListenSettings, *, authorize: Authorize | None = None) -> None:
        configure_logs(name, listen.log_level)
        self.name, self.listen = name, listen
        self._started = self._ready = False
        calls = Calls(started=lambda: self._started, authorize=authorize)
        self.server = grpc.aio.server(interceptors=[calls], options=_OPTIONS)
        self._health = health.aio.HealthServicer()
        self._names: list[str] = []
        self._tasks: list[asyncio.Task[None]] = []
        self._failure: BaseException | None = None
        self._stop = stop_event()

    def announce(self, name: str) -> None:
        """List a gRPC service, by its full name, in health checks and reflection."""
        self._names.append(name)

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Run `work` until the service has drained. If it fails, the service stops with its error."""
        self._tasks.append(asyncio.create_task(work))
        self._tasks[-1].add_done_callback(self._note_failure)
        return self._tasks[-1]

    async def run(self, *parts: AbstractAsyncContextManager[object]) -> None:
        """Be ready once every part is entered. They are left, in reverse, when the last call has finished."""
        listen = self.listen
        port = listen.grpc_port or GRPC_PORTS[self.name]
        check_port(listen.host, port, "--grpc-port")
        metrics_host = listen.metrics_host or listen.host
        check_port(metrics_host, listen.metrics_port, "--metrics-port")
        async with AsyncExitStack() as stack:
            stack.enter_context(export_traces(self.name, listen.otlp_endpoint))
            stack.push_async_callback(self.server.stop, 0)
            await self._listen(join_address(listen.host, port))
            metrics = stack.enter_context(
                serve_metrics(metrics_host, listen.metrics_port, lambda: self._ready)
            )
            stack.push_async_callback(self._cancel_tasks)
            if await self._enter(stack, parts):
                await self._set_ready(True)
                _log.info("ready", host=listen.host, grpc_port=port, metrics_port=metrics)
                await self._stop.wait()
                await self._drain()
        if self._failure:
            raise self._failure
        _log.info("stopped")

    async def _listen(self, address: str) -> None:
        health_pb2_grpc.add_HealthServicer_to_server(self._health, self.server)
        names = [*self._names, health.SERVICE_NAME, reflection.SERVICE_NAME]
        reflection.enable_server_reflection(names, self.server)
        await self._health.set(LIVENESS, _Status.SERVING)
        await self._set_ready(False)
        if credentials := self.listen.tls.server_credentials():
            self.server.add_secure_port(address, credentials)
        else:
            self.server.add_insecure_port(address)
        await self.server.start()

    async def _enter(
        self, stack: AsyncExitStack, parts: tuple[AbstractAsyncContextManager[object], ...]
    ) -> bool:
        """False if the service is told to stop first."""
        try:
            async with asyncio.timeout(None) as patience:
                stopped = asyncio.create_task(self._give_up_on_stop(patience))
                try:
                    for part in parts:
                        await stack.enter_async_context(part)
                finally:
                    stopped.cancel()
        except TimeoutError:
            if not patience.expired():
                raise
        return not self._stop.is_set()

    async def _give_up_on_stop(self, patience: asyncio.Timeout) -> None:
        await self._stop.wait()
        patience.reschedule(0)

    async def _drain(self) -> None:
        _log.info("draining")
        await self._set_ready(False)
        await asyncio.sleep(self.listen.drain_delay)
        await self.server.stop(self.listen.drain_timeout)

    async def _set_ready(self, ready: bool) -> None:
        self._ready = ready
        self._started |= ready
        for name in ("", *self._names):
            await self._health.set(name, _Status.SERVING if ready else _Status.NOT_SERVING)

    def _note_failure(self, task: asyncio.Task[None]) -> None:
        if not task.cancelled() and task.exception():
            self._failure = self._failure or task.exception()
            self._stop.set()

    async def _cancel_tasks(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
