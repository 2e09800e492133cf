"""What is known about a syllable that bears on its pitch, length and loudness. Each factor is a name."""

import re
from collections.abc import Iterator

from siann.languages.nan.syllables import split
from siann.prosody.phrases import Phrase
from siann.v1.prosody_pb2 import Syllable

_ONSETS = {
    initial: onset
    for onset, initials in {
        "plain": "p t k",
        "aspirated": "ph th kh",
        "affricate": "ts",
        "sibilant": "tsh s",
        "h": "h",
        "voiced": "b l g j",
        "nasal": "m n ng",
    }.items()
    for initial in initials.split()
}
_ENDINGS = {".": "statement", "!": "statement", "?": "question"}


def name_factors(phrase: Phrase) -> Iterator[list[str]]:
    """The factors of each syllable of a phrase."""
    syllables = [syllable for token in phrase.tokens for syllable in token.syllables]
    tones = ["edge", *map(_tone, syllables), "edge"]
    onsets = [_ONSETS.get(split(syllable.base)[0], "none") for syllable in syllables] + ["edge"]
    ending = _ENDINGS.get(phrase.closing, "continuation")
    for at, syllable in enumerate(syllables):
        tone, left = tones[at + 1], len(syllables) - 1 - at
        place = "final" if not left else "group-end" if syllable.group_end else "inside"
        yield [
            "any",
            f"tone {tone}",
            f"tone {tone} {place}",
            f"place {place}",
            f"after {tones[at]}",
            f"tone {tone} after {tones[at]}",
            f"before {tones[at + 2]}",
            f"tone {tone} from {syllable.citation_tone}",
            f"onset {onsets[at]}",
            f"next-onset {onsets[at + 1]}",
            f"rhyme {_shape(split(syllable.base)[1])}",
            f"rule {syllable.rule}",
            "first-phrase" if phrase.opens_sentence else "later-phrase",
            f"from-start {min(at, 9)}",
            f"from-end {min(left, 9)}",
            f"{ending} {min(left, 3)}",
        ]


def _tone(syllable: Syllable) -> str:
    return "neutral" if syllable.rule.startswith("neutral") else str(syllable.surface_tone)


def _shape(final: str) -> str:
    """The vowels as V, then N for a nasal coda, T for a stop or h: "iang" is "VVN"."""
    shape = re.sub("oo|[ei]r|[aeiou]", "V", final.replace("nn", ""))
    return re.sub("[ptk]", "T", re.sub("ng|[mn]", "N", shape))
