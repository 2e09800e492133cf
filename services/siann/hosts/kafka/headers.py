"""The record headers that siann reads or writes. All others pass from a request to its results."""

from collections.abc import Sequence

Headers = Sequence[tuple[str, bytes | None]]

CONTENT_TYPE = "content-type"
ACCEPT = "accept"
"""On a request: the form of its results. By default protobuf for protobuf, and otherwise JSON."""
RECORD_ID = "siann-id"
"""On a result: the same in a repeat, and in no other record."""
SOURCE = "siann-source"
"""On a result: the same in all the results of one request."""

PLAIN, JSON, PROTOBUF = "text/plain", "application/json", "application/x-protobuf"


def header(headers: Headers, name: str) -> str:
    """The last value under a name, in any case, or the empty string."""
    for key, value in reversed(headers):
        if key.lower() == name:
            return (value or b"").decode(errors="replace")
    return ""
