"""A picture of speech: its measured pitch over a spectrogram, with the syllables."""

import io
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pyworld

from siann.errors import InputError, SetupError
from siann.storage.atomic import write_atomically
from siann.v1.audio_pb2 import Audio
from siann.v1.token_pb2 import Token

PLOT_FORMATS = ("png", "svg", "pdf")
LONGEST_PLOT = 60.0
"""Seconds. Of longer audio only the start is drawn."""
_ROW = 6.0  # seconds


def check_plot(path: Path) -> None:
    """Refuse a picture that could not be drawn, before any work is spent on it."""
    if path.suffix.lower().removeprefix(".") not in PLOT_FORMATS:
        raise InputError(f"Cannot tell the picture format of {path}. End its name in .png, .svg or .pdf.")
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise SetupError("Drawing needs matplotlib. Install siann with the extra [plot].") from error


def plot_pitch(audio: Audio, tokens: Iterable[Token], path: Path) -> None:
    """Draw PCM audio, labelled with the surface syllables of the tokens that it was made from."""
    check_plot(path)
    from matplotlib.figure import Figure

    rate = audio.sample_rate
    samples = np.frombuffer(audio.data, "<i2")[: int(LONGEST_PLOT * rate)] / 32768
    samples = np.pad(samples, (0, rate // 20))
    seconds = len(samples) / rate
    rough, times = pyworld.dio(samples, rate)
    pitch = pyworld.stonemask(samples, rough, times, rate)
    syllables = list(_syllable_times(audio, tokens))
    rows = max(1, int(np.ceil(seconds / _ROW - 0.02)))
    figure = Figure(figsize=(14, 3.2 * rows), layout="constrained")
    for row, axes in enumerate(figure.subplots(rows, squeeze=False)[:, 0]):
        left, right = row * _ROW, (row + 1) * _ROW if rows > 1 else seconds
        piece = samples[int(left * rate) : int(right * rate)] + 1e-7  # digital silence has no logarithm
        window = rate // 125
        with np.errstate(divide="ignore"):
            axes.specgram(
                piece,
                NFFT=window,
                pad_to=4 * window,
                noverlap=3 * window // 4,
                Fs=rate,
                xextent=(left, left + len(piece) / rate),
                cmap="Greys",
                vmin=-100,
                vmax=-35,
            )
        axes.set(xlim=(left, right), ylim=(0, min(8000, rate / 2)), xlabel="seconds", ylabel="Hz")
        overlay = axes.twinx()
        overlay.plot(times, np.where(pitch > 0, pitch, np.nan), color="tab:red", linewidth=2)
        overlay.set_ylim(50, max(350, 1.1 * np.percentile(pitch, 99)))
        overlay.set_ylabel("pitch, Hz", color="tab:red")
        for label, start, end in syllables:
            if left <= (start + end) / 2 < right:
                axes.axvspan(start, end, fill=False, edgecolor="tab:blue", linewidth=0.4)
                axes.text((start + end) / 2, 1.02, label, ha="center", transform=axes.get_xaxis_transform())
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix[1:].lower())
    with write_atomically(path) as file:
        file.write(picture.getvalue())


def _syllable_times(audio: Audio, tokens: Iterable[Token]) -> Iterator[tuple[str, float, float]]:
    spoken = (token for token in tokens if token.syllables)
    for word, token in zip(audio.words, spoken, strict=False):
        edges = np.cumsum([0, *(syllable.duration for syllable in token.syllables)])
        edges = word.start_time + (word.end_time - word.start_time) * edges / max(edges[-1], 1e-6)
        for index, syllable in enumerate(token.syllables):
            yield f"{syllable.base}{syllable.surface_tone}", edges[index], edges[index + 1]
