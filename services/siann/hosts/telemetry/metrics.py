"""The plain HTTP port of a service: /metrics for Prometheus, and /healthz and /readyz for probes."""

import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.server import ThreadingHTTPServer

from prometheus_client import MetricsHandler
from prometheus_client.metrics import disable_created_metrics

SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60)
"""The buckets of every latency histogram."""


@contextmanager
def serve_metrics(host: str, port: int, ready: Callable[[], bool]) -> Iterator[int]:
    """Serve from a thread, and give the port."""

    class Handler(MetricsHandler):
        timeout = 10

        def do_GET(self) -> None:
            if self.path.partition("?")[0] == "/metrics":
                super().do_GET()
                return
            self.send_response({"/healthz": 200, "/readyz": 200 if ready() else 503}.get(self.path, 404))
            self.end_headers()

    class Server(ThreadingHTTPServer):
        address_family = socket.AF_INET6 if ":" in host else socket.AF_INET

        def handle_error(self, request: object, client_address: object) -> None:
            """A prober that hangs up is not worth a traceback among the JSON lines."""

    disable_created_metrics()  # type: ignore[no-untyped-call]
    with Server((host, port), Handler) as server:
        threading.Thread(target=server.serve_forever, name="metrics", daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()
