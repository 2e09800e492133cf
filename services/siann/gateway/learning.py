"""Labels and snapshots over gRPC."""

from collections.abc import AsyncIterator

from siann.hosts.rpc.calls import Context
from siann.hosts.service import Service
from siann.learning.desk import Desk
from siann.v1 import learning_service_pb2 as pb
from siann.v1 import learning_service_pb2_grpc as rpc

WRITE_METHODS = ("SubmitLabels", "ExportLabels", "PinSnapshot", "UnpinSnapshot", "RollBackSnapshot")
"""They change the model, or show the text of labels."""

_LABELS_IN_A_REPLY = 100


def add_learning(service: Service, desk: Desk) -> None:
    servicer = _Servicer(desk)
    rpc.add_LabelServiceServicer_to_server(servicer, service.server)  # type: ignore[arg-type]
    rpc.add_SnapshotServiceServicer_to_server(servicer, service.server)  # type: ignore[arg-type]
    for each in pb.DESCRIPTOR.services_by_name.values():
        service.announce(each.full_name)


class _Servicer:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    async def SubmitLabels(self, request: pb.SubmitLabelsRequest, _: Context) -> pb.SubmitLabelsResponse:
        return pb.SubmitLabelsResponse(ids=await self._desk.submit(request.labels))

    async def GetLabelStatus(
        self, request: pb.GetLabelStatusRequest, _: Context
    ) -> pb.GetLabelStatusResponse:
        return pb.GetLabelStatusResponse(statuses=await self._desk.statuses(request.labels))

    async def ExportLabels(
        self, request: pb.ExportLabelsRequest, _: Context
    ) -> AsyncIterator[pb.ExportLabelsResponse]:
        labels = await self._desk.export(set_aside=request.set_aside)
        for start in range(0, len(labels), _LABELS_IN_A_REPLY):
            yield pb.ExportLabelsResponse(labels=labels[start : start + _LABELS_IN_A_REPLY])

    async def ListSnapshots(self, request: pb.ListSnapshotsRequest, _: Context) -> pb.ListSnapshotsResponse:
        return pb.ListSnapshotsResponse(history=await self._desk.history(request.language))

    async def PinSnapshot(self, request: pb.PinSnapshotRequest, _: Context) -> pb.PinSnapshotResponse:
        return pb.PinSnapshotResponse(history=await self._desk.pin(request.language, request.version))

    async def UnpinSnapshot(self, request: pb.UnpinSnapshotRequest, _: Context) -> pb.UnpinSnapshotResponse:
        return pb.UnpinSnapshotResponse(history=await self._desk.unpin(request.language))

    async def RollBackSnapshot(
        self, request: pb.RollBackSnapshotRequest, _: Context
    ) -> pb.RollBackSnapshotResponse:
        return pb.RollBackSnapshotResponse(
            history=await self._desk.roll_back(request.language, request.version)
        )
