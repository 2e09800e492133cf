"""Google's own client against the gateway of `siann up`."""

import threading

import grpc
import pytest
from google.api_core.exceptions import InvalidArgument
from google.cloud import texttospeech as tts
from google.cloud.texttospeech_v1.services.text_to_speech.transports import TextToSpeechGrpcTransport

from tests.gateway.sound import TEXT, decode, seconds_of_speech
from tests.system.services import shared_suite

VOICE = {"language_code": "cmn-TW", "name": "cmn-TW-Wavenet-A"}


@pytest.fixture(scope="module")
def client():
    with grpc.insecure_channel(shared_suite().address, [("grpc.enable_http_proxy", 0)]) as channel:
        yield tts.TextToSpeechClient(transport=TextToSpeechGrpcTransport(channel=channel))


def speak(client, source=None, voice=VOICE, **config):
    audio = {"audio_encoding": "LINEAR16", **config}
    return client.synthesize_speech(
        input=source or {"text": TEXT}, voice=voice, audio_config=audio
    ).audio_content


@pytest.fixture(scope="module")
def seconds(client):
    length = seconds_of_speech(speak(client))
    assert 3 < length < 15
    return length


def test_a_listed_voice_speaks(client):
    voice = client.list_voices(language_code="nan-TW").voices[0]
    assert seconds_of_speech(
        speak(client, voice={"language_code": voice.language_codes[0], "name": voice.name})
    )
    assert not client.list_voices(language_code="fr-FR").voices


@pytest.mark.parametrize("encoding", ["MP3", "OGG_OPUS", "MULAW", "ALAW", "M4A", "PCM"])
def test_every_encoding_plays(client, seconds, encoding):
    data = speak(client, audio_encoding=encoding)
    assert seconds_of_speech(data, raw="s16le" if encoding == "PCM" else None) == pytest.approx(
        seconds, abs=0.2
    )


def test_rate_gain_sample_rate_ssml_and_pronunciations_are_honoured(client, seconds):
    plain, _ = decode(speak(client))
    assert decode(speak(client, volume_gain_db=-6))[0].std() == pytest.approx(plain.std() / 2, rel=0.02)
    assert decode(speak(client, sample_rate_hertz=16000))[1] == 16000
    assert seconds_of_speech(speak(client, speaking_rate=2)) < 0.7 * seconds
    paused = {"ssml": f"<speak>{TEXT}<break time='3s'/>好。</speak>"}
    assert seconds_of_speech(speak(client, paused)) > seconds + 2.5
    longer = {"pronunciations": [{"phrase": "台北", "pronunciation": "tâi-pak-tshī-tìng-hú-tuā-lâu"}]}
    assert seconds_of_speech(speak(client, {"text": TEXT, "custom_pronunciations": longer})) > seconds + 0.3


def test_a_stream_speaks_before_its_text_has_ended(client):
    heard = threading.Event()

    def requests():
        yield tts.StreamingSynthesizeRequest(streaming_config={"voice": VOICE})
        yield tts.StreamingSynthesizeRequest(input={"text": TEXT})
        if heard.wait(60):
            yield tts.StreamingSynthesizeRequest(input={"text": TEXT})

    chunks = []
    for reply in client.streaming_synthesize(requests()):
        chunks.append(reply.audio_content)
        heard.set()
    assert seconds_of_speech(b"".join(chunks), raw="s16le") > 1.7 * seconds_of_speech(speak(client))


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"effects_profile_id": ["handset-class-device"]}, "audio_config.effects_profile_id"),
        ({"source": {"text": TEXT, "prompt": "Whisper."}}, "input.prompt"),
        ({"voice": VOICE | {"model_name": "gemini"}}, "voice.model_name"),
        ({"voice": {"language_code": "en-US"}}, "voice.language_code"),
        ({"voice": VOICE | {"name": "nobody"}}, "voice.name"),
        ({"speaking_rate": 9}, "audio_config.speaking_rate"),
        ({"audio_encoding": 0}, "audio_encoding"),
        ({"source": {"text": " "}}, "input.text"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(client, arguments, named):
    with pytest.raises(InvalidArgument, match=named):
        speak(client, **arguments)
