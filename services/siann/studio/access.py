"""The write token, which guards whatever changes the model or shows stored text."""

from dataclasses import dataclass, field
from functools import wraps

from aiohttp import web
from aiohttp.typedefs import Handler

from siann.errors import InputError
from siann.web.failures import Refusal
from siann.web.guards import is_loopback, matches

HEADER = "X-Siann-Write-Token"


@dataclass(frozen=True)
class Access:
    """As on gRPC, changes need no token only on a server that has none at all and is bound to loopback."""

    host: str
    token: str | None = field(repr=False)
    write_token: str | None = field(repr=False)

    def __post_init__(self) -> None:
        if self.token and self.token == self.write_token:
            raise InputError(
                "--write-token is the same as --token, so every reader could write. Choose another."
            )

    def for_editors(self, handler: Handler) -> Handler:
        @wraps(handler)
        async def guarded(request: web.Request) -> web.StreamResponse:
            if self.write_token and not matches(request.headers.get(HEADER, ""), self.write_token):
                raise Refusal(403, "invalid_write_token", "The write token is missing or wrong.")
            if not self.write_token and (self.token or not is_loopback(self.host)):
                raise Refusal(403, "read_only", "This studio is read-only. Start it with --write-token.")
            return await handler(request)

        return guarded
