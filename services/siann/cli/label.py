"""`siann label`: send labels to the learner, get them back, and serve the studio."""

import asyncio
import sys
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import click

from siann.cli import studio
from siann.cli.learning_options import OpenDesk, desk_options
from siann.errors import InputError
from siann.labels.files import FORMATS, format_labels, read_labels, write_labels
from siann.learning.desk import PENDING, SERVED, Desk
from siann.options import LANGUAGES
from siann.v1.label_pb2 import Label

_BATCH = 200
"""Even at the longest text, this many labels fit in one gRPC message."""
_REASONS_SHOWN = 10

_wait_option = click.option(
    "--wait",
    type=click.FloatRange(0),
    default=0,
    metavar="SECONDS",
    help="Wait up to this long for the labels to be served, and fail if one is not.",
)


@click.group("label")
def command() -> None:
    """Correct the model's readings."""


command.add_command(studio.command)


@command.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--lang", type=click.Choice(LANGUAGES), default=LANGUAGES[0], help="Of the rows that name none."
)
@_wait_option
@desk_options
def import_labels(file: Path, lang: str, wait: float, open_desk: OpenDesk) -> None:
    """Send the labels in a TSV, CSV, JSON Lines or xlsx file. If a line is invalid, none is sent."""
    if not (labels := read_labels(file, language=lang)):
        raise InputError(f"{file} has no label.")
    asyncio.run(_send(labels, wait, open_desk))


@command.command("retract")
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
@_wait_option
@desk_options
def retract(ids: tuple[str, ...], wait: float, open_desk: OpenDesk) -> None:
    """Take back the labels with these ids."""
    asyncio.run(_send([Label(id=id, retract=True) for id in ids], wait, open_desk))


@command.command("export")
@click.argument("file", type=click.Path(path_type=Path), required=False)
@click.option("--set-aside", is_flag=True, help="Include the labels that were refused or rolled back.")
@desk_options
def export(file: Path | None, set_aside: bool, open_desk: OpenDesk) -> None:
    """Write the labels that stand to a .jsonl, .tsv or .csv file, or else as JSON Lines to standard output."""

    async def fetch() -> list[Label]:
        async with open_desk() as desk:
            return await desk.export(set_aside=set_aside)

    labels = asyncio.run(fetch())
    if file is None:
        sys.stdout.buffer.write(format_labels(labels, FORMATS[0]))
    else:
        write_labels(file, labels)
        click.echo(f"Wrote {_counted(len(labels))} to {file}.")


async def _send(labels: Sequence[Label], wait: float, open_desk: OpenDesk) -> None:
    async with open_desk() as desk:
        sent = time.time()
        for start in range(0, len(labels), _BATCH):
            await desk.submit(labels[start : start + _BATCH])
        click.echo(f"Sent {_counted(len(labels))}.")
        if wait:
            await _follow(
                list({label.id: label for label in labels}.values()), desk, sent, time.time() + wait
            )


async def _follow(pending: Sequence[Label], desk: Desk, sent: float, deadline: float) -> None:
    states: Counter[str] = Counter()
    reasons: dict[str, str] = {}
    while pending and time.time() < deadline:
        await asyncio.sleep(0.2)
        batches = [pending[start : start + _BATCH] for start in range(0, len(pending), _BATCH)]
        statuses = [status for batch in batches for status in await desk.statuses(batch)]
        asked, pending = pending, []
        for label, status in zip(asked, statuses, strict=True):
            if status.state == PENDING or (status.reason and status.time < sent):
                pending.append(label)
            else:
                states[status.state] += 1
                reasons.setdefault(status.reason, label.id)
    states[PENDING] = len(pending)
    click.echo(", ".join(f"{count:,} {state}" for state, count in states.items() if count) + ".")
    for reason in [each for each in reasons if each][:_REASONS_SHOWN]:
        click.echo(f"Label {reasons[reason]}: {reason}", err=True)
    if states.total() > states[SERVED]:
        sys.exit(1)


def _counted(labels: int) -> str:
    return f"{labels:,} label{'s' * (labels != 1)}"
