import pytest

import siann
from siann.errors import InputError, ModelError
from siann.synthesizer.stage import speak
from siann.v1.audio_pb2 import AudioOptions
from siann.v1.utterance_pb2 import Utterance
from siann.voices.catalog import DEFAULT_BANK, list_voices


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "voices").mkdir()
    (tmp_path / "voices/mine.bank").symlink_to(DEFAULT_BANK)
    (tmp_path / "outside.bank").symlink_to(DEFAULT_BANK)
    monkeypatch.setenv("SIANN_VOICES", str(tmp_path / "voices"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "voices"


def test_the_folder_adds_banks_and_models_by_name(folder):
    (folder / "mms/onnx").mkdir(parents=True)
    (folder / "mms/onnx/model.onnx").touch()
    (folder / "notes.txt").touch()
    assert [(voice.name, voice.kind) for voice in list_voices()] == [
        ("default", "bank"),
        ("mine", "bank"),
        ("mms", "neural"),
    ]
    assert siann.say("好", voice="mine").pcm == siann.say("好").pcm


@pytest.mark.parametrize("name", ["outside.bank", "../outside", "../outside.bank", "{folder}/mine.bank"])
def test_a_request_cannot_name_a_path(folder, name):
    with pytest.raises(InputError, match=r"Unknown voice .* Choose from default, mine\."):
        speak(Utterance(audio_options=AudioOptions(voice=name.format(folder=folder))))


def test_a_local_user_can(folder):
    assert siann.say("好", voice="outside.bank").duration > 0.2


def test_a_damaged_bank_is_refused(tmp_path):
    (tmp_path / "cut.bank").write_bytes(DEFAULT_BANK.read_bytes()[:-100])
    with pytest.raises(ModelError, match="damaged"):
        siann.say("好", voice=tmp_path / "cut.bank")


def test_the_default_bank_is_small():
    assert DEFAULT_BANK.stat().st_size <= 10_000_000
