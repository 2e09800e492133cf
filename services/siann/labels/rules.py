"""What makes a label valid, and its JSON form."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from google.protobuf.message import DecodeError

from siann.errors import InputError
from siann.languages import speller
from siann.options import LANGUAGES
from siann.text.limits import LEXICON_WORD_LENGTH, READING_LENGTH
from siann.v1.label_pb2 import Label

UNSPOKEN = "-"
"""The `reading` of a word that is left out."""

FIELDS = ("id", "text", "start", "end", "reading", "han", "translation", "language", "retract")
ALIASES = {
    "mandarin": "text",
    "tailo": "translation",
    "taiwanese": "translation",
    "taigi_han": "han",
    "lang": "language",
}
ID_LENGTH, TEXT_LENGTH, PAIR_LENGTH = 256, 10_000, 400

_FLAGS = {"": False, "false": False, "no": False, "0": False, "true": True, "yes": True, "1": True}
_MARKS = '，。、；：！？「」『』《》〈〉（）…“”‘"(),.;!'
_BETWEEN_WORDS = re.compile(rf"[\s{_MARKS}]+|[?:’'](?=[\s{_MARKS}]|$)(?<![˥-˩]:)|(?<=\s)[—─'](?=\s)")


def check_label(label: Label) -> Label:
    """A tidy copy, with an id, a language and the pipeline's spelling. Raises `InputError` with the cause."""
    if len(label.id) > ID_LENGTH:
        raise InputError(f"A label's id is longer than the limit of {ID_LENGTH} characters.")
    if label.retract and label.id.strip():
        return Label(id=label.id.strip(), retract=True)
    language = label.language or LANGUAGES[0]
    if language not in LANGUAGES:
        raise InputError(f"Unknown language {language[:20]!r}. Choose from {', '.join(LANGUAGES)}.")
    if not label.text.strip():
        raise InputError(
            "A retraction needs the id of its label." if label.retract else "The label has no text."
        )
    tidy = Label(id=label.id.strip(), text=label.text.strip(), han=label.han.strip(), language=language)
    if len(tidy.han) > READING_LENGTH:
        raise InputError(f"The label's han is longer than the limit of {READING_LENGTH:,} characters.")
    if label.translation.strip() or (label.retract and not label.end):
        _check_pair(label, tidy)
    else:
        _check_span(label, tidy)
    place = f"{language}\t{tidy.start}\t{tidy.end}\t{tidy.text}"
    tidy.id = tidy.id or hashlib.sha256(place.encode()).hexdigest()[:16]
    return Label(id=tidy.id, retract=True) if label.retract else tidy


def _check_pair(label: Label, tidy: Label) -> None:
    if label.reading.strip() or label.end:
        raise InputError("Give a label either a translation or a start, an end and a reading, not both.")
    if len(tidy.text) > PAIR_LENGTH or len(label.translation) > 10 * PAIR_LENGTH:
        raise InputError(f"A sentence pair is longer than the limit of {PAIR_LENGTH} characters. Split it.")
    tidy.translation = " ".join(label.translation.split())
    if not label.retract and not spoken_words(tidy):
        raise InputError("The translation has no syllable.")


def _check_span(label: Label, tidy: Label) -> None:
    text, start, end = label.text, label.start, label.end
    if len(text) > TEXT_LENGTH:
        raise InputError(f"The label's text is longer than the limit of {TEXT_LENGTH:,} characters.")
    if not start < end <= len(text):
        raise InputError(
            f"The offsets {start} to {end} mark no part of a text of {len(text)} characters. "
            "Count code points from 0; the end is exclusive."
        )
    span = text[start:end]
    word = span.strip()
    if not word.strip(_MARKS + "?:") or "\n" in word or "\r" in word or len(word) > LEXICON_WORD_LENGTH:
        raise InputError(
            f"The offsets {start} to {end} mark {span[:20]!r}. "
            f"They must mark a word on one line, of at most {LEXICON_WORD_LENGTH} characters."
        )
    tidy.start = start + span.index(word) - text.index(tidy.text)
    tidy.end = tidy.start + len(word)
    reading = label.reading.strip()
    if len(reading) > READING_LENGTH:
        raise InputError(f"The reading is longer than the limit of {READING_LENGTH:,} characters.")
    if not label.retract:
        tidy.reading = reading if reading == UNSPOKEN else speller(tidy.language).parse_reading(reading)


