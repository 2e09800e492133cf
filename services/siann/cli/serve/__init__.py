"""`siann serve NAME`. A service is imported only when it is run, which keeps each process small."""

from importlib import import_module

import click

from siann.cli import add_variables
from siann.hosts.listen import GRPC_PORTS
from siann.pipeline import STAGES


class _Services(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(GRPC_PORTS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in GRPC_PORTS:
            return None
        if cmd_name in STAGES:
            from siann.cli.serve.stage import stage_command

            service = stage_command(cmd_name)
        else:
            service = import_module(f"siann.cli.serve.{cmd_name}").command
        add_variables(service)
        return service


@click.group("serve", cls=_Services)
def command() -> None:
    """Run one service. `siann up` runs them all."""
