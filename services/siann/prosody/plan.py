"""Durations, pitch, loudness and pauses: the model's, as changed by the caller's options and SSML."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from siann.audio.delivery import Delivery, find_deliveries
from siann.audio.options import settle_audio
from siann.prosody.factors import name_factors
from siann.prosody.model import Model, load_model
from siann.prosody.phrases import Phrase, find_phrases
from siann.v1.token_pb2 import Token
from siann.v1.utterance_pb2 import Utterance

# The recordings are single sentences. They say nothing of these pauses, which are multiples of a comma's.
_IN_COMMAS = {"、": 0.6, "(": 0.6, ":": 1.2, ";": 1.4, "…": 1.4, ".": 1.8, "?": 1.8, "!": 1.8}
_PARAGRAPH = 3.0
_LAST_PAUSE = 0.15
_BLANK_LINE = "\n\n"


def plan_speech(utterance: Utterance, model: Model | None = None) -> None:
    """Fill in each token's `pause` and the rest of its `syllables`, which sandhi has begun."""
    settle_audio(utterance.audio_options)
    model = model or load_model()
    tokens = list(utterance.tokens)
    deliveries = find_deliveries(utterance)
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
