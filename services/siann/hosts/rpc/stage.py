"""A stage as a gRPC service."""

import asyncio
from typing import Any

import grpc

from siann.hosts.rpc.calls import Context
from siann.hosts.worker import Worker
from siann.pipeline import SCORERS, STAGES
from siann.v1.gateway_pb2 import Voice
from siann.v1.stage_pb2 import RunRequest, RunResponse, VoicesRequest, VoicesResponse
from siann.v1.utterance_pb2 import Utterance


def service_name(stage: str) -> str:
    return f"siann.v1.{stage.capitalize()}Service"


def local_voices() -> list[Voice]:
    from siann.voices.catalog import list_voices

    return [Voice(name=voice.name, kind=voice.kind) for voice in list_voices()]


def add_stage(server: grpc.aio.Server, worker: Worker) -> None:
    async def run(request: RunRequest, _: Context) -> RunResponse:
        result = await worker.run(request.utterance, from_start=request.from_start)
        if worker.stage in SCORERS:
            result = Utterance(scores=result.scores[-1:], snapshot_version=result.snapshot_version)
        return RunResponse(utterance=result)

    async def voices(_request: VoicesRequest, _: Context) -> VoicesResponse:
        return VoicesResponse(voices=await asyncio.to_thread(local_voices))

    unary = grpc.unary_unary_rpc_method_handler
    methods: dict[str, grpc.RpcMethodHandler[Any, Any]] = {
        "Run": unary(run, RunRequest.FromString, RunResponse.SerializeToString)
    }
    if worker.stage == STAGES[-1]:
        methods["Voices"] = unary(voices, VoicesRequest.FromString, VoicesResponse.SerializeToString)
    server.add_generic_rpc_handlers(
        [grpc.method_handlers_generic_handler(service_name(worker.stage), methods)]
    )
