"""Clients of a running gateway: `Client` blocks, and `AsyncClient` is for asyncio.

Both raise `InputError` for a bad request, `Overloaded`, `Unavailable`, `Refused` and `TimeoutError`.
"""

import os
from collections.abc import AsyncGenerator, AsyncIterable, AsyncIterator, Generator, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

import grpc

from siann.hosts.failures import Overloaded, Refused, Unavailable
from siann.hosts.rpc.channels import open_blocking_channel, open_channel
from siann.hosts.rpc.status import error_of
from siann.hosts.telemetry.tracing import context_of
from siann.hosts.tls import Tls
from siann.v1 import gateway_pb2 as pb
from siann.v1.gateway_pb2_grpc import GatewayServiceStub
from siann.v1.utterance_pb2 import Utterance

__all__ = ["AsyncClient", "Client", "Overloaded", "Refused", "Tls", "Unavailable"]


class _Connection:
    def __init__(self, address: str, *, token: str | None = None, tls: Tls | None = None) -> None:
        """`address` is HOST:PORT. Calls are spread over every address that the host name has."""
        if token and not (token.isascii() and token.isprintable()):
            raise Refused("A token has only printable ASCII characters. Check it for a stray one.")
        self.address = address
        self.metadata = (("authorization", f"Bearer {token}"),) if token else ()
        self._connect(tls)

    @classmethod
    def from_environment(cls, address: str) -> Self:
        """With SIANN_TOKEN, and SIANN_TLS_CA, SIANN_TLS_CERT, SIANN_TLS_KEY and SIANN_TLS_SERVER_NAME."""
        get = os.environ.get
        cert, key, ca = (
            Path(path) if (path := get(f"SIANN_TLS_{n}")) else None for n in ("CERT", "KEY", "CA")
        )
        tls = Tls(cert, key, ca, server_name=get("SIANN_TLS_SERVER_NAME") or None)
        return cls(address, token=get("SIANN_TOKEN"), tls=tls)

    def _connect(self, tls: Tls | None) -> None:
        raise NotImplementedError

    def _options(self, timeout: float | None) -> dict[str, Any]:
        return {"timeout": timeout, "metadata": (*self.metadata, *context_of())}

    @contextmanager
    def _translated(self, failures: Iterable[Exception] = ()) -> Iterator[None]:
        """`failures` holds what the caller's own iterator raised, which gRPC would hide."""
        try:
            yield
        except grpc.RpcError as failure:
            raise next(iter(failures), None) or error_of(failure, f"the gateway at {self.address}") from None


class Client(_Connection):
    """Safe to share between threads. A request is a text, or an `Utterance` with options."""

    def _connect(self, tls: Tls | None) -> None:
        self.channel = open_blocking_channel(self.address, tls)
        self._stub = GatewayServiceStub(self.channel)

    def analyze(self, request: str | Utterance, *, timeout: float | None = 120) -> Utterance:
        """The tokens of a text, with their readings."""
        with self._translated():
            return self._stub.Analyze(
                pb.AnalyzeRequest(utterance=_of(request)), **self._options(timeout)
            ).utterance

    def synthesize(self, request: str | Utterance, *, timeout: float | None = 300) -> Utterance:
        """The tokens, and in `audio.data` a whole file: WAV unless `audio_options` says otherwise."""
        message = pb.SynthesizeRequest(utterance=_of(request))
        with self._translated():
            return self._stub.Synthesize(message, **self._options(timeout)).utterance

    def stream(
        self,
        request: str | Utterance = "",
        more: Iterable[str] | None = None,
        *,
        timeout: float | None = None,
    ) -> Generator[Utterance, None, None]:
        """Each clause of the request's text, and then of `more` as it arrives, with PCM audio on one clock."""
        failures: list[Exception] = []

        def messages() -> Iterator[pb.StreamRequest]:
            yield _opening(request, last=more is None)
            try:
                for text in more or ():
                    yield pb.StreamRequest(text=text)
            except Exception as error:
                failures.append(error)

        call = self._stub.Stream(messages(), **self._options(timeout))
        try:
            with self._translated(failures):
                yield from (reply.utterance for reply in call)
        finally:
            call.cancel()
        if failures:
            raise failures[0]

    def voices(self, *, timeout: float | None = 30) -> list[pb.Voice]:
        with self._translated():
            return list(self._stub.ListVoices(pb.ListVoicesRequest(), **self._options(timeout)).voices)

    def close(self) -> None:
        self.channel.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class AsyncClient(_Connection):
    """The methods of `Client` as coroutines. Make it on the event loop that will use it."""

    def _connect(self, tls: Tls | None) -> None:
        self.channel = open_channel(self.address, tls)
        self._stub = GatewayServiceStub(self.channel)

    async def analyze(self, request: str | Utterance, *, timeout: float | None = 120) -> Utterance:
        message = pb.AnalyzeRequest(utterance=_of(request))
        with self._translated():
            return (await self._stub.Analyze(message, **self._options(timeout))).utterance

    async def synthesize(self, request: str | Utterance, *, timeout: float | None = 300) -> Utterance:
        message = pb.SynthesizeRequest(utterance=_of(request))
        with self._translated():
            return (await self._stub.Synthesize(message, **self._options(timeout))).utterance

    async def stream(
        self,
        request: str | Utterance = "",
        more: AsyncIterable[str] | None = None,
        *,
        timeout: float | None = None,
    ) -> AsyncGenerator[Utterance, None]:
        failures: list[Exception] = []

        async def messages() -> AsyncIterator[pb.StreamRequest]:
            yield _opening(request, last=more is None)
            try:
                if more is not None:
                    async for text in more:
                        yield pb.StreamRequest(text=text)
            except Exception as error:
                failures.append(error)

        call = self._stub.Stream(messages(), **self._options(timeout))
        try:
            with self._translated(failures):
                async for reply in call:
                    yield reply.utterance
        finally:
            call.cancel()
        if failures:
            raise failures[0]

    async def voices(self, *, timeout: float | None = 30) -> list[pb.Voice]:
        with self._translated():
            return list(
                (await self._stub.ListVoices(pb.ListVoicesRequest(), **self._options(timeout))).voices
            )

    async def close(self) -> None:
        await self.channel.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()


def _of(request: str | Utterance) -> Utterance:
    return Utterance(text=request) if isinstance(request, str) else request


def _opening(request: str | Utterance, *, last: bool) -> pb.StreamRequest:
    message = pb.StreamRequest(utterance=_of(request), last=last)
    audio = message.utterance.audio_options
    if not audio.sample_rate and audio.encoding in ("mulaw", "alaw"):
        audio.sample_rate = 8000
    audio.encoding = "pcm"
    return message
