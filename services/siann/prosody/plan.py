"""Durations, pitch, loudness and pauses: the model's, as changed by the caller's options and SSML."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from siann.audio.options import settle_audio
from siann.prosody.factors import name_factors
from siann.prosody.model import Model, load_model
from siann.prosody.phrases import Phrase, find_phrases
from siann.text.limits import DIRECTIVE_RANGES
from siann.v1.token_pb2 import Token
from siann.v1.utterance_pb2 import Utterance

# The recordings are single sentences. They say nothing of these pauses, which are multiples of a comma's.
_IN_COMMAS = {"、": 0.6, "(": 0.6, ":": 1.2, ";": 1.4, "…": 1.4, ".": 1.8, "?": 1.8, "!": 1.8}
_PARAGRAPH = 3.0
_LAST_PAUSE = 0.15
_BLANK_LINE = "\n\n"


class Delivery(NamedTuple):
    rate: float
    pitch: float
    volume: float


def plan_speech(utterance: Utterance, model: Model | None = None) -> None:
    """Fill in each token's `pause` and the rest of its `syllables`, which sandhi has begun."""
    settle_audio(utterance.audio_options)
    model = model or load_model()
    tokens = list(utterance.tokens)
    starts = [token.start for token in tokens]
    deliveries = dict(zip(starts, _deliveries(utterance, starts), strict=True))
    for token in tokens:
        token.pause = 0
    for phrase in find_phrases(utterance):
        _shape_phrase(phrase, model, deliveries)
        usual = model.pauses.get(phrase.closing) or model.pauses[","] * _IN_COMMAS[phrase.closing]
        phrase.tokens[-1].pause = usual / deliveries[phrase.tokens[-1].start].rate
    _adjust_pauses(utterance, tokens, model.pauses[","] * _PARAGRAPH / utterance.audio_options.rate)


def _shape_phrase(phrase: Phrase, model: Model, deliveries: dict[int, Delivery]) -> None:
    factors = name_factors(phrase)
    for token in phrase.tokens:
        rate, pitch, volume = deliveries[token.start]
        for syllable in token.syllables:
            shape = model.predict(next(factors))
            syllable.duration = math.exp(shape.log_duration) / rate
            syllable.pitch[:] = [point + pitch for point in shape.pitch]
            syllable.gain = shape.gain + volume


def _deliveries(utterance: Utterance, starts: Sequence[int]) -> list[Delivery]:
    """Of each token: the caller's options, and every <prosody> that it starts in."""
    steps = {name: [0.0] * (len(starts) + 1) for name in Delivery._fields}
    steps["rate"][0], steps["pitch"][0] = (
        math.log(utterance.audio_options.rate),
        utterance.audio_options.pitch,
    )
    for directive in utterance.directives:
        name = directive.WhichOneof("action") or ""
        if name in steps and math.isfinite(value := getattr(directive, name)):
            step = math.log(max(value, 0.01)) if name == "rate" else value
            steps[name][bisect_left(starts, directive.start)] += step
            steps[name][bisect_left(starts, directive.end)] -= step
    return [
        Delivery(_clamp("rate", math.exp(min(rate, 9))), _clamp("pitch", pitch), _clamp("volume", volume))
        for rate, pitch, volume in zip(*(accumulate(each[:-1]) for each in steps.values()), strict=True)
    ]


def _clamp(name: str, value: float) -> float:
    lowest, highest = DIRECTIVE_RANGES[name]
    return min(max(value, lowest), highest)


def _adjust_pauses(utterance: Utterance, tokens: Sequence[Token], paragraph: float) -> None:
    """Lengthen the pause after a paragraph, cut the last one short, and let <break> replace any."""
    spoken = [token for token in tokens if token.reading]
    spoken_starts, starts = [token.start for token in spoken], [token.start for token in tokens]
    paragraph_ends = [asked.start for asked in utterance.directives if asked.boundary == "paragraph"]
    paragraph_ends += [token.start for token in tokens if token.word == _BLANK_LINE]
    for end in paragraph_ends:
        if before := bisect_left(spoken_starts, end):
            spoken[before - 1].pause = paragraph
    if spoken and (utterance.part.last or not utterance.HasField("part")):
        spoken[-1].pause = min(spoken[-1].pause, _LAST_PAUSE)
    breaks = [asked for asked in utterance.directives if asked.HasField("pause") and tokens]
    for asked in breaks:
        if before := bisect_left(spoken_starts, asked.start):
            spoken[before - 1].pause = 0
    for asked in breaks:
        at = max(bisect_right(starts, asked.start) - 1, 0)
        # The pause goes after the tag's own token, or else before the word that starts there.
        word_starts = at and tokens[at].reading and tokens[at].start == asked.start
        tokens[at - 1 if word_starts else at].pause += asked.pause
