"""The HTTP API of `siann up`, through OpenAI's own client."""

import base64
import json

import openai
import pytest
from jsonschema import validate
from openapi_spec_validator import validate as validate_description

import siann
from tests.gateway.sound import TEXT, seconds_of_speech
from tests.studio.running import call
from tests.system.services import shared_suite

STOCK = {"model": "tts-1", "voice": "alloy", "input": TEXT}


@pytest.fixture(scope="module")
def url():
    return f"{shared_suite().url}/v1"


@pytest.fixture(scope="module")
def client(url):
    direct = openai.DefaultHttpxClient(trust_env=False)
    with openai.OpenAI(base_url=url, api_key="unused", max_retries=0, http_client=direct) as client:
        yield client


@pytest.fixture(scope="module")
def seconds(client):
    length = len(client.audio.speech.create(**STOCK, response_format="pcm").content) / 2 / 24000
    assert 3 < length < 15
    return length


@pytest.mark.parametrize("format", ["mp3", "opus", "aac", "flac", "wav", "pcm"])
def test_every_format_plays_whole_and_streamed(client, seconds, format):
    whole = client.audio.speech.create(**STOCK, response_format=format)
    with client.audio.speech.with_streaming_response.create(**STOCK, response_format=format) as reply:
        assert reply.headers["Transfer-Encoding"] == "chunked" and reply.headers["X-Siann-Snapshot"]
        streamed = b"".join(reply.iter_bytes())
    for data in (whole.content, streamed):
        assert seconds_of_speech(data, raw="s16le" if format == "pcm" else None) == pytest.approx(
            seconds, abs=0.2
        )


def test_the_default_is_mp3_and_speed_is_honoured(client, seconds):
    reply = client.audio.speech.create(**STOCK | {"model": "gpt-4o-mini-tts"}, speed=2)
    assert reply.response.headers["Content-Type"] == "audio/mpeg"
    assert seconds_of_speech(reply.content) == pytest.approx(seconds / 2, rel=0.25)


def test_server_sent_events_hold_the_same_audio(client):
    options = STOCK | {"response_format": "pcm"}
    with client.audio.speech.with_streaming_response.create(**options, stream_format="sse") as reply:
        *deltas, done = (json.loads(line.removeprefix("data: ")) for line in reply.iter_lines() if line)
    assert len(deltas) > 1 and done["type"] == "speech.audio.done"
    audio = b"".join(base64.b64decode(each["audio"]) for each in deltas)
    assert audio == client.audio.speech.create(**options).content


@pytest.mark.parametrize(
    ("changes", "kind", "param"),
    [
        ({"model": "whisper-1"}, openai.NotFoundError, "model"),
        ({"voice": "../voice"}, openai.BadRequestError, "voice"),
        ({"input": " "}, openai.BadRequestError, "input"),
        ({"input": "。。。"}, openai.BadRequestError, None),
        ({"speed": 9}, openai.BadRequestError, "speed"),
        ({"response_format": "midi"}, openai.BadRequestError, "response_format"),
        ({"instructions": "Whisper."}, openai.BadRequestError, "instructions"),
        ({"extra_body": {"colour": "red"}}, openai.BadRequestError, "colour"),
    ],
)
def test_errors_have_openais_shape(client, changes, kind, param):
    with pytest.raises(kind) as raised:
        client.audio.speech.create(**STOCK | changes)
    assert (raised.value.param, raised.value.type) == (param, "invalid_request_error")


def test_models_are_listed(client):
    assert "tts-1" in [model.id for model in client.models.list()]


def test_read_gives_what_the_library_gives_in_the_shape_described(url):
    description = call(f"{url}/openapi.json").json
    validate_description(description)
    reply = call(f"{url}/read", "POST", {"text": TEXT, "explain": True, "audio": True}).json
    assert reply["spelling"] == str(siann.read(TEXT))
    assert seconds_of_speech(base64.b64decode(reply["audio"]["data"])) > 3
    described = description["paths"]["/v1/read"]["post"]["responses"]["200"]["content"]["application/json"]
    validate(reply, described["schema"] | {"components": description["components"]})


@pytest.mark.parametrize(
    ("method", "body", "status", "code"),
    [
        ("POST", b"{", 400, "invalid_json"),
        ("POST", [], 400, "invalid_value"),
        ("POST", {}, 400, "missing_required_parameter"),
        ("POST", {"text": 5}, 400, "invalid_type"),
        ("POST", {"text": "好", "accent": "west"}, 400, "invalid_value"),
        ("POST", {"text": "<speak>", "ssml": True}, 400, "invalid_value"),
        ("POST", b" " * (4 * 2**20 + 1), 413, "request_too_large"),
        ("GET", None, 405, "method_not_allowed"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_request_is_told_why(url, method, body, status, code):
    reply = call(f"{url}/read", method, body)
    assert (reply.status, reply.json["error"]["code"]) == (status, code)
