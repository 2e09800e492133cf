"""Reads Mandarin text aloud in Taiwanese: `siann.read(text)` gives the readings and `siann.say(text)` the speech."""

from importlib import import_module
from typing import TYPE_CHECKING

from siann.errors import InputError, ModelError, SetupError, SiannError

if TYPE_CHECKING:
    from siann.api import read, say, stream
    from siann.results import Reading, Speech

__all__ = [
    "InputError",
    "ModelError",
    "Reading",
    "SetupError",
    "SiannError",
    "Speech",
    "read",
    "say",
    "stream",
]

# Imported on first use, so that no command or service pays for the parts that it does not run.
_MODULES = {"read": "api", "say": "api", "stream": "api", "Reading": "results", "Speech": "results"}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'siann' has no attribute {name!r}")
        return getattr(import_module(f"siann.{_MODULES[name]}"), name)
