"""Google's requests as ours. Only the fields listed here are honoured; any other is refused by name."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from google.protobuf.message import Message
from google.protobuf.unknown_fields import UnknownFieldSet

from siann.audio.options import DEFAULT_SAMPLE_RATE, DEFAULT_VOICE
from siann.errors import InputError
from siann.v1.utterance_pb2 import Utterance

LANGUAGE_CODES = ("nan-TW", "cmn-TW", "cmn-CN")

_LANGUAGES = ("nan", "cmn", "zh")
_PRIVATE_TAGS = {"north": "accent", "south": "accent", "mandarin": "source", "taiwanese": "source"}
_STOCK_VOICE = re.compile(r"cmn-(TW|CN)-(Standard|Wavenet|Neural2|Chirp3-HD)-\w+", re.IGNORECASE)
_STREAM_ENCODINGS = {"PCM": "pcm", "MULAW": "mulaw", "ALAW": "alaw", "OGG_OPUS": "opus", "MP3": "mp3"}
_ENCODINGS = {"LINEAR16": "wav", **_STREAM_ENCODINGS, "M4A": "m4a"}
_RANGES = {
    "speaking_rate": (0.25, 4),
    "pitch": (-20, 20),
    "volume_gain_db": (-96, 16),
    "sample_rate_hertz": (8000, 96000),
}

# By message type. Google defines ssml_gender as a preference that never fails a request.
_HONOURED = {
    "SynthesizeSpeechRequest": {"input", "voice", "audio_config", "advanced_voice_options"},
    "SynthesisInput": {"text", "ssml", "custom_pronunciations"},
    "VoiceSelectionParams": {"language_code", "name", "ssml_gender"},
    "AudioConfig": {"audio_encoding", *_RANGES},
    "AdvancedVoiceOptions": set(),
    "CustomPronunciations": {"pronunciations"},
    "CustomPronunciationParams": {"phrase", "pronunciation"},
    "StreamingSynthesizeRequest": {"streaming_config", "input"},
    "StreamingSynthesizeConfig": {
        *("voice", "streaming_audio_config", "custom_pronunciations", "advanced_voice_options")
    },
    "StreamingAudioConfig": {"audio_encoding", "sample_rate_hertz", "speaking_rate"},
    "StreamingSynthesisInput": {"text"},
}


def is_served(language_code: str) -> bool:
    return language_code.lower().partition("-")[0] in _LANGUAGES


def whole(request: Any, voices: Collection[str]) -> tuple[Utterance, str, float]:
    """A SynthesizeSpeechRequest as an utterance, its encoding and its gain in decibels."""
    _refuse_the_rest(request)
    config, source = request.audio_config, request.input
    utterance = _utterance(request.voice, config, source.custom_pronunciations, voices)
    utterance.text, utterance.options.ssml = source.text or source.ssml, bool(source.ssml)
    if not utterance.text.strip():
        raise InputError("input.text and input.ssml are both empty. Give some text to read.")
    utterance.audio_options.pitch = config.pitch
    return utterance, _encoding(config, _ENCODINGS), config.volume_gain_db


def stream_opening(request: Any, voices: Collection[str]) -> tuple[Utterance, str]:
    """The first StreamingSynthesizeRequest as an utterance with no text, and its encoding."""
    if request is None or not request.HasField("streaming_config"):
        raise InputError("The first message of a stream must hold streaming_config.")
    _refuse_the_rest(request)
    opening = request.streaming_config
    config = opening.streaming_audio_config
    encoding = _encoding(config, _STREAM_ENCODINGS) if config.audio_encoding else "pcm"
    return _utterance(opening.voice, config, opening.custom_pronunciations, voices), encoding


def stream_text(request: Any) -> str:
    if not request.HasField("input"):
        raise InputError("Each message after the first must hold input; streaming_config cannot change.")
    _refuse_the_rest(request)
    return str(request.input.text)


def _refuse_the_rest(message: Message, path: str = "") -> None:
    if len(unknown := UnknownFieldSet(message)):
        raise InputError(f"Field {path}{unknown[0].field_number} is unknown to this server. Leave it out.")
    for field, value in message.ListFields():
        if field.name not in _HONOURED[message.DESCRIPTOR.name]:
            if field.enum_type and not value:
                continue
            raise InputError(f"{path}{field.name} is not supported. Leave it out.")
        if field.name in _RANGES:
            lowest, highest = _RANGES[field.name]
            if not lowest <= value <= highest:
                raise InputError(f"{path}{field.name} must be from {lowest} to {highest}, not {value:g}.")
        if field.message_type:
            for child in [value] if isinstance(value, Message) else value:
                _refuse_the_rest(child, f"{path}{field.name}.")


def _utterance(voice: Any, config: Any, custom: Any, voices: Collection[str]) -> Utterance:
    utterance = Utterance()
    code, _, private = voice.language_code.lower().partition("-x-")
    if code and not is_served(code):
        choices = ", ".join(LANGUAGE_CODES)
        raise InputError(f"voice.language_code {voice.language_code[:40]!r} is not served. Use {choices}.")
    for tag in filter(None, private.split("-")):
        if tag not in _PRIVATE_TAGS:
            raise InputError(f"After -x-, voice.language_code takes only {', '.join(_PRIVATE_TAGS)}.")
        setattr(utterance.options, _PRIVATE_TAGS[tag], tag)
    if voice.name and voice.name not in voices and not _STOCK_VOICE.fullmatch(voice.name):
        raise InputError(f"voice.name {voice.name[:60]!r} is unknown. Choose from {', '.join(voices)}.")
    audio = utterance.audio_options
    audio.voice = voice.name if voice.name in voices else DEFAULT_VOICE
    audio.rate, audio.sample_rate = config.speaking_rate, config.sample_rate_hertz or DEFAULT_SAMPLE_RATE
    for each in custom.pronunciations:
        utterance.lexicon.add(word=each.phrase, reading=each.pronunciation)
    return utterance


def _encoding(config: Any, encodings: Mapping[str, str]) -> str:
    known = config.DESCRIPTOR.fields_by_name["audio_encoding"].enum_type.values_by_number
    name = known[config.audio_encoding].name if config.audio_encoding in known else config.audio_encoding
    if name not in encodings:
        raise InputError(f"audio_encoding {name} is not supported here. Choose from {', '.join(encodings)}.")
    return encodings[name]
