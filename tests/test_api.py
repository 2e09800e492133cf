import io
import json
import pickle
import sys

import pytest
import soundfile

import siann
from siann.messages import request_from_json
from siann.v1.utterance_pb2 import Utterance


def test_read_gives_a_line_for_each_line():
    reading = siann.read("台灣\r\n\r\n電話")
    assert str(reading) == "tâi-uân\n\ntiān-uē"
    assert reading.spell("numbered", tones="surface") == "tai7 uan5\n\ntian3 ue7"
    assert siann.read("台灣", accent="north").spell("numbered", tones="surface") == "tai3 uan5"


def test_json_has_numbered_readings_and_what_was_skipped():
    record = json.loads(json.dumps(siann.read("台灣🌊").to_json()))
    assert (record["spelling"], record["skipped"]) == ("tâi-uân", [{"text": "🌊", "start": 2, "end": 3}])
    token = record["tokens"][0]
    assert [token[key] for key in ("text", "start", "end", "reading", "surface")] == [
        "台灣",
        0,
        2,
        "tai5 uan5",
        "tai7 uan5",
    ]
    assert 0.5 < token["confidence"] <= 1


def test_a_reading_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(siann.read("台灣"))).tokens[0].surface == "tai7-uan5"


def test_a_lexicon_file(tmp_path):
    (tmp_path / "words.csv").write_bytes("詞,讀音\n台灣,tai7-uan5\n".encode("cp950"))
    assert str(siann.read("台灣", lexicon=tmp_path / "words.csv")) == "tāi-uân"


def test_say_gives_audio_with_times(tmp_path):
    speech = siann.say('早安，<mark name="m"/>台灣。', ssml=True, sample_rate=16000)
    speech.save(tmp_path / "a.flac")
    for file in (tmp_path / "a.flac", io.BytesIO(bytes(speech))):
        samples, rate = soundfile.read(file, dtype="int16")
        assert (rate, samples.tobytes()) == (16000, speech.pcm)
    assert speech.words[-2].end_time <= speech.marks[0].time <= speech.words[-1].start_time < speech.duration


def test_stream_speaks_a_clause_before_the_next_arrives():
    sent = []

    def pieces():
        for piece in ("早安，", "台灣。"):
            sent.append(piece)
            yield piece

    clauses = siann.stream(pieces())
    first = next(clauses)
    assert sent == ["早安，"]
    (second,) = clauses
    assert second.words[0].start_time >= first.duration
    assert second.words[0].start == 3


def test_stream_keeps_no_audio_that_it_has_given():
    clauses = siann.stream("早安，台灣。" * 200)
    given = next(clauses).utterance
    next(clauses)
    held_by_a_name_alone = Utterance()
    assert sys.getrefcount(given) == sys.getrefcount(held_by_a_name_alone)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: siann.read(""), "empty"),
        (lambda: siann.read("好", accent="east"), "Unknown accent"),
        (lambda: siann.read("好").spell("braille"), "no format 'braille'"),
        (lambda: siann.read("好", lexicon={"壞": "xyz"}), "'壞' has a bad reading"),
        (lambda: siann.say("……！"), "nothing to say"),
        (lambda: siann.say("🌊"), "'🌊' cannot be spoken"),
        (lambda: siann.say("好", rate=9), "rate must be"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(siann.InputError, match=message):
        call()


def test_a_misspelt_option_is_not_ignored():
    with pytest.raises(TypeError, match="Unknown option 'language'"):
        siann.read("好", language="cmn")


def test_a_request_from_json_ignores_keys_of_the_producers_own():
    record = {"id": 7, "text": "好", "source": "wire", "accent": "north", "rate": 2, "lexicon": {"好": "hó"}}
    request = request_from_json(record, audio=True)
    assert (request.id, request.options.accent, request.audio_options.rate) == ("7", "north", 2)
    assert [(entry.word, entry.reading) for entry in request.lexicon] == [("好", "hó")]
    assert not request_from_json(record | {"audio": False}, audio=True).HasField("audio_options")


@pytest.mark.parametrize(
    "record",
    [
        [],
        {},
        {"text": 1},
        *({"text": "好"} | bad for bad in ({"ssml": 1}, {"sample_rate": -1}, {"lexicon": [1]})),
    ],
)
def test_bad_json_requests(record):
    with pytest.raises(siann.InputError):
        request_from_json(record, audio=True)
