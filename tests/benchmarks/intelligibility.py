"""Phone error of a voice, by the recogniser of ../shared/tools/phone_error.py, and its pitch by Praat.

python -m tests.benchmarks.intelligibility [--voice V] [--part final|tuning] [--recordings]

The 100 `final` sentences are among those held out of the prosody fit, and no setting is chosen on them.
"""

import sys
import tempfile
from importlib import import_module
from pathlib import Path

import click
import numpy as np
import parselmouth

import siann
from scripts.prosody.recordings import read_index
from siann.voices.bank import Bank
from siann.voices.catalog import admit_voice, find_voice
from siann.voices.manners import manner_of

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


def pitch_errors(speech, voice="default"):
    """Semitones between the plan and Praat's pitch, at each frame that Praat calls voiced.

    Nothing is taken from the synthesizer but the word times. A syllable's planned contour is laid over the
    stretch that is heard as voiced, less the first quarter if the initial is voiced too.
    """
    sound = parselmouth.Sound(np.frombuffer(speech.pcm, "<i2") / 32768, speech.sample_rate)
    track = sound.to_pitch_ac(0.005, 70, pitch_ceiling=600)
    times, hertz = track.xs(), track.selected_array["frequency"]
    middle, errors = Bank(find_voice(admit_voice(voice)).path).pitch, []
    for word, token in zip(speech.words, (token for token in speech.tokens if token.syllables), strict=True):
        edges = word.start_time + np.cumsum([0, *(syllable.duration for syllable in token.syllables)])
        for syllable, start, end in zip(token.syllables, edges, edges[1:], strict=False):
            manner = manner_of(syllable.base)
            start += (end - start) / 4 * bool(manner.longest and manner.voiced)
            heard = hertz[(times >= start + manner.closure / 2) & (times < end) & (hertz > 0)]
            planned = np.interp(
                np.linspace(0, 1, len(heard)), np.linspace(0, 1, len(syllable.pitch)), syllable.pitch
            )
            errors.extend(np.abs(12 * np.log2(heard / middle) - planned))
    return errors


@click.command()
@click.option("--voice", default="default")
@click.option("--part", type=click.Choice(["final", "tuning"]), default="final")
@click.option("--recordings", is_flag=True, help="Measure the real speech instead.")
def main(voice, part, recordings):
    rows = sentences(SHARED, part)
    counts = phone_errors(SHARED, rows, None if recordings else voice)
    draws = counts[np.random.default_rng(0).integers(len(counts), size=(2000, len(counts)))].sum(1)
    low, high = np.percentile(draws[:, 0] / draws[:, 1], [2.5, 97.5])
    errors, phones = counts.sum(0)
    click.echo(
        f"phone error {errors / phones:.1%} (95% interval {low:.1%} to {high:.1%}) "
        f"on {phones} phones of {len(counts)} sentences"
    )
    if not recordings and find_voice(admit_voice(voice)).kind == "bank":
        speeches = (siann.say(row.tailo, source="taiwanese", voice=voice) for row in rows)
        median, most = np.percentile(
            [each for speech in speeches for each in pitch_errors(speech, voice)], [50, 90]
        )
        click.echo(
            f"pitch is {median:.2f} semitones from the plan in the median, and within {most:.2f} in 90%"
        )


if __name__ == "__main__":
    main()
