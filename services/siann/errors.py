"""Failures that are reported in one line: each message names the cause and what to do next."""


class SiannError(Exception):
    """The base of every error that siann raises on purpose."""


class InputError(SiannError, ValueError):
    """The caller's text, file or option is at fault. Sending it again cannot help."""


class ModelError(SiannError):
    """A snapshot or a voice is missing, damaged or too new."""


class SetupError(SiannError):
    """The machine lacks something: an extra, Java, a free port, a reachable server."""
