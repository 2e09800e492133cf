"""The `siann` command. Each subcommand is `command` in its own module, imported only when it is run."""

import os
import sys
from importlib import import_module

import click

from siann.errors import SiannError

_COMMANDS = ("read", "say", "train", "evaluate", "label", "snapshot", "voice", "serve", "up", "dead-letters")


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"siann.cli.{cmd_name.replace('-', '_')}").command
        add_variables(command)
        return command


def add_variables(command: click.Command) -> None:
    """Let SIANN_SOME_FLAG stand for --some-flag, under the same name in every command."""
    for option in command.params:
        if isinstance(option, click.Option) and option.envvar is None:
            option.envvar = "SIANN_" + max(option.opts, key=len).lstrip("-").replace("-", "_").upper()
    if isinstance(command, click.Group):
        for child in command.commands.values():
            add_variables(child)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(package_name="siann")
def cli() -> None:
    """Read Mandarin text aloud in Taiwanese.

    Every --some-flag can also be set as the variable SIANN_SOME_FLAG.
    """


def main() -> None:
    # The arrays are small, so BLAS threads would cost start-up time and gain nothing.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        cli(prog_name="siann")
    except SiannError as error:
        sys.exit(f"siann: {error}")
    except OSError as error:
        sys.exit(f"siann: {f'{error.filename}: ' if error.filename else ''}{error.strerror or error}")
