"""Failures of a running service that are not the caller's fault. Sending the request again may help."""

from siann.errors import SetupError


class Overloaded(SetupError):
    """The service has more work waiting than it accepts."""


class Unavailable(SetupError):
    """A service or the broker cannot be reached."""
