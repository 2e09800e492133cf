"""The three hosts give the same results."""

import base64
import io
import json
import wave

import siann
from siann.api import run_parts
from siann.messages import result_to_json
from siann.snapshots.shelf import FixedShelf
from siann.text import parts
from tests.system.feeds import Feed, unique
from tests.system.services import shared_suite
from tests.system.services import siann as command
from tests.system.texts import sentences, varied_requests


def samples(data):
    with wave.open(io.BytesIO(data)) as file:
        return file.readframes(file.getnframes())


def test_200_inputs_read_the_same_in_process_over_grpc_and_over_kafka():
    suite, requests = shared_suite(), varied_requests()
    local = [parts.join(list(run_parts(parts.split(message), FixedShelf()))) for _, message in requests]
    assert len({each.text for each in local}) == 200

    with suite.client() as client:
        assert [client.analyze(message) for _, message in requests] == local

    with Feed(suite.kafka) as feed:
        feed.send([message.SerializeToString() for _, message in requests], b"protobuf")
        feed.send([json.dumps(record | {"audio": False}).encode() for record, _ in requests], b"json")
        messages = [each.message for each in feed.results(200, key=b"protobuf")]
        records = [each.json for each in feed.results(200, key=b"json")]
    for whole in local:
        assert parts.join([each for each in messages if each.id == whole.id]) == whole
        tokens = [token for each in records if each["id"] == whole.id for token in each["tokens"]]
        assert tokens == result_to_json(whole)["tokens"]


def test_speech_is_the_same_on_all_three():
    suite, text, key = shared_suite(), "".join(sentences(2)), unique().encode()
    local = samples(bytes(siann.say(text)))
    assert len(local) > 100_000

    with suite.client() as client:
        assert samples(client.synthesize(text).audio.data) == local
        assert b"".join(clause.audio.data for clause in client.stream(text)) == local
    with Feed(suite.kafka) as feed:
        feed.send([text.encode()], key)
        files = [base64.b64decode(each.json["audio"]["data"]) for each in feed.results(1, key=key)]
    assert b"".join(map(samples, files)) == local


def test_read_and_say_take_a_server(tmp_path):
    address, text = shared_suite().address, "\n".join(sentences(2))
    remote = command("read", "--server", address, text)
    assert (remote.stdout, remote.returncode) == (command("read", text).stdout, 0)

    command("say", "--server", address, text, "-o", tmp_path / "remote.wav")
    command("say", text, "-o", tmp_path / "local.wav")
    assert samples((tmp_path / "remote.wav").read_bytes()) == samples((tmp_path / "local.wav").read_bytes())
