"""The choices in `Options`. The first of each is the default."""

from siann.errors import InputError
from siann.v1.utterance_pb2 import Options

LANGUAGES = ("nan", "cmn", "tha")
SOURCES = ("mandarin", "taiwanese")
ACCENTS = ("south", "north")
ARBITERS = ("learned", "confidence")
TONES = ("citation", "surface")

_CHOICES = {"language": LANGUAGES, "source": SOURCES, "accent": ACCENTS, "arbiter": ARBITERS}


def settle(options: Options) -> None:
    """Fill in the defaults, and refuse a value that is not a choice."""
    for name, choices in _CHOICES.items():
        value = getattr(options, name)
        if not value:
            setattr(options, name, choices[0])
        elif value not in choices:
            raise InputError(f"Unknown {name} {value!r}. Choose from {', '.join(choices)}.")
    if options.source != SOURCES[0] and options.language != "nan":
        raise InputError(f"Taiwanese input is read only as Taiwanese, not as {options.language!r}.")
