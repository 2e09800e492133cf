"""`siann train`"""

import gc
from importlib import import_module
from pathlib import Path

import click
from tqdm import tqdm

from siann.errors import InputError
from siann.labels.files import read_labels
from siann.options import LANGUAGES
from siann.snapshots.snapshot import save_snapshot


@click.command("train")
@click.option(
    "--corpora",
    type=click.Path(path_type=Path),
    default="../shared/corpora",
    help="The folder of corpora, laid out as docs/training.md shows.",
)
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="The snapshot to write.  [default: LANG.snapshot]"
)
@click.option("--lang", type=click.Choice(LANGUAGES), default=LANGUAGES[0], help="The language to train.")
@click.option(
    "--leave-out", multiple=True, metavar="SOURCE", help="Train without this source. May be repeated."
)
@click.option(
    "--labels",
    multiple=True,
    type=click.Path(path_type=Path),
    help="Also learn from a file of labels, as `siann label export` writes it. May be repeated.",
)
def command(
    corpora: Path, output: Path | None, lang: str, leave_out: tuple[str, ...], labels: tuple[Path, ...]
) -> None:
    """Train a snapshot. On one machine, the same sources give the same file."""
    output = output or Path(f"{lang}.snapshot")
    if not corpora.is_dir():
        raise InputError(f"There is no folder {corpora}. Name the corpora with --corpora.")
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(f"Cannot write {output}. Name a file in a folder that exists.")
    taught = [label for path in labels for label in read_labels(path, language=lang)]
    trainer = import_module(f"siann.training.{lang}.trainer")
    gc.disable()  # training makes millions of objects and no cycles
    with tqdm(bar_format="[{elapsed}] {desc}", leave=False) as bar:
        meta, arrays = trainer.train(
            corpora, leave_out=leave_out, labels=taught, progress=bar.set_description_str
        )
    version = save_snapshot(output, meta=meta, arrays=arrays)
    sources = ", ".join(source["name"] for source in meta["sources"])
    click.echo(f"Wrote {output} ({output.stat().st_size / 1e6:.1f} MB), version {version}, from {sources}.")
