"""Reads a word, an acronym or an address in Latin or Greek letters."""

import re
import unicodedata

from siann.languages.nan.latin.names import LETTERS, SPELLED_OUT, WORDS
from siann.languages.nan.latin.sounding import sound_out
from siann.languages.nan.numbers.numerals import POINT, digits, to_choice
from siann.languages.nan.numbers.symbols import SIGNS
from siann.languages.nan.romanisation import parse_syllable
from siann.lattice.entry import Choice, Entry
from siann.text.caching import cache_short
from siann.v1.token_pb2 import TOKEN_KIND_FOREIGN

_LETTER = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ"
_WORD = re.compile(
    rf"(?:[A-Z]\.){{2,8}}|[{_LETTER}](?:[{_LETTER}\u0300-\u036fⁿ]|['’](?=[a-z])){{0,63}}|[Α-ω]"
)
_ROMANISED = re.compile(rf"[{_LETTER}](?:[{_LETTER}\u0300-\u036fⁿ]|--?(?=[{_LETTER}])){{0,63}}")
_HOST = r"(?:[a-z\d-]{1,63}+\.){1,8}"
_PATH = r"(?:[\w./?=&#%~:+@-]{0,2000}[\w/=])?"
_ADDRESS = re.compile(
    rf"[\w.+-]{{1,64}}+@{_HOST}[a-z]{{2,24}}|(?:(?:https?|ftp)://|www\.){_PATH}"
    rf"|{_HOST}(?:com|org|net|edu|gov|tw|cn|jp|io|ai|cc|tv|me|app)\b(?:[/?]{_PATH})?",
    re.I | re.A,
)
_CAMEL = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_VOWEL = re.compile("[aeiouy]")
_UNSAYABLE = re.compile("[^aeiouy]{4}|^[^aeiouysc][^aeiouyhlrw]|[aeiou]{3}")
_LONGEST_ACRONYM = 4
_PLAIN_LETTERS = str.maketrans(
    {
        "ß": "ss",
        "æ": "ae",
        "Æ": "Ae",
        "œ": "oe",
        "Œ": "Oe",
        "þ": "th",
        "Þ": "Th",
        "ð": "d",
        "Ð": "D",
        "ı": "i",
    }
)
_WITH_MARK = re.compile(r"LATIN (SMALL|CAPITAL) LETTER (?:[A-Z]+ )??([A-Z])\b")

SIGN_NAMES = SIGNS | {
    ".": POINT,
    "/": "斜tshia5-線suann3",
    "-": "橫huainn5-線suann3",
    "_": "底te2-線suann3",
    ":": "冒moo7-號ho7",
    "?": "問bun7-號ho7",
    "#": "井tsenn2-號ho7",
    "*": "米bi2-號ho7",
    "~": "波pho1-浪long7-號ho7",
}
"""In an address, or when spelling, every sign is spoken."""


def read_address(text: str, start: int) -> list[Entry]:
    """The web or e-mail address at `start`, if there is one."""
    match = _ADDRESS.match(text, start)
    if not match:
        return []
    pieces = re.findall(r"[A-Za-z]+|\d+|.", match[0])
    reading = " ".join(_word(piece)[0] if piece.isalpha() else spell_out(piece) for piece in pieces)
    return [Entry("<address>", len(match[0]), (Choice(reading),), TOKEN_KIND_FOREIGN, "eng", "rule:address")]


def read_word(text: str, start: int) -> list[Entry]:
    """The word at `start`. One with the tone marks of Tâi-lô or POJ is read as it is written."""
    if (match := _ROMANISED.match(text, start)) and not match[0].isascii():
        pieces = re.split("(-+)", match[0])
        syllables = [parse_syllable(piece) for piece in pieces[::2]]
        if all(syllables):
            reading = "".join(
                f"{link}{each}" for link, each in zip(["", *pieces[1::2]], syllables, strict=True)
            )
            return [Entry(reading, len(match[0]), (Choice(reading),), tag="n", origin="written")]
    if not (match := _WORD.match(text, start)):
        return []
    reading, rule = _word(match[0])
    if not reading:
        return []
    return [Entry(match[0], len(match[0]), (Choice(reading),), TOKEN_KIND_FOREIGN, "eng", f"rule:{rule}")]


def spell_out(text: str) -> str:
    """Each letter, digit and sign by its name. What has no name is passed over."""
    words = []
    for piece in re.findall(r"\d+|[^\W\d_]+|.", text):
        if piece.isascii() and piece.isdigit():
            words.append(to_choice(digits(piece)).reading)
        elif piece in SIGN_NAMES:
            words.append(to_choice(SIGN_NAMES[piece]).reading)
        else:
            words.append(_join([LETTERS[letter] for letter in _plain(piece).lower() if letter in LETTERS]))
    return " ".join(filter(None, words))


@cache_short(8192)
def _word(written: str) -> tuple[str, str]:
    """The reading, and the name of the rule that gave it."""
    word = re.sub("['’.]", "", _plain(written))
    lower = word.lower()
    if lower in WORDS and "." not in written and (len(word) > 2 or not word.isupper() or lower == "vs"):
        return WORDS[lower], "loan-word"
    if not word.isascii():
        return spell_out(word), "letters"
    if len(pieces := _CAMEL.findall(word)) > 1 and not (word[:-1].isupper() and word[-1] == "s"):
        return _join([_word(piece)[0] for piece in pieces]), "compound"
    acronym = word[:2].isupper() and (
        len(word) <= _LONGEST_ACRONYM or "." in written or _UNSAYABLE.search(lower)
    )
    if acronym or len(word) == 1 or lower in SPELLED_OUT or not _VOWEL.search(lower):
        return spell_out(word), "letters"
    return sound_out(lower), "foreign-word"


def _join(readings: list[str]) -> str:
    """As one word, in which only the last syllables can be neutral."""
    return "-".join([*(reading.replace("--", "-") for reading in readings[:-1]), *readings[-1:]])


def _plain(word: str) -> str:
    """Without accents or strokes."""
    if word.isascii():
        return word
    letters = []
    for letter in unicodedata.normalize("NFKD", word.translate(_PLAIN_LETTERS)):
        if named := _WITH_MARK.match(unicodedata.name(letter, "")):
            letters.append(named[2].lower() if named[1] == "SMALL" else named[2])
        elif letter.isascii() or letter.lower() in LETTERS:
            letters.append(letter)
    return "".join(letters)
