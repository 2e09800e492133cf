"""What each SSML element and attribute asks for."""

import math
import re
from collections.abc import Callable, Mapping

from siann.errors import InputError
from siann.text.limits import DIRECTIVE_RANGES, READING_LENGTH
from siann.v1.markup_pb2 import Directive, SayAs

Attributes = Mapping[str, str]

TEXT_ONLY = ("say-as", "sub", "phoneme")

_STRENGTHS = {"none": 0.0, "x-weak": 0.1, "weak": 0.2, "medium": 0.4, "strong": 0.7, "x-strong": 1.2}
_EMPHASES = {"strong": 4.0, "moderate": 2.0, "none": 0.0, "reduced": -3.0}
_ALPHABETS = ("tailo", "tai-lo", "tâi-lô", "poj", "numbered", "pinyin", "ipa")
_USUAL_HERTZ = 200.0
_AMOUNT = re.compile(r"([+-]?)(\d{1,9}(?:\.\d{0,9})?|\.\d{1,9}) ?([a-z%]*)")

_NAMED = {
    "time": {},
    "rate": {"x-slow": 0.5, "slow": 0.75, "medium": 1.0, "default": 1.0, "fast": 1.3, "x-fast": 1.7},
    "pitch": {"x-low": -6.0, "low": -3.0, "medium": 0.0, "default": 0.0, "high": 3.0, "x-high": 6.0},
    "volume": {"silent": -120.0, "x-soft": -12.0, "soft": -6.0, "medium": 0.0, "default": 0.0,
               "loud": 3.0, "x-loud": 6.0},
}  # fmt: skip
_EXAMPLES = {
    "time": "500ms or 2s",
    "rate": "slow or 120%",
    "pitch": "high, +2st or -10%",
    "volume": "soft or +3dB",
}


def _octaves(ratio: float) -> float:
    return math.log2(ratio) if ratio > 0 else -math.inf


# By attribute and unit: from the number, and whether it had a sign, to the directive's value.
_UNITS: dict[tuple[str, str], Callable[[float, bool], float]] = {
    ("time", "s"): lambda number, signed: number,
    ("time", "ms"): lambda number, signed: number / 1000,
    ("rate", ""): lambda number, signed: signed + number,
    ("rate", "%"): lambda number, signed: signed + number / 100,
    ("pitch", "st"): lambda number, signed: number,
    ("pitch", "%"): lambda number, signed: 12 * _octaves(1 + number / 100),
    ("pitch", "hz"): lambda number, signed: 12 * _octaves(signed + number / _USUAL_HERTZ),
    ("volume", "db"): lambda number, signed: number,
    ("volume", "%"): lambda number, signed: max(-120.0, 6.02 * _octaves(signed + number / 100)),
}


def _amount(attribute: str, written: str) -> float:
    value = written.strip().lower()
    if value in _NAMED[attribute]:
        return _NAMED[attribute][value]
    match = _AMOUNT.fullmatch(value)
    if not match or (attribute, match[3]) not in _UNITS:
        raise InputError(f"cannot read {attribute}={written[:40]!r}. Write it like {_EXAMPLES[attribute]}.")
    amount = _UNITS[attribute, match[3]](float(match[1] + match[2]), bool(match[1]))
    low, high = DIRECTIVE_RANGES["pause" if attribute == "time" else attribute]
    if not low <= amount <= high:
        unit = {"time": "seconds", "rate": "times", "pitch": "semitones", "volume": "dB"}[attribute]
        raise InputError(f"{attribute}={written!r} is outside the limits of {low:g} to {high:g} {unit}.")
    return amount


def _named(attribute: str, written: str, values: Mapping[str, float]) -> float:
    if written not in values:
        raise InputError(f"unknown {attribute} {written[:40]!r}. Choose from {', '.join(values)}.")
    return values[written]


def _required(element: str, attributes: Attributes, name: str) -> str:
    if not attributes.get(name, "").strip():
        raise InputError(f"<{element}> needs the attribute {name}.")
    return attributes[name].strip()


def _boundaries(unit: str) -> Callable[[Attributes, int, int], list[Directive]]:
    return lambda _, start, end: [Directive(start=at, end=at, boundary=unit) for at in (start, end)]


def _break(attributes: Attributes, start: int, end: int) -> list[Directive]:
    if "time" in attributes:
        pause = _amount("time", attributes["time"])
    else:
        pause = _named("strength", attributes.get("strength", "medium"), _STRENGTHS)
    return [Directive(start=start, end=start, pause=pause)]


def _mark(attributes: Attributes, start: int, end: int) -> list[Directive]:
    return [Directive(start=start, end=start, mark=_required("mark", attributes, "name"))]


def _prosody(attributes: Attributes, start: int, end: int) -> list[Directive]:
    directives = []
    for name, written in attributes.items():
        if name not in ("rate", "pitch", "volume"):
            raise InputError(f"<prosody> takes rate, pitch and volume, not {name[:40]}.")
        directives.append(Directive(start=start, end=end))
        setattr(directives[-1], name, _amount(name, written))
    return directives


def _emphasis(attributes: Attributes, start: int, end: int) -> list[Directive]:
    gain = _named("level", attributes.get("level", "moderate"), _EMPHASES)
    return [Directive(start=start, end=end, volume=gain), Directive(start=start, end=end, rate=1 - gain / 25)]


def _sub(attributes: Attributes, start: int, end: int) -> list[Directive]:
    if "alias" not in attributes:
        raise InputError("<sub> needs the attribute alias.")
    return [Directive(start=start, end=end, alias=" ".join(attributes["alias"].split()))]


def _phoneme(attributes: Attributes, start: int, end: int) -> list[Directive]:
    alphabet = attributes.get("alphabet", "tailo")
    if alphabet.lower().removeprefix("x-") not in _ALPHABETS:
        raise InputError(
            f'unknown alphabet {alphabet[:40]!r}. Write Tâi-lô, with alphabet="x-tailo" or none.'
        )
    reading = _required("phoneme", attributes, "ph")
    if len(reading) > READING_LENGTH:
        raise InputError(f"ph is longer than the limit of {READING_LENGTH:,} characters.")
    return [Directive(start=start, end=end, phoneme=reading)]


def _say_as(attributes: Attributes, start: int, end: int) -> list[Directive]:
    interpret_as = _required("say-as", attributes, "interpret-as")
    say_as = SayAs(interpret_as=interpret_as, format=attributes.get("format", ""))
    return [Directive(start=start, end=end, say_as=say_as)]


_ELEMENTS: dict[str, Callable[[Attributes, int, int], list[Directive]]] = {
    "p": _boundaries("paragraph"),
    "s": _boundaries("sentence"),
    "break": _break,
    "mark": _mark,
    "prosody": _prosody,
    "emphasis": _emphasis,
    "sub": _sub,
    "phoneme": _phoneme,
    "say-as": _say_as,
}
# Their content is read, and their attributes change nothing.
_TRANSPARENT = ("speak", "voice", "lang", "w", "token")


def directives_of(name: str, attributes: Attributes, start: int, end: int) -> list[Directive]:
    """What an element asks of its content, which lies from `start` to `end`."""
    if name in _TRANSPARENT:
        return []
    if name not in _ELEMENTS:
        raise InputError(f"<{name[:40]}> is not supported. Use speak, {', '.join(_ELEMENTS)}.")
    if start == end and name in ("phoneme", "say-as"):
        raise InputError(f"<{name}> needs some text.")
    return _ELEMENTS[name](attributes, start, end)
