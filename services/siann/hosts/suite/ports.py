"""Ports on this machine."""

import random
import socket

from siann.errors import SetupError
from siann.hosts.listen import LOOPBACK

# Below the range from which the system numbers outgoing connections, one of which could otherwise
# take the port of a service that is starting or restarting.
_RANGE = range(20_000, 32_000)

_given: set[int] = set()


def check_port(host: str, port: int, flag: str) -> None:
    """Refuse a port that cannot be listened on."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0].lower()
        raise SetupError(
            f"Cannot listen on port {port} of {host}: {cause}. Choose another with {flag}."
        ) from error


def free_ports(count: int) -> list[int]:
    """Loopback ports that nothing listens on, and that this process has not been given before."""
    ports: list[int] = []
    for port in random.SystemRandom().sample(_RANGE, len(_RANGE)):
        if len(ports) == count:
            return ports
        try:
            check_port(LOOPBACK, port, "")
        except SetupError:
            continue
        if port not in _given:
            _given.add(port)
            ports.append(port)
    raise SetupError(f"No port from {_RANGE.start} to {_RANGE.stop} is free on {LOOPBACK}.")
