"""The certificates of one process, for gRPC, HTTP and Kafka."""

import ssl
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from siann.errors import SetupError

if TYPE_CHECKING:
    import grpc


@dataclass(frozen=True)
class Tls:
    """PEM files. With none of them, connections are not encrypted."""

    cert: Path | None = None
    """This process's certificate: as a server, and as a client when the server asks for one."""
    key: Path | None = None
    ca: Path | None = None
    """Who signed the peers' certificates. By default, the authorities that the system trusts."""
    mutual: bool = False
    """As a server, refuse a client without a certificate from `ca`."""
    server_name: str | None = None
    """As a client, the name to expect in the server's certificate, if it is not the one dialled."""

    def __post_init__(self) -> None:
        if bool(self.cert) != bool(self.key):
            raise SetupError("A TLS certificate and its key go together. Give both or neither.")
        if self.mutual and not (self.cert and self.ca):
            raise SetupError("Mutual TLS needs --tls-cert, --tls-key and --tls-ca.")

    def server_context(self) -> ssl.SSLContext | None:
        if not self.cert:
            return None
        context = self._context(ssl.Purpose.CLIENT_AUTH)
        if self.mutual:
            context.verify_mode = ssl.CERT_REQUIRED
        return context

    def client_context(self) -> ssl.SSLContext:
        return self._context(ssl.Purpose.SERVER_AUTH)

    def server_credentials(self) -> "grpc.ServerCredentials | None":
        import grpc

        if not (self.cert and self.key):
            return None
        self.server_context()  # gRPC would report a bad file as a port that cannot be bound.
        pair = (self.key.read_bytes(), self.cert.read_bytes())
        return grpc.ssl_server_credentials([pair], _read(self.ca) if self.mutual else None, self.mutual)

    def channel_credentials(self) -> "grpc.ChannelCredentials | None":
        import grpc

        if not (self.cert or self.ca or self.server_name):
            return None
        self.client_context()
        return grpc.ssl_channel_credentials(_read(self.ca), _read(self.key), _read(self.cert))

    def _context(self, purpose: ssl.Purpose) -> ssl.SSLContext:
        try:
            context = ssl.create_default_context(purpose, cafile=self.ca)
            if self.cert:
                context.load_cert_chain(self.cert, self.key, password="")
        except OSError as error:
            files = ", ".join(str(path) for path in (self.cert, self.key, self.ca) if path)
            raise SetupError(
                f"Cannot use {files} for TLS: {error.strerror}. Give PEM files, with an unencrypted key."
            ) from error
        return context


def _read(path: Path | None) -> bytes | None:
    return path.read_bytes() if path else None
