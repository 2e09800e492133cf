"""Why a running service did not do what was asked, when the request itself is sound."""

from siann.errors import SetupError


class Overloaded(SetupError):
    """The service has more work waiting than it accepts."""


class Unavailable(SetupError):
    """A service or the broker cannot be reached."""


class Refused(SetupError):
    """The token is missing or wrong."""