def spoken_words(pair: Label) -> list[str]:
    """The readings in a pair's translation. Numbers and names that are copied from its text are left out."""
    readings = []
    for word in _BETWEEN_WORDS.split(pair.translation):
        try:
            if word.strip("-"):
                readings.append(speller(pair.language).parse_reading(word))
        except InputError:
            if word not in pair.text:
                raise
    return readings


def digest(label: Label) -> int:
    """Tells a tidy label from any other. The upper half is that of its id alone."""
    content = json.dumps([getattr(label, name) for name in FIELDS])
    return _hash(label.id) << 64 | _hash(content)


def _hash(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])


def standing(labels: Iterable[Label]) -> list[Label]:
    """The tidy labels that remain once later ones have corrected or retracted earlier ones."""
    latest: dict[str, Label] = {}
    for number, label in enumerate(labels, 1):
        try:
            tidy = check_label(label)
        except InputError as error:
            raise InputError(f"Label {label.id[:40] or number}: {error}") from None
        latest.pop(tidy.id, None)
        latest[tidy.id] = tidy
    return [label for label in latest.values() if not label.retract]


def label_from_fields(fields: Mapping[str, Any]) -> Label:
    """From a JSON object or a row of a table. `word` may stand for the offsets if it occurs once in the text."""
    given = {ALIASES.get(name, name): value for name, value in fields.items() if value not in (None, "")}
    label = Label()
    for name in given.keys() & FIELDS:
        value = given[name]
        if name == "retract":
            if (value := _FLAGS.get(str(value).lower())) is None:
                raise InputError("A label's retract must be true or false.")
        elif name in ("start", "end"):
            if not re.fullmatch("[0-9]{1,9}", str(value)):
                raise InputError(f"A label's {name} must be a whole number from 0, not {str(value)[:20]!r}.")
            value = int(value)
        elif name == "id" and type(value) is int:
            value = str(value)
        try:
            setattr(label, name, value)
        except (TypeError, ValueError):
            raise InputError(f"A label's {name} must be text, in valid Unicode.") from None
    if word := str(given.get("word", "")):
        _locate(label, word)
    return label


def _locate(label: Label, word: str) -> None:
    if not label.end:
        if label.text.count(word) != 1:
            raise InputError(
                f"{word[:20]!r} occurs {label.text.count(word)} times in the text. Give its start and end."
            )
        label.start = label.text.index(word)
        label.end = label.start + len(word)
    elif (marked := label.text[label.start : label.end]) != word:
        raise InputError(f"The offsets {label.start} to {label.end} mark {marked[:20]!r}, not {word[:20]!r}.")


def label_to_fields(label: Label) -> dict[str, Any]:
    return {
        name: value for name in FIELDS if (value := getattr(label, name)) or (name == "start" and label.end)
    }


def parse_label(record: bytes) -> Label:
    """A Kafka record's value, in JSON or protobuf."""
    if record.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{"):
        try:
            fields = json.loads(record)
        except (ValueError, RecursionError):
            # A protobuf whose id is 123 bytes long starts in the same way.
            if not record.startswith(b"\n{"):
                raise InputError("The label is not valid JSON in UTF-8.") from None
        else:
            return label_from_fields(fields)
    try:
        return Label.FromString(record)
    except DecodeError:
        raise InputError("The label is neither a JSON object nor a siann.v1.Label.") from None
