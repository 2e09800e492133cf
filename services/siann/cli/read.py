"""`siann read`."""

import sys
from collections import deque
from typing import Any

import click

from siann.cli.reading.job import Job, job_options


@click.command("read")
@job_options
def command(**options: Any) -> None:
    """Print how a text is read: one line for each line of TEXT or --file."""
    from siann.cli.reading.printer import Printer, warn

    job = Job(**options)
    printer = Printer(job, sys.stdout.buffer)
    deque(printer.print(warn(job.run(progress=not sys.stdout.isatty()))), maxlen=0)
