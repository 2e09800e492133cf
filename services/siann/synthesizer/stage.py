"""Speaks the prosody plan, and reports when each word and mark comes."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import soxr

from siann.audio.delivery import Delivery, find_deliveries
from siann.audio.options import settle_audio
from siann.snapshots.snapshot import Snapshot
from siann.synthesizer.speakers import open_speaker
from siann.synthesizer.speech import Speaker, Speech
from siann.v1.audio_pb2 import Audio
from siann.v1.token_pb2 import Token
from siann.v1.utterance_pb2 import Utterance

_CEILING = 0.97
_FADE = 0.003  # seconds


def run(utterances: Sequence[Utterance], snapshot: Snapshot) -> None:
    for utterance in utterances:
        if utterance.HasField("audio_options"):
            speak(utterance)


def speak(utterance: Utterance) -> None:
    """Fill in `audio` as PCM, whatever encoding the options name: encoding is the host's last step."""
    options = utterance.audio_options
    settle_audio(options)
    speaker, rate = open_speaker(options.voice), options.sample_rate
    audio, pcm = Audio(encoding="pcm", sample_rate=rate), bytearray()
    deliveries = find_deliveries(utterance)
    token_times: list[float] = []
    for tokens in _stretches(utterance.tokens):
        now = len(pcm) / 2 / rate
        sound, edges = _say(speaker, tokens, deliveries, rate)
        spoken = 0
        for token in tokens:
            token_times.append(now + edges[spoken])
            spoken += len(token.syllables)
            if token.syllables:
                word = audio.words.add(
                    text=token.text, reading=token.reading, start=token.start, end=token.end
                )
                word.start_time, word.end_time = token_times[-1], now + edges[spoken]
        pcm += sound + bytes(2 * round(max(tokens[-1].pause, 0) * rate))
    audio.data, audio.duration = bytes(pcm), len(pcm) / 2 / rate
    token_times.append(audio.duration)
    starts = [token.start for token in utterance.tokens]
    for directive in utterance.directives:
        if directive.HasField("mark"):
            audio.marks.add(name=directive.mark, time=token_times[bisect_left(starts, directive.start)])
    utterance.audio.CopyFrom(audio)


def _stretches(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    """The tokens, cut after every pause."""
    stretch = []
    for token in tokens:
        stretch.append(token)
        if token.pause > 0:
            yield stretch
            stretch = []
    if stretch:
        yield stretch


def _say(
    speaker: Speaker, tokens: Sequence[Token], deliveries: Mapping[int, Delivery], rate: int
) -> tuple[bytes, list[float]]:
    words = [token for token in tokens if token.syllables]
    if not words:
        return b"", [0.0]
    speech = speaker.speak(words, [deliveries[word.start] for word in words])
    return _pcm(speech, rate), speech.edges.tolist()


def _pcm(speech: Speech, rate: int) -> bytes:
    """Samples that start and end at zero and never clip, so that stretches and parts join without a click."""
    samples = speech.samples.astype(np.float32)
    if speech.sample_rate != rate:
        samples = soxr.resample(samples, speech.sample_rate, rate)
    fade = np.linspace(0, 1, min(round(_FADE * rate), len(samples) // 2))
    samples[: len(fade)] *= fade
    samples[len(samples) - len(fade) :] *= fade[::-1]
    peak = float(np.abs(samples).max(initial=_CEILING))
    return np.round(samples * (32767 * _CEILING / peak)).astype("<i2").tobytes()
