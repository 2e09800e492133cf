"""google.cloud.texttospeech.v1.TextToSpeech, with the message types of Google's own package."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import aclosing
from importlib import import_module
from typing import Any

import grpc
from google.protobuf.message import DecodeError

from siann.audio.options import DEFAULT_SAMPLE_RATE
from siann.errors import InputError
from siann.gateway.gateway import Gateway
from siann.gateway.google import requests
from siann.gateway.recording import Recording

SERVICE = "google.cloud.texttospeech.v1.TextToSpeech"

Context = grpc.aio.ServicerContext[bytes, bytes]


def add_google_tts(server: grpc.aio.Server, gateway: Gateway) -> None:
    servicer = _TextToSpeech(gateway)
    methods: dict[str, Any] = {
        "ListVoices": grpc.unary_unary_rpc_method_handler(servicer.list_voices),
        "SynthesizeSpeech": grpc.unary_unary_rpc_method_handler(servicer.synthesize),
        "StreamingSynthesize": grpc.stream_stream_rpc_method_handler(servicer.stream),
    }
    server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler(SERVICE, methods)])


class _TextToSpeech:
    """Takes and gives bytes, so that a gateway with no Google client never loads Google's package."""

    def __init__(self, gateway: Gateway) -> None:
        self._gateway = gateway
        self._types: Any = None

    async def list_voices(self, data: bytes, context: Context) -> bytes:
        code = (await self._parse("ListVoicesRequest", data, context)).language_code
        voices = [
            {
                "name": voice.name,
                "language_codes": requests.LANGUAGE_CODES,
                "natural_sample_rate_hertz": DEFAULT_SAMPLE_RATE,
            }
            for voice in await self._gateway.voices()
            if not code or requests.is_served(code)
        ]
        return self._reply("ListVoicesResponse", voices=voices)

    async def synthesize(self, data: bytes, context: Context) -> bytes:
        request = await self._parse("SynthesizeSpeechRequest", data, context)
        utterance, encoding, gain = requests.whole(request, await self._voice_names())
        recording = Recording(utterance.audio_options, encoding, in_wav=encoding != "pcm", gain=gain)
        audio = await recording.file(self._gateway.stream(utterance, timeout=context.time_remaining()))
        context.set_trailing_metadata(_provenance(recording))
        return self._reply("SynthesizeSpeechResponse", audio_content=audio)

    async def stream(self, incoming: AsyncIterator[bytes], context: Context) -> AsyncIterator[bytes]:
        messages = (await self._parse("StreamingSynthesizeRequest", data, context) async for data in incoming)
        utterance, encoding = requests.stream_opening(await anext(messages, None), await self._voice_names())
        recording = Recording(utterance.audio_options, encoding)
        more = (requests.stream_text(message) async for message in messages)
        parts = self._gateway.stream(utterance, more, timeout=context.time_remaining())
        async with aclosing(recording.chunks(parts)) as chunks:
            async for chunk in chunks:
                yield self._reply("StreamingSynthesizeResponse", audio_content=chunk)
        context.set_trailing_metadata(_provenance(recording))

    async def _voice_names(self) -> list[str]:
        return [voice.name for voice in await self._gateway.voices()]

    async def _parse(self, name: str, data: bytes, context: Context) -> Any:
        try:
            self._types = self._types or await asyncio.to_thread(
                import_module, "google.cloud.texttospeech_v1"
            )
        except ImportError:
            await context.abort(grpc.StatusCode.UNIMPLEMENTED, "Install 'siann[google]' on the gateway.")
        try:
            return getattr(self._types, name).pb().FromString(data)
        except DecodeError:
            raise InputError(f"The message is not a {name}.") from None

    def _reply(self, name: str, **fields: Any) -> bytes:
        return bytes(getattr(self._types, name).pb()(**fields).SerializeToString())


def _provenance(recording: Recording) -> list[tuple[str, str]]:
    degraded = [("x-siann-degraded", name) for name in sorted(recording.degraded)]
    return [("x-siann-snapshot", recording.snapshot_version), *degraded]
