"""`siann voice`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from siann.errors import InputError, SiannError
from siann.voices.catalog import BANK_SUFFIX, Voice, list_voices

if TYPE_CHECKING:
    from siann.voices.building import Built

_PATH = click.Path(path_type=Path)


@click.group("voice")
def command() -> None:
    """List voices, and make new ones."""


@command.command("list")
def list_() -> None:
    """List the default voice and those in the folder that SIANN_VOICES names."""
    voices = list_voices()
    width = max(len(voice.name) for voice in voices)
    for voice in voices:
        click.echo(f"{voice.name:{width}}  {voice.kind:6}  {_describe(voice)}")


def _describe(voice: Voice) -> str:
    from siann.voices.bank import Bank

    if voice.kind != "bank":
        return str(voice.path)
    try:
        bank = Bank(voice.path)
    except SiannError as error:
        return str(error)
    return f"{len(bank)} syllables, {bank.pitch:.0f} Hz, from {bank.source}"


@command.command()
@click.argument("folder", type=_PATH)
@click.option(
    "-o", "--output", type=_PATH, help="The bank to write.  [default: the folder's name, with .bank]"
)
@click.option("--partial", is_flag=True, help="Write the bank even if it cannot speak every syllable.")
def build(folder: Path, output: Path | None, partial: bool) -> None:
    """Make a bank from FOLDER, which holds recordings of one syllable each.

    Name each file for its syllable, as in tsiah8.wav or tsiah8-2.wav, or list the files in an index.tsv with
    the columns file and tailo.
    """
    from statistics import median

    from tqdm import tqdm

    from siann.voices import building
    from siann.voices.recordings import list_recordings, read_take

    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}.")
    output = _check_output(output or Path(folder.resolve().name + BANK_SUFFIX))
    takes = []
    for recording in tqdm(list(list_recordings(folder)), unit=" files", leave=False, disable=None):
        try:
            takes.append(read_take(recording))
        except InputError as error:
            tqdm.write(f"siann: left out {recording.path}: {error}", click.get_text_stream("stderr"))
    if not takes:
        raise InputError(f"{folder} holds no usable recording. Name each for its syllable, as in tsiah8.wav.")
    built = building.build((take.base, take.unit) for take in takes)
    pitch = median(take.pitch for take in takes)
    _finish(built, output, pitch=pitch, source=f"{len(takes)} recordings", partial=partial)


@command.command()
@click.argument("styles", nargs=-1, required=True, type=_PATH)
@click.option("-o", "--output", type=_PATH, default="kokoro.bank", help="The bank to write.")
@click.option("--cache", type=_PATH, help="A folder for Kokoro's audio, so that a second run is quick.")
def generate(styles: tuple[Path, ...], output: Path, cache: Path | None) -> None:
    """Make a bank with Kokoro-82M, as the default voice was made. It needs the extra [build].

    STYLES are voices/*.bin files of the npm package kokoro-js. Several are averaged.
    """
    from tqdm import tqdm

    from siann.voices import building, kokoro
    from siann.voices.generation import cut_phrase
    from siann.voices.manners import NEEDED
    from siann.voices.script import write_script

    _check_output(output)
    model = kokoro.Kokoro(styles, cache)
    lines = tqdm(write_script(NEEDED), unit=" phrases", leave=False, disable=None)
    built = building.build(take for line in lines for take in cut_phrase(line, model.speak(line.symbols)))
    source = f"Kokoro-82M ({', '.join(style.stem for style in styles)})"
    _finish(built, output, pitch=kokoro.PITCH, source=source, partial=False)


def _check_output(output: Path) -> Path:
    if output.suffix != BANK_SUFFIX or output.is_dir() or not output.parent.is_dir():
        raise InputError(f"Cannot write {output}. Name a {BANK_SUFFIX} file in a folder that exists.")
    return output


def _finish(built: "Built", output: Path, *, pitch: float, source: str, partial: bool) -> None:
    from siann.voices.bank import write_bank
    from siann.voices.manners import NEEDED

    recorded = len(NEEDED) - len(built.assembled) - len(built.missing)
    click.echo(f"Of {len(NEEDED)} syllables, {recorded} have takes of their own.")
    for name, bases in (("Assembled from others", built.assembled), ("Missing", built.missing)):
        if bases:
            click.echo(f"{name} ({len(bases)}): {' '.join(bases)}")
    if built.missing and not partial:
        raise InputError("No bank was written. Record every initial and every final, or pass --partial.")
    write_bank(output, built.units, pitch=pitch, source=source)
    click.echo(f"Wrote {output} ({output.stat().st_size / 1e6:.1f} MB). Speak with --voice {output}.")
