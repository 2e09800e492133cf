"""The gateway over gRPC."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing

import structlog

from siann.audio.encoder import Encoder
from siann.errors import InputError
from siann.gateway.gateway import Gateway
from siann.hosts.rpc.calls import Context
from siann.v1 import gateway_pb2 as pb
from siann.v1.gateway_pb2_grpc import GatewayServiceServicer
from siann.v1.utterance_pb2 import Utterance

SERVICE_NAME = pb.DESCRIPTOR.services_by_name["GatewayService"].full_name


class GatewayServicer(GatewayServiceServicer):
    def __init__(self, gateway: Gateway) -> None:
        self._gateway = gateway

    async def Analyze(self, request: pb.AnalyzeRequest, context: Context) -> pb.AnalyzeResponse:
        result = await self._gateway.analyze(request.utterance, timeout=context.time_remaining())
        return pb.AnalyzeResponse(utterance=result)

    async def Synthesize(self, request: pb.SynthesizeRequest, context: Context) -> pb.SynthesizeResponse:
        result = await self._gateway.synthesize(request.utterance, timeout=context.time_remaining())
        return pb.SynthesizeResponse(utterance=result)

    async def ListVoices(self, request: pb.ListVoicesRequest, context: Context) -> pb.ListVoicesResponse:
        return pb.ListVoicesResponse(voices=await self._gateway.voices(timeout=context.time_remaining()))

    async def Stream(
        self, requests: AsyncIterator[pb.StreamRequest], context: Context
    ) -> AsyncIterator[pb.StreamResponse]:
        requests = aiter(requests)
        first = await anext(requests, None)
        if first is None:
            return
        request = first.utterance
        request.text += first.text
        if request.id:
            structlog.contextvars.bind_contextvars(request_id=request.id[:200])
        more = None if first.last else _texts(requests)
        clauses = self._gateway.stream(request, more, timeout=context.time_remaining())
        encoding = request.audio_options.encoding
        async with aclosing(clauses), aclosing(_encoded(clauses, encoding or "pcm")) as replies:
            async for reply in replies:
                yield pb.StreamResponse(utterance=reply)


async def _texts(requests: AsyncIterator[pb.StreamRequest]) -> AsyncIterator[str]:
    async for request in requests:
        if request.HasField("utterance"):
            raise InputError("Only the first message of a stream may set `utterance`. Send more as `text`.")
        yield request.text
        if request.last:
            return


async def _encoded(clauses: AsyncIterator[Utterance], encoding: str) -> AsyncGenerator[Utterance, None]:
    """A codec holds back a fraction of a second, which follows in a last reply with no text."""
    encoder, tail = None, Utterance()
    async for clause in clauses:
        audio = clause.audio
        clause.audio_options.encoding = encoding
        if encoding != "pcm":
            encoder = encoder or Encoder(encoding, audio.sample_rate)
            audio.data, audio.encoding = await asyncio.to_thread(encoder.feed, audio.data), encoding
            tail.id, tail.audio.encoding, tail.audio.sample_rate = clause.id, encoding, audio.sample_rate
        yield clause
    if encoder and (data := encoder.finish()):
        tail.audio.data = data
        yield tail
