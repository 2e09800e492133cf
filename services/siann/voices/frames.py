"""Speech as WORLD frames, 5 ms apart: a spectral envelope on a mel scale, then aperiodicity. All in decibels."""

import numpy as np
import pyworld
from numpy.typing import NDArray

SAMPLE_RATE = 24000
HOP = 120
STEP = HOP / SAMPLE_RATE
BANDS = 80
WIDTH = BANDS + 3
SILENCE = -110.0
LOWEST_PITCH, HIGHEST_PITCH = 50.0, 1000.0

Frames = NDArray[np.float32]
Track = NDArray[np.float64]

BAND_HERTZ = 700 * np.expm1(np.linspace(0, np.log1p(SAMPLE_RATE / 2 / 700), BANDS))
_ANALYSIS_FFT = 1024
_SYNTHESIS_FFT = 512  # twice as fast as WORLD's default, and long enough for a pulse of 50 Hz
_NEPERS = np.log(10) / 10


def _interpolation(given: Track, wanted: Track) -> Frames:
    return np.array([np.interp(wanted, given, row) for row in np.eye(len(given))], np.float32)


def _bins(fft_size: int) -> Track:
    return np.linspace(0, SAMPLE_RATE / 2, fft_size // 2 + 1)


_TO_BANDS = _interpolation(BAND_HERTZ, _bins(_ANALYSIS_FFT)).T
_TO_BANDS /= _TO_BANDS.sum(0)
# Speaking uses no matrix product: BLAS rounds differently with each number of threads, and every host must give
# the same samples. These are the places of the synthesis bins among the bands.
_ENVELOPE_BINS = np.interp(_bins(_SYNTHESIS_FFT), BAND_HERTZ, np.arange(BANDS))
_NOISE_BINS = np.linspace(0, 4, _SYNTHESIS_FFT // 2 + 1)
_BAND_SHARE = (np.gradient(BAND_HERTZ) / (SAMPLE_RATE / 2)).astype(np.float32)


def analyse(samples: Track, pitch: Track, first: int) -> Frames:
    """Frames from number `first` on, one for each value of `pitch`, which is 0 where there is no voice."""
    times = (first + np.arange(len(pitch))) * STEP
    envelope = pyworld.cheaptrick(samples, pitch, times, SAMPLE_RATE, fft_size=_ANALYSIS_FFT)
    noise = pyworld.d4c(samples, pitch, times, SAMPLE_RATE, threshold=0, fft_size=_ANALYSIS_FFT)
    bands = np.maximum(10 * np.log10(envelope) @ _TO_BANDS, SILENCE)
    return np.hstack([bands, pyworld.code_aperiodicity(noise, SAMPLE_RATE)], dtype=np.float32)


def synthesize(frames: Frames, pitch: Track) -> Track:
    """`HOP` samples for each frame. `pitch` is in hertz, and 0 where there is no voice."""
    envelope = np.exp(sample(frames[:, :BANDS].T, _ENVELOPE_BINS) * np.float32(_NEPERS))
    noise = np.zeros((len(frames), 5), np.float32)
    noise[:, 0], noise[:, 1:-1] = -60, frames[:, BANDS:]
    noise[pitch == 0] = 0
    aperiodicity = np.exp(sample(noise.T, _NOISE_BINS) * np.float32(_NEPERS / 2))
    pitch = np.where(pitch > 0, pitch.clip(LOWEST_PITCH, HIGHEST_PITCH), 0)
    envelope, aperiodicity = (each.T.astype(float, order="C") for each in (envelope, aperiodicity))
    samples = pyworld.synthesize(pitch, envelope, aperiodicity, SAMPLE_RATE)
    return np.pad(samples, (0, HOP))[: len(frames) * HOP]


def levels(frames: Frames) -> Frames:
    """The power of each frame."""
    power: Frames = 10 * np.log10((np.exp(frames[:, :BANDS] * np.float32(_NEPERS)) * _BAND_SHARE).sum(1))
    return power


def sample(frames: Frames, positions: Track) -> Frames:
    """The frames at fractional positions."""
    positions = positions.clip(0, len(frames) - 1)
    below = positions.astype(int)
    share = (positions - below).astype(np.float32)[:, None]
    between: Frames = frames[below] * (1 - share) + frames[np.minimum(below + 1, len(frames) - 1)] * share
    return between


def stretch(frames: Frames, count: int) -> Frames:
    return sample(frames, np.linspace(0, len(frames) - 1, count))
