"""Finds voices: the one that ships, and those in the folder named by SIANN_VOICES.

A request names its voice and never a path, so that a remote caller cannot make a server open a file.
"""

import os
from dataclasses import dataclass
from pathlib import Path

from siann.audio.options import DEFAULT_VOICE
from siann.errors import InputError

BANK_SUFFIX = ".bank"
DEFAULT_BANK = Path(__file__).resolve().parents[1] / "data" / f"{DEFAULT_VOICE}{BANK_SUFFIX}"

_admitted: dict[str, "Voice"] = {}


@dataclass(frozen=True)
class Voice:
    name: str
    kind: str
    """Either "bank" or "neural"."""
    path: Path


def list_voices() -> list[Voice]:
    """The default voice, then the others by name. A voice called "default" in the folder replaces ours."""
    voices = {DEFAULT_VOICE: Voice(DEFAULT_VOICE, "bank", DEFAULT_BANK)}
    if folder := os.environ.get("SIANN_VOICES"):
        # A missing folder is an empty one: a volume may be mounted later.
        for path in sorted(Path(folder).glob("[!.]*")):
            if kind := _kind(path):
                name = path.name if path.is_dir() else path.stem
                voices[name] = Voice(name, kind, path)
    return list(voices.values())


def find_voice(name: str) -> Voice:
    """The voice of that name; the default for an empty name. Safe for a name from a remote caller."""
    if name in _admitted:
        return _admitted[name]
    voices = {voice.name: voice for voice in list_voices()}
    if voice := voices.get(name or DEFAULT_VOICE):
        return voice
    raise InputError(f"Unknown voice {name[:80]!r}. Choose from {', '.join(voices)}.")


def admit_voice(name_or_path: str | Path) -> str:
    """The name by which this process knows a voice that a local user gave by name or by path.

    Only the command line and the Python API call this. A server never does.
    """
    given, path = str(name_or_path), Path(name_or_path)
    if isinstance(name_or_path, str) and given in ("", *(voice.name for voice in list_voices())):
        return given or DEFAULT_VOICE
    if not path.exists():
        names = ", ".join(voice.name for voice in list_voices())
        raise InputError(f"Unknown voice {given!r}. Choose from {names}, or give the path of a voice.")
    kind = _kind(path) or ("bank" if path.is_file() else None)
    if kind is None:
        raise InputError(f"{path} holds no ONNX model. To use recordings, run `siann voice build {path}`.")
    name = str(path.resolve())
    _admitted[name] = Voice(name, kind, path.resolve())
    return name


def find_model(path: Path) -> Path | None:
    """The ONNX file of a neural voice, given that file or its folder."""
    if not path.is_dir():
        return path if path.suffix == ".onnx" else None
    models = [*path.glob("model.onnx"), *path.glob("onnx/model.onnx"), *sorted(path.glob("*.onnx"))]
    return models[0] if models else None


def _kind(path: Path) -> str | None:
    if path.suffix == BANK_SUFFIX and path.is_file():
        return "bank"
    return "neural" if find_model(path) else None
