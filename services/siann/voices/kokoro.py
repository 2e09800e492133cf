"""Kokoro-82M, the speech model that the default bank is generated with. Users of the bank never need it."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siann.errors import InputError, SetupError
from siann.storage.atomic import write_atomically

REPOSITORY = "onnx-community/Kokoro-82M-v1.0-ONNX"
PITCH = 190.0
"""Hertz. Every take is level, so that no tone leaves a trace in the bank."""
_STEP = 0.025  # seconds in one unit of Kokoro's durations
_SPEED = 0.85
_STYLE_LENGTHS, _STYLE_SIZE = 510, 256  # a voice has one vector for each length of input
_DURATIONS = "/encoder/Clip_output_0"
_PITCHES = "/encoder/F0_proj/Conv_output_0"
_LOWEST_VOICED = 100.0


@dataclass(frozen=True)
class Phrase:
    samples: NDArray[np.float32]
    times: NDArray[np.float64]
    """Seconds at which each symbol starts. A symbol's span mostly holds the sound of the next one."""


class Kokoro:
    """Speaks in the mean of some voices. With a `cache` folder, no phrase is computed twice."""

    def __init__(self, styles: Sequence[Path], cache: Path | None = None) -> None:
        self._styles = np.mean([_read_style(style) for style in styles], 0)
        self._cache = cache

    def speak(self, symbols: str) -> Phrase:
        style = self._styles[len(symbols)]
        key = hashlib.sha256(f"{REPOSITORY} {PITCH} {_SPEED} {symbols}".encode() + style.tobytes())
        path = self._cache / f"{key.hexdigest()[:24]}.npz" if self._cache else None
        if path and path.exists():
            with np.load(path) as kept:
                return Phrase(kept["samples"], kept["times"])
        ids = np.array([[0, *(self._ids[symbol] for symbol in symbols), 0]])
        inputs = {"input_ids": ids, "style": style, "speed": np.array([_SPEED], np.float32)}
        samples, steps = self._session.run(None, inputs)
        phrase = Phrase(samples.ravel(), np.cumsum(steps.ravel(), dtype=np.float64)[:-1] * _STEP)
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
            with write_atomically(path) as file:
                np.savez(file, samples=phrase.samples, times=phrase.times)
        return phrase

    @cached_property
    def _ids(self) -> dict[str, int]:
        ids: dict[str, int] = json.loads(_download("tokenizer.json").read_bytes())["model"]["vocab"]
        return ids

    @cached_property
    def _session(self) -> Any:
        onnxruntime = _need("onnxruntime")
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.log_severity_level = 3
        return onnxruntime.InferenceSession(_open_up(_download("onnx/model.onnx")), options)


def _read_style(path: Path) -> NDArray[np.float32]:
    data = path.read_bytes()
    if len(data) != _STYLE_LENGTHS * _STYLE_SIZE * 4:
        raise InputError(f"{path} is not a Kokoro voice. Give a voices/*.bin of the npm package kokoro-js.")
    return np.frombuffer(data, "<f4").reshape(-1, 1, _STYLE_SIZE)


def _need(module: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise SetupError("Generating a bank needs Kokoro. Install siann with the extra [build].") from error


def _download(name: str) -> Path:
    hub = _need("huggingface_hub")
    try:
        return Path(hub.hf_hub_download(REPOSITORY, name))
    except OSError as error:
        raise SetupError(f"Cannot download {name} of {REPOSITORY}. Check the network.") from error


def _open_up(path: Path) -> bytes:
    """The model with level pitch, and with its durations as a second output."""
    onnx = _need("onnx")
    model, make, real = onnx.load(path), onnx.helper, onnx.TensorProto.FLOAT
    nodes = model.graph.node
    at = next(index for index, node in enumerate(nodes) if node.output[0] == _PITCHES)
    nodes[at].output[0] = "own"
    nodes.insert(at + 1, make.make_node("Greater", ["own", "lowest"], ["voiced"]))
    nodes.insert(at + 2, make.make_node("Where", ["voiced", "level", "own"], [_PITCHES]))
    model.graph.initializer.append(make.make_tensor("lowest", real, [], [_LOWEST_VOICED]))
    model.graph.initializer.append(make.make_tensor("level", real, [], [PITCH]))
    model.graph.output.append(make.make_tensor_value_info(_DURATIONS, real, None))
    serialized: bytes = model.SerializeToString()
    return serialized
