"""`siann snapshot`: the versions that the learner has published, and which one is served."""

import asyncio
import json
from collections.abc import Awaitable, Callable
from datetime import datetime

import click
from google.protobuf.json_format import MessageToDict

from siann.cli.learning_options import OpenDesk, desk_options
from siann.learning.desk import Desk
from siann.options import LANGUAGES
from siann.snapshots.history import PUBLISHED, REFUSED, History, Publication
from siann.v1.learning_service_pb2 import SnapshotHistory

_language = click.option("--lang", type=click.Choice(LANGUAGES), default=LANGUAGES[0])
_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
_version = click.argument("version", default="")


@click.group("snapshot")
def command() -> None:
    """List the model's versions, and choose the one to serve. A version may be cut to four characters."""


@command.command("list")
@_language
@_json
@desk_options
def list_versions(lang: str, as_json: bool, open_desk: OpenDesk) -> None:
    """The history, oldest first. * marks the version that is served."""
    history = _ask(open_desk, lambda desk: desk.history(lang))
    if as_json:
        fields = MessageToDict(
            history, always_print_fields_with_no_presence=True, preserving_proto_field_name=True
        )
        click.echo(json.dumps(fields, ensure_ascii=False))
        return
    if history.entries:
        click.echo(f"  {'version':12}  {'time':19}  {'event':11}  {'labels':>7}  {'errors':>6}  note")
    for entry in history.entries:
        mark = "*" if entry.files and entry.version == history.current else " "
        labels = entry.refused if entry.action == REFUSED else entry.labels
        figures = f"{labels:7,}  {entry.error_rate:5.1f}%  {entry.note}".rstrip()
        click.echo(f"{mark} {entry.version or '-':12}  {_when(entry.time)}  {entry.action:11}  {figures}")
    _say_current(history)


@command.command("show")
@_version
@_language
@_json
@desk_options
def show(version: str, lang: str, as_json: bool, open_desk: OpenDesk) -> None:
    """One version, by default the one that is served."""
    history = _ask(open_desk, lambda desk: desk.history(lang))
    if not history.current and not version:
        _say_current(history)
        return
    entries = [
        Publication(**{field.name: value for field, value in entry.ListFields()}) for entry in history.entries
    ]
    entry = History(entries=entries).find(version or history.current)
    if as_json:
        click.echo(json.dumps(vars(entry) | {"files": list(entry.files)}, ensure_ascii=False))
        return
    before = f" (before: {entry.previous_error_rate:.1f}%)" * (entry.action == PUBLISHED)
    rows = {
        "version": entry.version + " (served)" * (entry.version == history.current),
        "time": _when(entry.time),
        "follows": entry.previous,
        "labels": f"{entry.labels:,} ({entry.changes:,} added, corrected or retracted)",
        "held set": f"{entry.error_rate:.1f}% syllable errors{before}",
        "files": " + ".join(entry.files),
        "note": entry.note,
    }
    click.echo("\n".join(f"{name:10} {value}" for name, value in rows.items() if value))


@command.command("pin")
@_version
@_language
@desk_options
def pin(version: str, lang: str, open_desk: OpenDesk) -> None:
    """Serve one version, by default the present one, until `unpin`. Learning goes on meanwhile."""
    _say_current(_ask(open_desk, lambda desk: desk.pin(lang, version)))


@command.command("unpin")
@_language
@desk_options
def unpin(lang: str, open_desk: OpenDesk) -> None:
    """Serve the newest version again."""
    _say_current(_ask(open_desk, lambda desk: desk.unpin(lang)))


@command.command("rollback")
@_version
@_language
@desk_options
def rollback(version: str, lang: str, open_desk: OpenDesk) -> None:
    """Go back to a version, by default the one before. The labels learned since are kept, but set aside."""
    _say_current(_ask(open_desk, lambda desk: desk.roll_back(lang, version)))


def _ask(open_desk: OpenDesk, question: Callable[[Desk], Awaitable[SnapshotHistory]]) -> SnapshotHistory:
    async def ask() -> SnapshotHistory:
        async with open_desk() as desk:
            return await question(desk)

    return asyncio.run(ask())


def _say_current(history: SnapshotHistory) -> None:
    if history.current:
        click.echo(f"Serving {history.current}{', pinned' * history.pinned}.")
    else:
        click.echo("Nothing has been published, so the shipped snapshot is served.")


def _when(time: float) -> str:
    return datetime.fromtimestamp(time).strftime("%Y-%m-%d %H:%M:%S")
