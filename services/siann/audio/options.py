"""The choices in `AudioOptions`."""

from pathlib import Path

from siann.errors import InputError
from siann.v1.audio_pb2 import AudioOptions

DEFAULT_VOICE = "default"
DEFAULT_SAMPLE_RATE = 24000
TELEPHONE_SAMPLE_RATE = 8000
MEDIA_TYPES = {
    "wav": "audio/wav",
    "pcm": "audio/pcm",
    "flac": "audio/flac",
    "opus": "audio/ogg",
    "mp3": "audio/mpeg",
    "mulaw": "audio/PCMU",
    "alaw": "audio/PCMA",
}
ENCODINGS = tuple(MEDIA_TYPES)

_SUFFIXES = {name: name for name in ENCODINGS} | {
    "raw": "pcm",
    "ogg": "opus",
    "ulaw": "mulaw",
    "ul": "mulaw",
    "al": "alaw",
}
_RANGES = {"rate": (0.25, 4), "pitch": (-20, 20), "sample_rate": (8000, 96000)}
_MP3_SAMPLE_RATES = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)


def settle_audio(options: AudioOptions) -> None:
    """Fill in the defaults, and refuse a value that is out of range. Calling it again changes nothing."""
    options.voice = options.voice or DEFAULT_VOICE
    options.rate = options.rate or 1
    options.encoding = options.encoding or ENCODINGS[0]
    if options.encoding not in ENCODINGS:
        raise InputError(f"Unknown encoding {options.encoding!r}. Choose from {', '.join(ENCODINGS)}.")
    if not options.sample_rate:
        telephone = options.encoding in ("mulaw", "alaw")
        options.sample_rate = TELEPHONE_SAMPLE_RATE if telephone else DEFAULT_SAMPLE_RATE
    for name, (lowest, highest) in _RANGES.items():
        value = getattr(options, name)
        if not lowest <= value <= highest:
            raise InputError(
                f"The {name.replace('_', ' ')} must be from {lowest} to {highest}, not {value:g}."
            )
    if options.encoding == "mp3" and options.sample_rate not in _MP3_SAMPLE_RATES:
        choices = ", ".join(map(str, _MP3_SAMPLE_RATES))
        raise InputError(f"MP3 has no sample rate of {options.sample_rate}. Choose from {choices}.")


def encoding_for(path: Path) -> str:
    """The encoding that a file's suffix asks for. No suffix, as in /dev/stdout, means WAV."""
    suffix = path.suffix.lower().removeprefix(".") or ENCODINGS[0]
    if suffix not in _SUFFIXES:
        raise InputError(f"Cannot tell the audio format of {path}. End its name in .{', .'.join(_SUFFIXES)}.")
    return _SUFFIXES[suffix]
