"""`siann evaluate`"""

from pathlib import Path

import click

from siann.errors import InputError
from siann.options import LANGUAGES

_PATH = click.Path(path_type=Path)


@click.command("evaluate")
@click.argument("files", nargs=-1, required=True, type=_PATH)
@click.option(
    "--lang", type=click.Choice(LANGUAGES), default=LANGUAGES[0], help="The language of the readings."
)
@click.option("--snapshot", type=_PATH, help="Evaluate this snapshot, not the shipped one.")
@click.option(
    "--train",
    multiple=True,
    type=_PATH,
    help="Train the other methods on this file, in place of cross-validation. May be repeated.",
)
@click.option("--word", multiple=True, help="Report this word in full. May be repeated.")
@click.option(
    "--top",
    type=click.IntRange(0),
    default=10,
    help="Without --word, report this many of the most ambiguous words; 0 for all.",
)
@click.option("--windows", is_flag=True, help="Search for each word's best WU and WLDB windows.")
@click.option("--html", type=_PATH, help="Also write a report with charts to this file. Implies --windows.")
@click.option("--json", "as_json", is_flag=True, help="Print every figure as one JSON object.")
def command(
    files: tuple[Path, ...],
    lang: str,
    snapshot: Path | None,
    train: tuple[Path, ...],
    word: tuple[str, ...],
    top: int,
    windows: bool,
    html: Path | None,
    as_json: bool,
) -> None:
    """Measure a snapshot and the papers' methods on labelled or parallel FILES.

    A file is a table of labels (text, start, end, reading), of translations (mandarin, tailo, and doc if rows
    belong together), or of Mandarin sentences (sentence, with a character between two ▁, and pinyin).
    """
    import json
    from dataclasses import asdict

    from tqdm import tqdm

    from siann.api import open_shelf
    from siann.evaluation.page import to_html
    from siann.evaluation.report import evaluate
    from siann.evaluation.tables import to_text
    from siann.storage.atomic import write_atomically

    if html and (html.is_dir() or not html.parent.is_dir()):
        raise InputError(f"Cannot write {html}. Name a file in a folder that exists.")
    tested, trained = ({path.resolve() for path in paths} for paths in (files, train))
    if html and html.resolve() in tested | trained:
        raise InputError(f"The report would replace {html}. Name another file with --html.")
    if both := tested & trained:
        raise InputError(f"{min(both).name} cannot both train and test. Leave out --train to cross-validate.")
    with tqdm(bar_format="[{elapsed}] {desc}", leave=False, disable=None) as bar:
        report = evaluate(
            files,
            open_shelf(snapshot, lang).get(lang),
            training_files=train,
            words=word,
            top=top,
            windows=windows or bool(html),
            progress=lambda step: bar.set_description_str(step),
        )
    if html:
        with write_atomically(html) as file:
            file.write(to_html(report).encode())
    click.echo(json.dumps(asdict(report), ensure_ascii=False) if as_json else to_text(report))
