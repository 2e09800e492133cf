"""Rules on the neighbouring words and parts of speech, from the shipped table and from the user's."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from siann.errors import InputError, SetupError
from siann.languages.cmn.speller import parse_reading
from siann.text.normalisation import normalise
from siann.text.scanning import HAN
from siann.text.scripts import to_simplified

SHIPPED = Path(__file__).with_name("rules.tsv")
VARIABLE = "SIANN_MANDARIN_RULES"
COLUMNS = ("name", "word", "reading", "before", "after", "example")

REACH = 24
"""Characters that a rule sees on either side."""
_IN_CLAUSE = "[^，,。；;！!？?：:\r\n]"
NUMERAL = "[0-9〇零一二两三四五六七八九十百千万几半]"
_CLASS = re.compile(r"@[-\w]+")
_HAN_WORD = re.compile(f"[{HAN}]+")


@dataclass(frozen=True, slots=True)
class Condition:
    """Alternatives for one side of a word. The text to the left is matched backwards."""

    text: re.Pattern[str]
    tags: tuple[str, ...]

    @classmethod
    def parse(cls, cell: str, *, side: int) -> "Condition":
        patterns, tags = [] if cell else [""], []
        for item in cell.split():
            if item.startswith("/"):
                tags.append(item[1:])
            else:
                patterns.append("".join(map(_pattern, item[::side])))
        return cls(re.compile("|".join(patterns) if patterns else "(?!)"), tuple(tags))


def _pattern(sign: str) -> str:
    return {"#": NUMERAL, "…": f"{_IN_CLAUSE}*", "|": r"(?!\w)"}.get(sign) or re.escape(sign)


ANYTHING = Condition.parse("", side=1)


@dataclass(frozen=True, slots=True)
class Rule:
    name: str
    word: str
    reading: str
    before: Condition
    after: Condition
    example: str
    binding: bool
    """The user's rules settle the matter. The shipped ones are weighed with the other evidence."""


def first_match(rules: Iterable[Rule], text: str, start: int, end: int, tags: Sequence[str]) -> Rule | None:
    """The first rule that holds for `text[start:end]`, whose neighbours have these two tags."""
    before = text[max(start - REACH, 0) : start][::-1]
    for rule in rules:
        if (rule.after.text.match(text, end, end + REACH) or tags[1].startswith(rule.after.tags)) and (
            rule.before.text.match(before) or tags[0].startswith(rule.before.tags)
        ):
            return rule
    return None


def read_rules(path: Path, *, binding: bool) -> list[Rule]:
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        reason = error.strerror if isinstance(error, OSError) else "it is not UTF-8"
        raise SetupError(f"Cannot read the rules {path}: {reason}. Check {VARIABLE}.") from None
    rules = []
    classes: dict[str, str] = {}
    for number, line in enumerate(lines, 1):
        cells = [cell.strip() for cell in line.split("\t")]
        cells[1:] = [_CLASS.sub(lambda name: classes.get(name[0], name[0]), cell) for cell in cells[1:]]
        if line.startswith("@"):
            classes[cells[0]] = " ".join(cells[1:])
        elif any(cells) and not line.startswith("#") and tuple(cells[:3]) != COLUMNS[:3]:
            try:
                rules.append(_parse_rule(cells, binding))
            except InputError as error:
                raise SetupError(f"{path}, line {number}: {error}") from None
    return rules


def _parse_rule(cells: list[str], binding: bool) -> Rule:
    if not 3 <= len(cells) <= len(COLUMNS) or not all(cells[:3]):
        raise InputError(
            f"Expected the columns {', '.join(COLUMNS)}, parted by tabs. The last three may be empty."
        )
    name, word, written, before, after, example = cells + [""] * (len(COLUMNS) - len(cells))
    if unknown := _CLASS.search(f"{before} {after}"):
        raise InputError(f"The class {unknown[0]} is not defined. Define it on an earlier line.")
    if binding:
        word, before, after = (
            to_simplified(normalise(cell).text).replace("...", "…") for cell in (word, before, after)
        )
    reading = parse_reading(written).replace(" ", "-")
    if not _HAN_WORD.fullmatch(word) or reading.count("-") + 1 != len(word):
        raise InputError(f"The word {word!r} must be Han characters, with one syllable for each.")
    return Rule(
        name,
        word,
        reading,
        Condition.parse(before, side=-1),
        Condition.parse(after, side=1),
        example,
        binding,
    )


@cache
def shipped_rules() -> list[Rule]:
    return read_rules(SHIPPED, binding=False)


def user_rules() -> list[Rule]:
    path = os.environ.get(VARIABLE)
    return read_rules(Path(path), binding=True) if path else []
