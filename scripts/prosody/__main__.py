"""python -m scripts.prosody fit|pitch|groups"""

import json
from collections import Counter
from pathlib import Path

import click

from scripts.prosody import comparison, fitting, marked, recordings
from siann.prosody.model import FORMAT, SHIPPED, load_model
from siann.storage.atomic import write_atomically

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.group()
def main() -> None:
    """Fit and measure tone groups and prosody."""


@main.command()
@click.argument("sentences", type=_FOLDER)
def fit(sentences: Path) -> None:
    """Fit the shipped model to the recordings in SENTENCES that are not held out."""
    rows = [row for row in recordings.read_index(sentences) if not row.held_out]
    pairs = comparison.pair_with_readings(recordings.measure(rows))
    model = fitting.fit(pairs)
    effects = ",\n".join(
        f"  {json.dumps(name)}: {json.dumps(effect)}" for name, effect in model.effects.items()
    )
    text = f'{{"format": {FORMAT}, "pauses": {json.dumps(model.pauses)}, "effects": {{\n{effects}\n}}}}\n'
    with write_atomically(SHIPPED) as file:
        file.write(text.encode())
    click.echo(f"Fitted {len(model.effects)} effects to {len(pairs)} sentences and wrote {SHIPPED.name}.")


@main.command()
@click.argument("sentences", type=_FOLDER)
def pitch(sentences: Path) -> None:
    """Compare the shipped model with the held-out recordings in SENTENCES."""
    measured = recordings.measure([row for row in recordings.read_index(sentences) if row.held_out])
    for script, sandhi in (("tailo", True), ("han", True), ("tailo", False)):
        likeness = comparison.compare(
            comparison.pair_with_readings(measured, script), load_model(), sandhi=sandhi
        )
        click.echo(
            f"{script:5} sandhi {'on ' if sandhi else 'off'}  {likeness.sentences} sentences  "
            f"pitch r {likeness.pitch:.3f}  median error {likeness.pitch_error:.2f} semitones  "
            f"duration r {likeness.duration:.3f}"
        )


@main.command()
@click.argument("table", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--part", type=click.Choice(["test", "train"]), default="test", show_default=True)
@click.option("--disagreements", is_flag=True, help="List each one, with our rule.")
def groups(table: Path, part: str, disagreements: bool) -> None:
    """Compare the ends of our tone groups with the marked paragraphs in TABLE."""
    for script in ("tailo", "hanlo"):
        verdicts = list(marked.judge(table, part, script))
        wrong = [verdict for verdict in verdicts if not verdict.agrees]
        click.echo(f"{script}: {1 - len(wrong) / len(verdicts):.1%} of {len(verdicts)} syllables agree")
        for rule, count in Counter(verdict.rule for verdict in wrong).most_common() if disagreements else ():
            click.echo(f"  {rule}: {count}")
            click.echo("\n".join(f"    {verdict.context}" for verdict in wrong if verdict.rule == rule))


if __name__ == "__main__":
    main()
