import numpy as np
import pytest
import soundfile
from click.testing import CliRunner

import siann
from siann.cli import cli
from siann.errors import InputError
from siann.voices.bank import Bank
from siann.voices.manners import NEEDED
from tests.benchmarks.intelligibility import phone_errors, sentences


def voice(*arguments):
    return CliRunner().invoke(cli, ["voice", *map(str, arguments)])


@pytest.fixture
def recordings(tmp_path):
    """The default voice stands in for a speaker, five semitones down and in several kinds of file."""
    folder = tmp_path / "mine"
    folder.mkdir()
    for name, syllable in {
        "ka1.wav": "ka",
        "ka1-2.flac": "ka",
        "sî.mp3": "sî",
        "Chia̍h (1).ogg": "tsia̍h",
    }.items():
        speech = siann.say(syllable, source="taiwanese", pitch=-5, sample_rate=44100)
        samples = np.pad(np.frombuffer(speech.pcm, "<i2"), 9000)
        soundfile.write(folder / name, np.stack([samples, samples], 1), 44100)
    return folder


def test_list_describes_each_voice_and_survives_a_broken_one(tmp_path, monkeypatch):
    (tmp_path / "broken.bank").write_text("no")
    monkeypatch.setenv("SIANN_VOICES", str(tmp_path))
    default, broken = voice("list").stdout.splitlines()
    assert default.startswith(f"default  bank    {len(NEEDED)} syllables, 190 Hz, from Kokoro-82M")
    assert broken.endswith("is not a siann voice bank.")


def test_a_bank_with_gaps_is_written_only_on_request(recordings, tmp_path):
    path = tmp_path / "mine.bank"
    refused = voice("build", recordings, "-o", path)
    assert "--partial" in str(refused.exception)
    assert "Missing (" in refused.stdout
    assert not path.exists()

    assert voice("build", recordings, "-o", path, "--partial").exit_code == 0
    bank = Bank(path)
    assert (len(bank.takes("ka")), len(bank.takes("tsiah"))) == (2, 1)
    assert bank.pitch == pytest.approx(170, abs=20)  # most of these tones are high
    assert siann.say("ki sa tsia", source="taiwanese", voice=path).duration > 0.6  # none was recorded
    with pytest.raises(InputError, match="cannot say 'bo'"):
        siann.say("bô", source="taiwanese", voice=path)


def test_each_unusable_recording_is_named_with_its_cause(recordings, tmp_path):
    (recordings / "pa.wav").write_text("text")
    soundfile.write(recordings / "ta.wav", np.zeros(8000), 8000)
    soundfile.write(recordings / "la.wav", np.ones(80000), 8000)
    (recordings / "hello.wav").write_bytes((recordings / "ka1.wav").read_bytes())
    result = voice("build", recordings, "-o", tmp_path / "mine.bank", "--partial")
    assert [line.rpartition("/")[2] for line in result.stderr.splitlines()] == [
        "hello.wav: 'hello' is not one Taiwanese syllable",
        "la.wav: it is longer than 5 seconds",
        "pa.wav: it is not WAV, FLAC, MP3, Ogg or AIFF audio",
        "ta.wav: it is silent",
    ]
    assert result.exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["build", "nowhere"], "There is no folder"),
        (["build", "."], "no usable recording"),
        (["build", ".", "-o", "notes.txt"], "Name a .bank file"),
        (["generate", "notes.txt"], "not a Kokoro voice"),
    ],
)
def test_refusals(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    assert message in str(voice(*arguments).exception)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_real_syllables_make_a_whole_voice_that_a_recogniser_follows(shared, tmp_path):
    path = tmp_path / "real.bank"
    result = voice("build", shared / "speech/syllables", "-o", path)
    assembled = next(line for line in result.stdout.splitlines() if line.startswith("Assembled"))
    assert {"liam", "gun"} <= set(assembled.split())
    errors, phones = phone_errors(shared, sentences(shared, "final"), path).sum(0)
    assert errors / phones <= 0.10
