"""The desk of a running gateway."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import grpc

from siann.client import AsyncClient, Refused
from siann.hosts.rpc.status import error_of
from siann.v1 import learning_service_pb2 as pb
from siann.v1.label_pb2 import Label
from siann.v1.learning_service_pb2_grpc import LabelServiceStub, SnapshotServiceStub

_SECONDS = 60


class RemoteDesk:
    def __init__(self, client: AsyncClient, *, write_token: str | None = None) -> None:
        if write_token and not (write_token.isascii() and write_token.isprintable()):
            raise Refused("A token has only printable ASCII characters. Check it for a stray one.")
        self._labels, self._snapshots = LabelServiceStub(client.channel), SnapshotServiceStub(client.channel)
        self._address = client.address
        self._metadata = (("authorization", f"Bearer {write_token}"),) if write_token else client.metadata

    async def submit(self, labels: Sequence[Label]) -> list[str]:
        return list((await self._call(self._labels.SubmitLabels, pb.SubmitLabelsRequest(labels=labels))).ids)

    async def statuses(self, labels: Sequence[Label]) -> list[pb.LabelStatus]:
        return list(
            (await self._call(self._labels.GetLabelStatus, pb.GetLabelStatusRequest(labels=labels))).statuses
        )

    async def export(self, *, set_aside: bool = False) -> list[Label]:
        replies = self._labels.ExportLabels(
            pb.ExportLabelsRequest(set_aside=set_aside), metadata=self._metadata
        )
        with self._translated():
            return [label async for reply in replies for label in reply.labels]

    async def history(self, language: str = "") -> pb.SnapshotHistory:
        return await self._history(self._snapshots.ListSnapshots, pb.ListSnapshotsRequest(language=language))

    async def pin(self, language: str = "", version: str = "") -> pb.SnapshotHistory:
        request = pb.PinSnapshotRequest(language=language, version=version)
        return await self._history(self._snapshots.PinSnapshot, request)

    async def unpin(self, language: str = "") -> pb.SnapshotHistory:
        return await self._history(self._snapshots.UnpinSnapshot, pb.UnpinSnapshotRequest(language=language))

    async def roll_back(self, language: str = "", version: str = "") -> pb.SnapshotHistory:
        request = pb.RollBackSnapshotRequest(language=language, version=version)
        return await self._history(self._snapshots.RollBackSnapshot, request)

    async def _history(self, method: Any, request: object) -> pb.SnapshotHistory:
        history: pb.SnapshotHistory = (await self._call(method, request)).history
        return history

    async def _call(self, method: Any, request: object) -> Any:
        with self._translated():
            return await method(request, timeout=_SECONDS, metadata=self._metadata)

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except grpc.RpcError as failure:
            raise error_of(failure, f"the gateway at {self._address}") from None
