import json
import signal
import subprocess
import sys
import time
from typing import NamedTuple

import pytest
import soundfile

import siann
from siann.cli import main
from siann.snapshots.shelf import SHIPPED

SIANN = (sys.executable, "-m", "siann")


class Result(NamedTuple):
    status: object
    """0, or the line that the process prints as it fails."""
    output: bytes
    errors: str

    @property
    def lines(self):
        return self.output.decode().splitlines()


@pytest.fixture
def run(tmp_path, monkeypatch, capsysbinary):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["siann", *arguments])
        with pytest.raises(SystemExit) as leaving:
            main()
        output, errors = capsysbinary.readouterr()
        return Result(leaving.value.code, output, errors.decode())

    return run


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], "tâi-uân."),
        (["--format", "numbered"], "tai5 uan5"),
        (["--format", "poj"], "tâi-oân."),
        (["--format", "han"], "台灣。"),
        (["--format", "numbered", "--tones", "surface", "--accent", "north"], "tai3 uan5"),
        (["--arbiter", "confidence", "--snapshot", str(SHIPPED / "nan.snapshot")], "tâi-uân."),
    ],
)
def test_formats(run, options, expected):
    assert run("read", "台灣。", *options).lines == [expected]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp950", "gb18030"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_one_line_out_for_each_line_in(run, tmp_path, encoding, end):
    (tmp_path / "a.txt").write_bytes(end.join(["", "台灣的", "", "？", "電話"]).encode(encoding))
    lines = run("read", "--file", "a.txt", "--format", "numbered").lines
    assert lines == ["", "tai5 uan5 e5", "", "", "tian7 ue7"]


def test_a_file_of_many_parts_reads_as_in_python(run, tmp_path):
    text = "我們不要在路上吵架。你先上車，共有25人。\n\n" * 400
    (tmp_path / "a.txt").write_text(text, "utf-8")
    assert run("read", "--file", "a.txt").output.decode() == f"{siann.read(text)}\n"


def test_json_offsets_count_from_each_line(run):
    result = run("read", "𪜶好\n台灣🌊", "--format", "json")
    _, second = map(json.loads, result.lines)
    assert (second["line"], second["offset"], second["text"]) == (2, 3, "台灣🌊")
    assert [(token["start"], token["end"]) for token in second["tokens"]] == [(0, 2), (2, 3)]
    assert "line 2: skipped '🌊'" in result.errors


def test_explain_shows_scores_confidence_evidence_and_rules(run):
    shown = run("read", "我們不要上車2次", "--explain").output.decode()
    for expected in ("wu", "wldb", "collocation evidence:", "confidence 0.", "rule:quantity", "tones:"):
        assert expected in shown


def test_say_writes_audio_subtitles_and_a_plot(run, tmp_path):
    extras = ["--subtitles", "a.vtt", "--plot", "a.png", "--format", "json", "--sample-rate", "16000"]
    result = run("say", "台灣，\n電話。", "-o", "a.wav", *extras)
    sound = soundfile.info(tmp_path / "a.wav")
    first, second = (json.loads(line)["words"] for line in result.lines)
    assert sound.samplerate == 16000
    assert first[-1]["end_time"] < second[0]["start_time"] < second[-1]["end_time"] <= sound.duration
    assert "電話" in (tmp_path / "a.vtt").read_text("utf-8")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_say_to_standard_output(run):
    assert run("say", "台灣", "-o", "-", "--audio-format", "flac").output.startswith(b"fLaC")


@pytest.mark.parametrize("command", [["read"], ["say", "-o", "out.wav"]], ids=["read", "say"])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "either the text or --file"),
        ([""], "empty"),
        (["--file", "blank.txt"], "blank.txt is empty"),
        (["--file", "missing.txt"], "missing.txt: No such file"),
        (["--file", "."], "Is a directory"),
        (["--file", "late.txt"], "late.txt, line 30001: not valid utf-8"),
        (["好", "--snapshot", "cut.snapshot"], "cut.snapshot"),
        (["好", "--snapshot", "missing.snapshot"], "missing.snapshot"),
        (["好", "--lexicon", "words.tsv"], "words.tsv, line 2"),
        (["<s>好", "--ssml"], "Bad SSML"),
        (["好", "--format", "zhuyin"], "no format 'zhuyin'"),
    ],
)
def test_one_clear_line_and_no_output(run, tmp_path, command, arguments, message):
    files = {
        "blank.txt": b"\n \n",
        "late.txt": "好。\n".encode() * 30_000 + b"\xff",
        "cut.snapshot": (SHIPPED / "nan.snapshot").read_bytes()[:5000],
        "words.tsv": "好\thó\n壞\txyz\n".encode(),
        "out.wav": b"earlier",
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    result = run(*command, *arguments)
    assert message in result.status
    assert "\n" not in result.status
    assert result.output == b""
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files


def test_say_refuses_a_text_with_no_syllable(run, tmp_path):
    assert "nothing to say" in run("say", "！？", "-o", "a.wav").status
    assert list(tmp_path.iterdir()) == []


def test_a_pipe_is_answered_line_by_line():
    with subprocess.Popen(
        [*SIANN, "read", "--file", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        for line, answer in (("台灣\n", "tâi-uân\n"), ("電話\n", "tiān-uē\n")):
            process.stdin.write(line.encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == answer
    assert process.returncode == 0


def test_a_stopped_say_leaves_no_file(tmp_path):
    command = [*SIANN, "say", "今天的天氣很好。" * 2000, "-o", tmp_path / "a.wav"]
    with subprocess.Popen(command) as process:
        while process.poll() is None and not any(path.stat().st_size for path in tmp_path.iterdir()):
            time.sleep(0.05)
        process.terminate()
    assert process.returncode == 128 + signal.SIGTERM
    assert list(tmp_path.iterdir()) == []
