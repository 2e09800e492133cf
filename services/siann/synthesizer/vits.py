"""A VITS model in ONNX, as Piper, Transformers (MMS) and sherpa-onnx (MMS) lay it out."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siann.errors import ModelError, SetupError

_STRETCH = "siann_stretch"
_NOISE = {"noise_scale": 0.667, "length_scale": 1.0, "noise_w": 0.8}


@dataclass(frozen=True)
class Layout:
    """What the files beside the model say."""

    ids: Mapping[str, Sequence[int]]
    sample_rate: int
    script: str
    """What the model reads, unless siann.json says otherwise."""
    opening: Sequence[int]
    blank: Sequence[int]
    """What follows each symbol."""
    closing: Sequence[int]
    scales: Mapping[str, float]


class Vits:
    def __init__(self, path: Path, folder: Path) -> None:
        """`folder` holds the settings, if they are not beside the model at `path`."""
        try:
            import onnx
            import onnxruntime
        except ImportError as error:
            raise SetupError(
                "A neural voice needs onnxruntime. Install siann with the extra [neural]."
            ) from error
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.log_severity_level = 4
        self._path = path
        try:
            model = onnx.load(path)
            _open_durations(model, path)
            self._session = onnxruntime.InferenceSession(model.SerializeToString(), options)
        except ModelError:
            raise
        except Exception as error:  # neither library has a base class for its errors
            raise ModelError(f"{path} is not an ONNX model that onnxruntime can load.") from error
        try:
            self.layout = _read_layout(path, folder, {each.key: each.value for each in model.metadata_props})
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            raise ModelError(f"Cannot read the settings of the voice {path}: {error!r}.") from error

    def run(
        self, ids: Sequence[int], stretch: Sequence[float]
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The samples, and how many each id has. Each id lasts `stretch` times as long as it would."""
        scales = self.layout.scales
        known: dict[str, Any] = {
            **dict.fromkeys(("input", "input_ids", "x"), np.array([ids], np.int64)),
            **dict.fromkeys(("input_lengths", "x_length"), np.array([len(ids)], np.int64)),
            **{name: np.array([value], np.float32) for name, value in scales.items()},
            "noise_scale_w": np.array([scales["noise_w"]], np.float32),
            "attention_mask": np.ones((1, len(ids)), np.int64),
            "scales": np.array([scales[name] for name in _NOISE], np.float32),
            "sid": np.zeros(1, np.int64),
            _STRETCH: np.array(stretch, np.float32),
        }
        try:
            outputs = self._session.run(
                None, {each.name: known[each.name] for each in self._session.get_inputs()}
            )
        except Exception as error:
            raise ModelError(f"The voice {self._path} does not run as a VITS model: {error!r}.") from error
        samples, frames = (each.ravel().astype(np.float64) for each in (outputs[0], outputs[-1]))
        return np.nan_to_num(samples), frames * len(samples) / max(frames.sum(), 1)


def _open_durations(model: Any, path: Path) -> None:
    """VITS rounds each symbol's frames up at its one Ceil node. Put a factor before it and an output after."""
    from onnx import TensorProto, helper

    graph = model.graph
    found = [index for index, node in enumerate(graph.node) if node.op_type == "Ceil"]
    if len(found) != 1:
        raise ModelError(f"{path} is not a VITS model: its durations cannot be found.")
    ceil = graph.node[found[0]]
    own, ceil.input[0], rounded = ceil.input[0], "siann_stretched", ceil.output[0]
    graph.node.insert(found[0] + 1, helper.make_node("Identity", [rounded], ["siann_frames"]))
    graph.node.insert(found[0], helper.make_node("Mul", [own, _STRETCH], ["siann_stretched"]))
    graph.input.append(helper.make_tensor_value_info(_STRETCH, TensorProto.FLOAT, [None]))
    graph.output.append(helper.make_tensor_value_info("siann_frames", TensorProto.FLOAT, None))


def _read_layout(path: Path, folder: Path, metadata: Mapping[str, str]) -> Layout:
    if (piper := path.with_name(path.name + ".json")).exists():
        config = json.loads(piper.read_bytes())
        ids = config["phoneme_id_map"]
        script = "poj" if config.get("phoneme_type") == "text" else "phones"
        scales = {name: float(config.get("inference", {}).get(name, usual)) for name, usual in _NOISE.items()}
        rate = int(config["audio"]["sample_rate"])
        return Layout(ids, rate, script, ids["^"] + ids["_"], ids["_"], ids["$"], scales)
    if (folder / "vocab.json").exists():
        ids = {
            symbol: [number] for symbol, number in json.loads((folder / "vocab.json").read_bytes()).items()
        }
        rate = int(json.loads((folder / "config.json").read_bytes())["sampling_rate"])
        tokenizer = folder / "tokenizer_config.json"
        blanks = json.loads(tokenizer.read_bytes()).get("add_blank", True) if tokenizer.exists() else True
    elif (folder / "tokens.txt").exists():
        lines = (
            line.rpartition(" ") for line in (folder / "tokens.txt").read_text("utf-8").splitlines() if line
        )
        ids = {symbol or " ": [int(number)] for symbol, _, number in lines}
        rate, blanks = int(metadata["sample_rate"]), metadata.get("add_blank", "1") == "1"
    else:
        raise ModelError(f"The voice {path} needs {piper.name}, vocab.json or tokens.txt with it.")
    return Layout(ids, rate, "poj", [0] * blanks, [0] * blanks, [], _NOISE)
