"""Phone error of a voice, by the recogniser of ../shared/tools/phone_error.py.

python -m tests.benchmarks.intelligibility [--voice V] [--part final|tuning] [--recordings]

The 100 `final` sentences are among those held out of the prosody fit, and no setting is chosen on them.
"""

import sys
import tempfile
from importlib import import_module
from pathlib import Path

import click
import numpy as np

import siann
from scripts.prosody.recordings import read_index

SHARED = Path(__file__).resolve().parents[3] / "shared"


def sentences(shared, part):
    rows = read_index(shared / "speech" / "sentences")
    if part == "final":
        return [row for row in rows if row.held_out][::2][:100]
    return [row for row in rows if not row.held_out][::4]


def load_tool(shared):
    sys.path.insert(0, str(shared / "tools"))
    try:
        return import_module("phone_error")
    finally:
        sys.path.pop(0)


def phone_errors(shared, rows, voice):
    """The errors and the phones of each sentence. With no voice, those of its recording."""
    tool = load_tool(shared)
    recogniser, counts = tool.Recogniser(), []
    with tempfile.TemporaryDirectory() as folder:
        for row in rows:
            path = Path(folder) / "said.wav" if voice else row.path
            if voice:
                siann.say(row.tailo, source="taiwanese", voice=voice).save(path)
            wanted = tool.phones_of(row.tailo)
            counts.append((tool.edit_distance(recogniser.hear(path), wanted), len(wanted)))
    return np.array(counts)


@click.command()
@click.option("--voice", default="default")
@click.option("--part", type=click.Choice(["final", "tuning"]), default="final")
@click.option("--recordings", is_flag=True, help="Measure the real speech instead.")
def main(voice, part, recordings):
    counts = phone_errors(SHARED, sentences(SHARED, part), None if recordings else voice)
    draws = counts[np.random.default_rng(0).integers(len(counts), size=(2000, len(counts)))].sum(1)
    low, high = np.percentile(draws[:, 0] / draws[:, 1], [2.5, 97.5])
    errors, phones = counts.sum(0)
    click.echo(
        f"phone error {errors / phones:.1%} (95% interval {low:.1%} to {high:.1%}) "
        f"on {phones} phones of {len(counts)} sentences"
    )


if __name__ == "__main__":
    main()
