"""Synthesis beside Piper's en_US-ljspeech-medium, in CPU seconds for each second of audio, on one thread.

    python -m tests.benchmarks.synthesis [CORPORA]

Ours is the whole of `siann.say`, from Mandarin text. Piper's is its own package, from English text. Each round
has sentences of its own, and the first only warms up.
"""

import csv
import json
import os
import statistics
import sys
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import onnxruntime
from huggingface_hub import hf_hub_download
from piper import PiperConfig, PiperVoice

import siann
from tests.benchmarks.figures import spread

ROUNDS = 5
PIPER = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"


def load_piper():
    model, config = (hf_hub_download("rhasspy/piper-voices", name) for name in (PIPER, PIPER + ".json"))
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    session = onnxruntime.InferenceSession(model, options)
    return PiperVoice(session=session, config=PiperConfig.from_dict(json.loads(Path(config).read_bytes())))


def column(path, name):
    with path.open(encoding="utf-8", newline="") as file:
        return [row[name] for row in csv.DictReader(file, delimiter="\t")]


def cost(speak, lines):
    start = time.process_time()
    seconds = sum(map(speak, lines))
    return (time.process_time() - start) / seconds


def main(corpora="../shared/corpora"):
    mandarin = column(Path(corpora, "taiwanese/dev/news.tsv"), "mandarin")[:240]
    mandarin = [line.replace(" ", "") for line in mandarin]
    english = [
        column(path, "sentence")[0] for path in sorted(Path(corpora, "english/eval").glob("*.tsv"))[:30]
    ]
    piper = load_piper()

    def say(line):
        return siann.say(line).duration

    def say_with_peer(line):
        return sum(len(chunk.audio_float_array) / chunk.sample_rate for chunk in piper.synthesize(line))

    _, *rounds = [
        (cost(say, mandarin[index :: ROUNDS + 1]), cost(say_with_peer, english[index :: ROUNDS + 1]))
        for index in range(ROUNDS + 1)
    ]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    ratios = [other / own for own, other in rounds]
    print(f"Synthesis: siann {ours:.4f} and Piper {theirs:.4f} CPU seconds for each second of audio")
    print(f"ratio {spread(ratios, digits=1)}, target ≥ 3×")


if __name__ == "__main__":
    main(*sys.argv[1:])
