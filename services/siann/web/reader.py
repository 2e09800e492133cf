"""What a web server needs of the gateway."""

from collections.abc import AsyncGenerator, Sequence
from typing import Protocol

from siann.v1.gateway_pb2 import Voice
from siann.v1.utterance_pb2 import Utterance


class Reader(Protocol):
    """The gateway itself, or a client of it."""

    async def analyze(self, request: Utterance, /) -> Utterance: ...

    async def synthesize(self, request: Utterance, /) -> Utterance: ...

    def stream(self, request: Utterance, /) -> AsyncGenerator[Utterance, None]: ...

    async def voices(self) -> Sequence[Voice]: ...
