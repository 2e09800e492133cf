"""Thai readings as people write them: IPA with tone letters or tone digits."""

import re
from collections.abc import Sequence

from siann.errors import InputError
from siann.v1.token_pb2 import Token

FORMATS = ("ipa", "numbered", "words")

BY_SPELLING = "rule:spelling"
"""The `decided_by` of a word that the dictionary lacks. The format `words` puts a star before its reading."""

TONES = MID, LOW, FALLING, HIGH, RISING = ("˧", "˨˩", "˥˩", "˦˥", "˩˩˦")
"""In the order of the tone digits 0 to 4."""

_TONE = re.compile("[˥-˩]+")
_WRITTEN_SYLLABLE = re.compile(r"([-.\s]*)([^-.\s\d˥-˩]*)([˥-˩]+|\d*)")
_SYLLABLE = re.compile(
    "(?P<onset>(?:t͡ɕʰ?|[ptk]ʰ?|[bdfsmnŋlrwjhʔ])[rlw]?)?(?P<vowel>[iɯu]a|[aeiouɛɔɯɤ]ː?)"
    "(?P<coda>[wj]?(?:t͡ɕʰ|[ptkmnŋlfsʔ])?s?)"
)
# What a keyboard can type, and the other usual symbols, for the ones that readings use.
_KEYS = {
    "tɕh": "t͡ɕʰ", "tɕ": "t͡ɕ", "ch": "t͡ɕʰ", "c": "t͡ɕ", "ph": "pʰ", "th": "tʰ", "kh": "kʰ", "ng": "ŋ",
    ":": "ː", "?": "ʔ", "x": "ɛ", "@": "ɔ", "v": "ɯ", "q": "ɤ", "ə": "ɤ", "ɨ": "ɯ",
}  # fmt: skip
_KEY = re.compile("|".join(map(re.escape, _KEYS)))
_DIACRITICS = str.maketrans("", "", "\u0361\u031a\u032f")
_ADVICE = "Write IPA with a tone after each syllable, as in pʰeː˧.laː˧ or phe:0-la:0."


def parse_reading(written: str) -> str:
    """IPA in the form of `Token.reading`. A space parts words; a dot, a hyphen or nothing parts syllables."""
    parts: list[str] = []
    for link, sounds, tone in _WRITTEN_SYLLABLE.findall(written.strip().strip("/[]").lower()):
        if sounds or tone:
            parts += ["" if not parts else " " if link.isspace() else "-", _parse_syllable(sounds, tone)]
    if not parts:
        raise InputError(f"The reading is empty. {_ADVICE}")
    return "".join(parts)


def _parse_syllable(sounds: str, tone: str) -> str:
    plain = _KEY.sub(lambda key: _KEYS[key[0]], sounds.translate(_DIACRITICS))
    found = _SYLLABLE.fullmatch(re.sub("(?<=[iɯu])ː(?=a)", "", plain))
    letters = TONES[int(tone)] if tone in tuple("01234") else tone
    if not found or letters not in TONES:
        raise InputError(f"{(sounds + tone)[:20]!r} is not a Thai syllable. {_ADVICE}")
    vowel = re.sub("(?<=[iɯu])a", "a\u032f", found["vowel"])
    coda = re.sub("[ptk](?!\u0361)", "\\g<0>\u031a", found["coda"])
    return (found["onset"] or "ʔ") + vowel + coda + letters


def spell_reading(reading: str, format: str) -> str:
    match format:
        case "ipa" | "words":
            return reading.replace("-", ".")
        case "numbered":
            return _TONE.sub(lambda tone: str(TONES.index(tone[0])), reading).replace("-", " ")
    raise InputError(f"Unknown format {format!r}. Choose from {', '.join(FORMATS)}.")


def spell(tokens: Sequence[Token], format: str, tones: str) -> str:
    """One line of output. Thai has no tone sandhi, so `tones` makes no difference."""
    spoken = [token for token in tokens if token.reading]
    if format == "words":
        return " ".join(pair for token in spoken for pair in _words_with_readings(token))
    return " ".join(spell_reading(token.reading, format) for token in spoken)


def _words_with_readings(token: Token) -> list[str]:
    words, readings = (token.han or token.text).split(), spell_reading(token.reading, "ipa").split()
    if len(words) != len(readings):
        words, readings = ["".join(words)], [".".join(readings)]
    mark = "*" * (token.decided_by == BY_SPELLING)
    return [f"{word}/{mark}{reading}" for word, reading in zip(words, readings, strict=True)]
