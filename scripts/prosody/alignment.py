"""Finds the syllables in recordings whose words are known.

Each sound is a short chain of Gaussian states over cepstra, trained from a flat start on the recordings
themselves. Neither tones nor pitch take part, so the cuts favour no account of them.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.fft import dct

from siann.languages.nan.syllables import split

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]

SAMPLE_RATE = 16000
FRAME = 0.01
"""Seconds."""

_SILENCE = "silence"
_PAUSE_COST = 25.0
_ROUNDS = 12
_BATCH = 32
_PRIOR_FRAMES = 20


class Cut(NamedTuple):
    """Frames."""

    start: int
    rhyme: int
    end: int


def analyse(samples: Floats) -> Floats:
    """Normalised cepstra and their slopes, a row for each frame."""
    emphasised = np.pad(samples[1:] - 0.97 * samples[:-1], 200)
    frames = sliding_window_view(emphasised, 400)[:: int(SAMPLE_RATE * FRAME)] * np.hamming(400)
    edges = 700 * (np.geomspace(1.1, 1 + 7600 / 700, 28) - 1)
    hertz = np.fft.rfftfreq(512, 1 / SAMPLE_RATE)
    bands = np.array([np.interp(hertz, edges[at : at + 3], [0, 1, 0]) for at in range(len(edges) - 2)])
    power = np.abs(np.fft.rfft(frames, 512)) ** 2 @ bands.T
    cepstra = dct(np.log(power + power.max() * 1e-7), norm="ortho")[:, :13]
    features = np.hstack([cepstra, np.gradient(cepstra, axis=0)])
    normalised: Floats = (features - features.mean(0)) / features.std(0)
    return normalised


def align(features: Sequence[Floats], transcripts: Sequence[Sequence[str]]) -> list[list[Cut]]:
    """Where each syllable is. A transcript holds syllables without their tones."""
    chains = [_chain(bases) for bases in transcripts]
    numbers = {name: at for at, name in enumerate(sorted({name for chain in chains for name, _ in chain}))}
    states = [np.array([numbers[name] for name, _ in chain]) for chain in chains]
    paths = [
        _flat_start(each, chain != numbers[_SILENCE]) for each, chain in zip(features, states, strict=True)
    ]
    frames = np.vstack(features)
    moments = np.hstack([frames**2, frames, np.ones((len(frames), 1))]).astype(np.float32)
    by_recording = np.split(moments, np.cumsum([len(each) for each in features])[:-1])
    by_length = np.argsort([len(each) for each in features], kind="stable")
    for _ in range(_ROUNDS):
        visited = np.concatenate([chain[path] for chain, path in zip(states, paths, strict=True)])
        weights = _fit_gaussians(moments, visited, len(numbers))
        for batch in np.array_split(by_length, -(-len(features) // _BATCH)):
            scores = [by_recording[at] @ weights[states[at]].T for at in batch]
            optional = [states[at] == numbers[_SILENCE] for at in batch]
            for at, path in zip(batch, _viterbi(scores, optional), strict=True):
                paths[at] = path
    return [_cuts(chain, path) for chain, path in zip(chains, paths, strict=True)]


def _chain(bases: Sequence[str]) -> list[tuple[str, str]]:
    """Each state's name, and the part of a syllable that it belongs to."""
    chain = [(_SILENCE, "")]
    for base in bases:
        initial, final = split(base)
        nasal = "~" * ("nn" in final or (initial in ("m", "n", "ng") and final[-1] in "aeiouh"))
        sounds = re.findall("oo|ng|[ei]r|.", final.replace("nn", "").removesuffix("h"))
        chain += [(f"{initial}-{step}", "initial") for step in range(3 if initial else 0)]
        for sound in sounds:
            steps = 4 if len(sounds) == 1 else 2
            name = sound + nasal * (sound[0] in "aeiou") + "!" * (steps == 4)
            chain += [(f"{name}{step}", "stop" if sound in "ptk" else "rhyme") for step in range(steps)]
        chain.append((_SILENCE, ""))
    return chain


def _flat_start(features: Floats, spoken: NDArray[np.bool_]) -> Ints:
    """Spread the states evenly over the stretch that is loud."""
    level = features[:, 0]
    first, last = np.flatnonzero(level > 0.6 * level.min() + 0.4 * level.max())[[0, -1]]
    path = np.zeros(len(features), int)
    path[first:last] = np.flatnonzero(spoken)[np.arange(last - first) * spoken.sum() // (last - first)]
    path[last:] = len(spoken) - 1
    return path


def _fit_gaussians(moments: Floats, visited: Ints, count: int) -> Floats:
    """For each state, the weights that turn a frame's moments (x², x, 1) into its log likelihood."""
    sums = np.array([np.bincount(visited, column, count) for column in moments.T]).T
    squares, totals = np.hsplit(sums[:, :-1], 2)
    frames = sums[:, -1:]
    mean = totals / np.maximum(frames, 1)
    variance = (squares - frames * mean**2 + _PRIOR_FRAMES * 0.5) / (frames + _PRIOR_FRAMES)
    variance = np.maximum(variance, 0.05)
    constant = -0.5 * (mean**2 / variance + np.log(variance)).sum(1, keepdims=True)
    return np.hstack([-0.5 / variance, mean / variance, constant]).astype(np.float32)


def _viterbi(scores: Sequence[Floats], optional: Sequence[NDArray[np.bool_]]) -> list[Ints]:
    """The best path through each chain. A step stays, moves on, or jumps an optional state."""
    length, width = np.max([each.shape for each in scores], axis=0)
    padded = np.full((length, len(scores), width), -1e4, np.float32)
    entering, jumping = np.zeros((len(scores), width)), np.full((len(scores), width), -np.inf)
    for row, (each, skippable) in enumerate(zip(scores, optional, strict=True)):
        padded[: len(each), row, : each.shape[1]] = each
        padded[len(each) :, row, each.shape[1] - 1] = 0
        entering[row, np.flatnonzero(skippable)[:-1]] = -_PAUSE_COST
        jumping[row, np.flatnonzero(skippable)[:-1] + 1] = 0
    best = np.full((len(scores), width + 2), -np.inf)
    best[:, 2] = 0
    steps = np.zeros(padded.shape, np.int8)
    for frame in range(length):
        stay, move, jump = best[:, 2:], best[:, 1:-1] + entering, best[:, :-2] + jumping
        near = np.maximum(stay, move)
        steps[frame] = np.where(jump > near, 2, move > stay)
        best[:, 2:] = np.maximum(near, jump) + padded[frame]
    rows, state = np.arange(len(scores)), np.array([each.shape[1] - 1 for each in scores])
    paths = np.zeros((length, len(scores)), int)
    for frame in reversed(range(length)):
        paths[frame] = state
        state = state - steps[frame, rows, state]
    return [paths[: len(each), row] for row, each in enumerate(scores)]


def _cuts(chain: Sequence[tuple[str, str]], path: Ints) -> list[Cut]:
    parts = [part for _, part in chain]
    entered = np.searchsorted(path, np.arange(len(chain))).tolist()
    silences = [at for at, part in enumerate(parts) if not part]
    return [
        Cut(entered[before + 1], entered[parts.index("rhyme", before)], entered[after])
        for before, after in pairwise(silences)
    ]
