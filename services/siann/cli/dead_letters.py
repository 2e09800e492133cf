"""`siann dead-letters`: look at the records that could not be processed, and send them again."""

import asyncio
import base64
import json
import logging
from typing import TYPE_CHECKING

import click

from siann.cli.service_options import kafka_options_for_tools
from siann.hosts.kafka.settings import KafkaSettings

if TYPE_CHECKING:
    from siann.hosts.kafka.dead_letters import DeadLetter

_stage_option = click.option("--stage", metavar="NAME", help="Only those that this service set aside.")
_all_option = click.option("--all", "everything", is_flag=True, help="Include those replayed before.")


@click.group("dead-letters")
def command() -> None:
    """List and replay the records that could not be processed."""
    logging.getLogger("aiokafka").addHandler(logging.NullHandler())


@command.command("list")
@_stage_option
@_all_option
@kafka_options_for_tools
def list_letters(kafka: KafkaSettings, stage: str | None, everything: bool) -> None:
    """Print one JSON object for each dead letter that has not been replayed."""
    from siann.hosts.kafka.replay import read_letters

    async def show() -> None:
        async for offset, letter in read_letters(kafka, stage=stage, everything=everything):
            click.echo(json.dumps(_describe(offset, letter), ensure_ascii=False))

    asyncio.run(show())


@command.command()
@_stage_option
@_all_option
@kafka_options_for_tools
def replay(kafka: KafkaSettings, stage: str | None, everything: bool) -> None:
    """Send each dead letter back to its topic, once. One that fails again becomes a new dead letter."""
    from siann.hosts.kafka.replay import replay_letters

    def skipped(offset: int, cause: str) -> None:
        click.echo(f"Skipped the dead letter at offset {offset}: {cause}", err=True)

    count = asyncio.run(replay_letters(kafka, stage=stage, everything=everything, skipped=skipped))
    click.echo(f"Replayed {count} record{'' if count == 1 else 's'}.")


def _describe(offset: int, letter: "DeadLetter") -> dict[str, object]:
    record: dict[str, object] = {"offset": offset, "stage": letter.stage, "reason": letter.reason}
    record |= {"topic": letter.topic, "position": letter.position}
    for name, data in (("key", letter.key), ("value", letter.value)):
        try:
            record[name] = None if data is None else data.decode()
        except UnicodeDecodeError:
            record[f"{name}_base64"] = base64.b64encode(data or b"").decode()
    return record
