"""How the gateway reaches the stages: as services, or in its own process."""

import asyncio
import time
from collections.abc import Mapping
from typing import Any, Protocol

import grpc

from siann.hosts.failures import Unavailable
from siann.hosts.rpc.channels import open_channel
from siann.hosts.rpc.stage import local_voices, service_name
from siann.hosts.rpc.status import error_of
from siann.hosts.telemetry.tracing import context_of
from siann.hosts.tls import Tls
from siann.hosts.worker import Worker
from siann.pipeline import SCORERS, STAGES
from siann.snapshots.shelf import Shelf
from siann.v1.gateway_pb2 import Voice
from siann.v1.stage_pb2 import RunRequest, RunResponse, VoicesRequest, VoicesResponse
from siann.v1.utterance_pb2 import Utterance

# Seconds to wait before each further try. A stage changes nothing, so a call is always safe to repeat.
# The first tries go to other replicas; the later ones outlast a restart. A scorer is not waited for.
_PAUSES = (0, 0, 0.05, 0.1, 0.2, 0.4, *[0.5] * 12)
_SCORER_PAUSES = (0, 0)


class Stages(Protocol):
    async def run(
        self, stage: str, part: Utterance, *, deadline: float, from_start: bool = False
    ) -> Utterance:
        """What the stage makes of `part`, which is left as it is. `deadline` is by `time.monotonic`."""

    async def voices(self, *, deadline: float) -> list[Voice]: ...


class LocalStages:
    def __init__(self, shelf: Shelf) -> None:
        self._workers = {stage: Worker(stage, shelf) for stage in STAGES}

    async def run(
        self, stage: str, part: Utterance, *, deadline: float, from_start: bool = False
    ) -> Utterance:
        async with asyncio.timeout(deadline - time.monotonic()):
            return await self._workers[stage].run(part, from_start=from_start)

    async def voices(self, *, deadline: float) -> list[Voice]:
        return local_voices()


class RemoteStages:
    """Use it with `async with`."""

    def __init__(self, addresses: Mapping[str, str], tls: Tls | None = None) -> None:
        self._channels = {stage: open_channel(addresses[stage], tls) for stage in STAGES}
        self._run = {
            stage: channel.unary_unary(
                f"/{service_name(stage)}/Run", RunRequest.SerializeToString, RunResponse.FromString
            )
            for stage, channel in self._channels.items()
        }
        self._voices = self._channels[STAGES[-1]].unary_unary(
            f"/{service_name(STAGES[-1])}/Voices", VoicesRequest.SerializeToString, VoicesResponse.FromString
        )

    async def __aenter__(self) -> "RemoteStages":
        for channel in self._channels.values():
            channel.get_state(try_to_connect=True)
        return self

    async def __aexit__(self, *_: object) -> None:
        for channel in self._channels.values():
            await channel.close()

    async def run(
        self, stage: str, part: Utterance, *, deadline: float, from_start: bool = False
    ) -> Utterance:
        request = RunRequest(utterance=part, from_start=from_start)
        reply: RunResponse = await _call(stage, self._run[stage], request, deadline)
        return reply.utterance

    async def voices(self, *, deadline: float) -> list[Voice]:
        reply: VoicesResponse = await _call(STAGES[-1], self._voices, VoicesRequest(), deadline)
        return list(reply.voices)


async def _call(stage: str, method: Any, request: object, deadline: float) -> Any:
    pauses = iter(_SCORER_PAUSES if stage in SCORERS else _PAUSES)
    while True:
        try:
            return await method(request, timeout=deadline - time.monotonic(), metadata=context_of() or None)
        except grpc.RpcError as failure:
            error, pause = error_of(failure, f"the {stage} service"), next(pauses, None)
            if not isinstance(error, Unavailable) or pause is None or time.monotonic() + pause >= deadline:
                raise error from None
        await asyncio.sleep(pause)
