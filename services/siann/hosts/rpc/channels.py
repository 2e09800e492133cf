"""Channels that spread calls over a service's replicas, and follow them as they come and go."""

import json
import re
import socket
from typing import Any

import grpc

from siann.errors import SetupError
from siann.hosts.tls import Tls

_ADDRESS = re.compile(r"(?P<host>\[[0-9A-Fa-f:.]+\]|[^\s:/\[\]]+):(?P<port>\d{1,5})")
_BALANCING: dict[str, Any] = {"loadBalancingConfig": [{"round_robin": {}}]}
# A gateway that is stopping cancels the calls that it had not begun. None of its methods changes anything.
_RETRY = {
    "maxAttempts": 5,
    "initialBackoff": "0.05s",
    "maxBackoff": "1s",
    "backoffMultiplier": 2,
    "retryableStatusCodes": ["UNAVAILABLE", "CANCELLED"],
}
_RETRIES = {"methodConfig": [{"name": [{"service": "siann.v1.GatewayService"}], "retryPolicy": _RETRY}]}
_OPTIONS = {
    "grpc.service_config_disable_resolution": 1,
    "grpc.max_receive_message_length": -1,
    # gRPC looks a name up again whenever a connection ends, but by default only every 30 seconds.
    "grpc.dns_min_time_between_resolutions_ms": 500,
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 1000,
    # These find a replica whose machine vanished without closing the connection.
    "grpc.keepalive_time_ms": 20_000,
    "grpc.keepalive_timeout_ms": 10_000,
    "grpc.enable_http_proxy": 0,
    "grpc.use_local_subchannel_pool": 1,
}


def open_channel(address: str, tls: Tls | None = None) -> grpc.aio.Channel:
    """`address` is HOST:PORT, several of those with commas between, or a gRPC target such as dns:///…."""
    target, credentials, options = _plan(address, tls or Tls())
    if credentials:
        return grpc.aio.secure_channel(target, credentials, options)
    return grpc.aio.insecure_channel(target, options)


def open_blocking_channel(address: str, tls: Tls | None = None) -> grpc.Channel:
    target, credentials, options = _plan(address, tls or Tls())
    if credentials:
        return grpc.secure_channel(target, credentials, options)
    return grpc.insecure_channel(target, options)


def _plan(address: str, tls: Tls) -> tuple[str, grpc.ChannelCredentials | None, list[tuple[str, Any]]]:
    options = _OPTIONS | {"grpc.service_config": json.dumps(_BALANCING | _RETRIES)}
    if tls.server_name:
        options["grpc.ssl_target_name_override"] = tls.server_name
    return _target(address), tls.channel_credentials(), list(options.items())


def _target(address: str) -> str:
    if address.startswith(("dns:/", "unix:", "ipv4:", "ipv6:")):
        return address
    replicas = [_ADDRESS.fullmatch(each.strip()) for each in address.split(",")]
    parsed = [
        (each["host"], int(each["port"])) for each in replicas if each and 0 < int(each["port"]) < 2**16
    ]
    if len(parsed) < len(replicas):
        raise SetupError(f"Cannot read the address {address!r}. Write it as HOST:PORT.")
    if len(parsed) == 1:
        return f"dns:///{address.strip()}"
    try:
        return "ipv4:" + ",".join(f"{socket.gethostbyname(host)}:{port}" for host, port in parsed)
    except OSError as error:
        raise SetupError(f"Cannot find an IPv4 address for every host in {address}.") from error
