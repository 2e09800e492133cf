"""Who may call the gateway."""

import hmac
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from siann.hosts.failures import Refused


@dataclass(frozen=True)
class Tokens:
    """Reading needs either token, if `read` is set. Changing the model needs `write`.

    Without `write`, changes are open only on a gateway that has no token at all and listens on loopback.
    """

    read: str | None = field(repr=False)
    write: str | None = field(repr=False)
    write_methods: Collection[str]
    loopback: bool

    def authorize(self, method: str, metadata: Mapping[str, str]) -> None:
        scheme, _, bearer = metadata.get("authorization", "").partition(" ")
        given = bearer.strip() if scheme.lower() == "bearer" else metadata.get("x-goog-api-key", "")
        if _matches(given, self.write):
            return
        if method in self.write_methods or method.rpartition("/")[2] in self.write_methods:
            if self.write:
                raise Refused("This needs the gateway's write token. Send it as a bearer token.")
            if self.read or not self.loopback:
                raise Refused("This gateway takes no changes. Start it with --write-token.")
        elif self.read and not _matches(given, self.read):
            raise Refused(
                "The token is missing or wrong. Send the gateway's as a bearer token (SIANN_TOKEN)."
            )


def _matches(given: str, token: str | None) -> bool:
    return bool(token) and hmac.compare_digest(given.encode(), (token or "").encode())
