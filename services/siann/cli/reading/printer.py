"""Results as output lines, one for each line of the input, and warnings about what was not read."""

import json
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import click

from siann.cli.reading.explanation import explain
from siann.cli.reading.job import Job
from siann.languages import speller
from siann.messages import audio_to_json, result_to_json
from siann.results import ends_line, settle_format
from siann.v1.audio_pb2 import Audio
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED, Token
from siann.v1.utterance_pb2 import Utterance

_LONGEST_LINE = 20_000
"""Characters. A longer line is printed in stretches, so that memory stays flat. A JSON object cannot be."""
_MOST_WARNINGS = 10


class Printer:
    def __init__(self, job: Job, output: BinaryIO) -> None:
        self._job, self._output = job, output
        self._format = "json" if job.format == "json" else settle_format(job.format, job.lang)
        self._tokens: list[Token] = []
        self._times = Audio()
        self._latest = Utterance()
        self._line, self._line_start = 1, 0

    def print(self, results: Iterable[Utterance]) -> Iterator[Utterance]:
        """Print each line once it is complete, and pass the results on."""
        for result in results:
            held = self._tokens[-1].end - self._tokens[0].start if self._tokens else 0
            if held > _LONGEST_LINE and self._format != "json" and result.text.strip():
                self._write(end="" if self._format == "han" else " ")
            self._latest = result
            if self._format == "json":
                self._times.words.extend(result.audio.words)
                self._times.marks.extend(result.audio.marks)
            for token in result.tokens:
                if ends_line(token):
                    self._write()
                    self._line, self._line_start = self._line + 1, token.end
                else:
                    self._tokens.append(token)
            self._output.flush()
            yield result
        if self._tokens:
            self._write()
        self._output.flush()

    def _write(self, end: str = "\n") -> None:
        job, tokens = self._job, self._tokens
        if self._format == "json":
            text = json.dumps(self._record(), ensure_ascii=False) + end
        else:
            text = speller(job.lang).spell(tokens, self._format, job.tones) + end
            if job.explain:
                text += "".join(f"{line}\n" for line in explain(tokens, job.lang, self._format))
        self._output.write(text.encode())
        self._tokens = []

    def _record(self) -> dict[str, object]:
        """The line as a result of its own: its offsets count from its start."""
        latest, start = self._latest, self._line_start
        line = Utterance(
            text="".join([token.text for token in self._tokens]),
            options=latest.options,
            tokens=self._tokens,
            snapshot_version=latest.snapshot_version,
            degraded=latest.degraded,
        )
        for token in line.tokens if start else ():
            token.start, token.end = token.start - start, token.end - start
        record = {"line": self._line, "offset": start, **result_to_json(line)}
        if latest.HasField("audio"):
            words = [word for word in self._times.words if word.start < start + len(line.text)]
            times = Audio(words=words, marks=self._times.marks)
            self._times = Audio(words=self._times.words[len(words) :])
            for word in times.words:
                word.start, word.end = word.start - start, word.end - start
            record |= {key: value for key, value in audio_to_json(times).items() if key in ("words", "marks")}
        return record


def warn(results: Iterable[Utterance]) -> Iterator[Utterance]:
    """Tell standard error of text that cannot be spoken and of scorers that were down, and pass the results on."""
    line, skipped, down = 1, 0, set[str]()
    for result in results:
        for token in result.tokens:
            if token.kind == TOKEN_KIND_SKIPPED:
                skipped += 1
                if skipped <= _MOST_WARNINGS:
                    click.echo(
                        f"siann: line {line}: skipped {token.text[:40]!r}, which cannot be spoken.", err=True
                    )
            elif ends_line(token):
                line += 1
        for scorer in sorted(set(result.degraded) - down):
            down.add(scorer)
            click.echo(f"siann: the scorer {scorer} did not answer, so readings may be worse.", err=True)
        yield result
    if skipped > _MOST_WARNINGS:
        click.echo(
            f"siann: skipped {skipped - _MOST_WARNINGS:,} more. --format json lists them all.", err=True
        )
