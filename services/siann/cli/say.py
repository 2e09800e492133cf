"""`siann say`."""

import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, nullcontext
from itertools import chain
from pathlib import Path
from typing import Any

import click

from siann.audio.options import ENCODINGS, encoding_for, settle_audio
from siann.audio.subtitles import subtitle_format_for, subtitles
from siann.cli.reading.job import FILE, Job, job_options
from siann.errors import InputError
from siann.storage.atomic import write_atomically
from siann.v1.audio_pb2 import Audio, AudioOptions
from siann.v1.token_pb2 import Token
from siann.v1.utterance_pb2 import Utterance
from siann.voices.catalog import admit_voice


@click.command("say")
@click.option("-o", "--output", type=FILE, help="The audio file to write; - is standard output.")
@job_options
@click.option("--voice", default="default", help="A voice's name or path.")
@click.option("--rate", type=click.FloatRange(0.25, 4), default=1.0, help="A multiple of the usual speed.")
@click.option("--pitch", type=float, default=0.0, help="Semitones up or down.")
@click.option(
    "--sample-rate", type=click.IntRange(8000, 96000), help="Hz.  [default: 24000; 8000 for mulaw and alaw]"
)
@click.option("--audio-format", type=click.Choice(ENCODINGS), help="[default: by the suffix of --output]")
@click.option(
    "--subtitles", "subtitle_file", type=FILE, help="Also write word times to this .srt or .vtt file."
)
@click.option("--by-word", is_flag=True, help="One subtitle for each word, not for each phrase.")
@click.option("--plot", type=FILE, help="Also draw the pitch over a spectrogram, as .png, .svg or .pdf.")
def command(
    *,
    output: Path | None,
    voice: str,
    rate: float,
    pitch: float,
    sample_rate: int | None,
    audio_format: str | None,
    subtitle_file: Path | None,
    by_word: bool,
    plot: Path | None,
    **options: Any,
) -> None:
    """Speak TEXT or --file into an audio file. With --format or --explain, print the readings too."""
    from siann.audio.encoder import write_audio

    job = Job(**options)
    output = _check_output(output, job)
    piped = str(output) == "-"
    encoding = audio_format or encoding_for(output)
    voice = voice if job.server else admit_voice(voice)
    audio = AudioOptions(voice=voice, rate=rate, pitch=pitch, sample_rate=sample_rate or 0, encoding=encoding)
    settle_audio(audio)
    audio.encoding = "pcm"
    subtitle_format = subtitle_format_for(subtitle_file) if subtitle_file else ""
    record = _Record(times=bool(subtitle_file), plot=plot)
    with ExitStack() as files:
        # Leaving by an exception lets the unfinished files be removed.
        handler = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
        files.callback(signal.signal, signal.SIGTERM, handler)
        file = files.enter_context(nullcontext(sys.stdout.buffer) if piped else write_atomically(output))
        cues = files.enter_context(write_atomically(subtitle_file)) if subtitle_file else None
        chunks = map(record.add, _speak(job, audio, piped=piped))
        in_wav = output.suffix.lower() == ".wav"
        write_audio(file, chunks, encoding=encoding, sample_rate=audio.sample_rate, in_wav=in_wav)
        if cues:
            times = record.times
            cues.write(
                subtitles(times.words, format=subtitle_format, marks=times.marks, by_word=by_word).encode()
            )
        record.draw()


def _check_output(output: Path | None, job: Job) -> Path:
    if output is None:
        raise InputError("Name the audio file to write, as in -o out.wav.")
    if str(output) == "-" and sys.stdout.isatty():
        raise InputError("Audio cannot be written to a terminal. Pipe it to a player, or name a file.")
    if output.is_file() and any(
        path and path.exists() and path.samefile(output) for path in (job.file, job.lexicon)
    ):
        raise InputError(f"{output} is also an input. Name another file to write.")
    return output


def _speak(job: Job, audio: AudioOptions, *, piped: bool) -> Iterable[Utterance]:
    from siann.api import on_one_clock
    from siann.cli.reading.printer import Printer, warn
    from siann.text.parts import check_spoken

    printer = Printer(job, sys.stderr.buffer if piped else sys.stdout.buffer)
    printing = bool(job.format or job.explain)
    results = on_one_clock(job.run(audio, progress=not (printing and sys.stdout.isatty())))
    # Nothing is written until there is a syllable to say.
    opening: list[Utterance] = []
    check_spoken(_keeping(results, opening))
    results = warn(chain(opening, results))
    return printer.print(results) if printing else results


def _keeping(results: Iterator[Utterance], kept: list[Utterance]) -> Iterator[Utterance]:
    for result in results:
        kept.append(result)
        yield result


class _Record:
    """Keeps what the subtitles and the plot need while the audio streams past."""

    def __init__(self, *, times: bool, plot: Path | None) -> None:
        self.times = Audio()
        self._wants_times, self._plot = times, plot
        self._opening, self._tokens = Audio(), list[Token]()
        self._seconds_to_draw = 0.0
        if plot:
            from siann.audio.plot import LONGEST_PLOT, check_plot

            check_plot(plot)
            self._seconds_to_draw = LONGEST_PLOT

    def add(self, result: Utterance) -> bytes:
        audio = result.audio
        if self._wants_times:
            self.times.words.extend(audio.words)
            self.times.marks.extend(audio.marks)
        if self._opening.duration < self._seconds_to_draw:
            self._opening.data += audio.data
            self._opening.sample_rate = audio.sample_rate
            self._opening.duration += audio.duration
            self._opening.words.extend(audio.words)
            self._tokens += result.tokens
        return audio.data

    def draw(self) -> None:
        if self._plot:
            from siann.audio.plot import plot_pitch

            plot_pitch(self._opening, self._tokens, self._plot)
