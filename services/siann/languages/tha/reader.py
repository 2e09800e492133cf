"""From Thai text to words, their parts of speech and their candidate readings."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from siann.errors import InputError
from siann.languages.tha import numbers, toolkit
from siann.languages.tha.cutting import join_doubtful, likeliest_words
from siann.languages.tha.lexicon import Lexicon
from siann.languages.tha.orthography import is_consonant, letter_name
from siann.languages.tha.speller import parse_reading
from siann.lattice.entry import Choice, Entry
from siann.snapshots.shelf import shipped_snapshot
from siann.snapshots.snapshot import Snapshot
from siann.text.scanning import scan
from siann.v1.token_pb2 import (
    TOKEN_KIND_FOREIGN,
    TOKEN_KIND_NUMBER,
    TOKEN_KIND_PUNCTUATION,
    TOKEN_KIND_SKIPPED,
    TOKEN_KIND_SPACE,
)
from siann.v1.utterance_pb2 import Options

_THAI = "ก-ฺเ-ๅ็-๎"
_SIGNS = {"%": "เปอร์เซ็นต์", "+": "บวก", "=": "เท่ากับ", "×": "คูณ", "÷": "หาร", "&": "และ", "°": "องศา"}
_CURRENCIES = {"฿": "บาท", "$": "ดอลลาร์", "€": "ยูโร", "£": "ปอนด์", "¥": "เยน"}
_SPOKEN = re.compile(
    rf"(?P<thai>[{_THAI}]+(?:\.[{_THAI}]+)*(?:\.(?!\.))?)|(?P<repeat>ๆ)|(?P<latin>[A-Za-z]+)"
    rf"|(?P<number>(?P<minus>(?<![^\s(])-)?(?P<currency>[{''.join(_CURRENCIES)}])?[0-9])"
    rf"|(?P<sign>[{''.join(_SIGNS | _CURRENCIES)}])"
)
# Two keystrokes that look like one letter: เเ for แ, and ํา for ำ, with any tone mark between.
_KEYSTROKES = re.compile("เเ|ํ[่-๋]?า|.", re.S)
_MISTYPED = {"เเ": "แ", "ํา": "ำ"} | {f"ํ{mark}า": f"{mark}ำ" for mark in "่้๊๋"}
_LATIN_NAMES = (
    "e:0 bi:0 si:0 di:0 i:0 ep3 ci:0 et3 aj0 ce:0 khe:0 xl0 em0 en0 o:0 phi:0 khiw0 a:0 es3 thi:0 ju:0 wi:0 "
    "dap1-bqn2-ju:0 ek3 wa:j0 sxt3"
)
_LATIN = dict(zip("abcdefghijklmnopqrstuvwxyz", map(parse_reading, _LATIN_NAMES.split()), strict=True))
_SAY_AS = {
    "cardinal": "quantity", "number": "quantity", "ordinal": "quantity", "digits": "digits",
    "telephone": "digits", "date": "date", "time": "time", "fraction": "fraction", "address": "address",
}  # fmt: skip


def fold(text: str, options: Options) -> str:
    return text


def segment(text: str, snapshot: Snapshot, options: Options) -> list[Entry]:
    toolkit.require()
    lexicon = snapshot.view(Lexicon)
    entries = _tagged(scan(text, _SPOKEN, lambda match: list(_read(match, lexicon))))
    last: tuple[Choice, ...] = ()
    for index, entry in enumerate(entries):
        if entry.word == "ๆ" and last:
            entries[index] = replace(entry, choices=(last[0],), origin="rule:repetition")
        elif entry.kind != TOKEN_KIND_SPACE:
            last = entry.choices
    return entries


def _read(match: re.Match[str], lexicon: Lexicon) -> Iterator[Entry]:
    text = match[0]
    if match["thai"]:
        yield from _words(text, lexicon)
    elif match["number"]:
        form, number = numbers.form_at(match.string, match.end() - 1)
        before, after = "ลบ " * bool(match["minus"]), _CURRENCIES.get(match["currency"], "")
        choices = tuple(
            lexicon.say(f"{before}{numbers.SENSES[sense](number)} {after}".strip())._replace(
                prior=prior, sense=sense
            )
            for sense, prior in form.priors.items()
        )
        yield Entry(form.shape, len(text) - 1 + len(number), choices, TOKEN_KIND_NUMBER, origin="rule:number")
    elif match["latin"]:
        # Spelling is right for an acronym, and a last resort for any other word.
        choice = Choice(
            "-".join(_LATIN[letter] for letter in text.lower()), text, 1 if text.isupper() else 0.1
        )
        yield Entry(text.lower(), len(text), (choice,), TOKEN_KIND_FOREIGN, origin="rule:letters")
    elif match["sign"]:
        yield Entry(text, 1, (lexicon.say((_SIGNS | _CURRENCIES)[text]),), origin="rule:sign")
    else:
        yield Entry(text, 1)


def _words(run: str, lexicon: Lexicon) -> Iterator[Entry]:
    letters, sizes = "", []
    for typed in _KEYSTROKES.findall(run):
        meant = _MISTYPED.get(typed, typed)
        letters += meant
        sizes += [1] * (len(meant) - 1) + [len(typed) - len(meant) + 1]
    start = 0
    for word in join_doubtful(likeliest_words(letters, lexicon), lexicon):
        if word in (".", "ฯ"):
            entry = Entry("。" if word == "." else "ฯ", 1, kind=TOKEN_KIND_PUNCTUATION)
        else:
            entry = lexicon.entry(word) if isinstance(word, str) else word
        if entry.choices and not entry.choices[0].reading:  # vowel signs with no consonant to carry them
            entry = Entry(entry.word, entry.size, kind=TOKEN_KIND_SKIPPED)
        yield replace(entry, size=sum(sizes[start : start + entry.size]))
        start += entry.size


def _tagged(entries: list[Entry]) -> list[Entry]:
    """Each line is tagged by itself, without its spaces."""
    tagged = []
    for _, group in groupby(entries, lambda entry: entry.word.startswith("\n")):
        line = list(group)
        tags = iter(
            toolkit.parts_of_speech([e.word for e in line if e.choices and e.kind != TOKEN_KIND_NUMBER])
        )
        for entry in line:
            if entry.kind in (TOKEN_KIND_NUMBER, TOKEN_KIND_PUNCTUATION):
                entry = replace(entry, tag="NUM" if entry.choices else "PUNCT")
            elif entry.choices:
                entry = replace(entry, tag=next(tags))
            tagged.append(entry)
    return tagged


def say_as(text: str, interpret_as: str, format: str) -> Entry:
    lexicon, written = shipped_snapshot("tha").view(Lexicon), text.strip()
    if interpret_as in ("characters", "spell-out", "verbatim"):
        return _spelled(text, lexicon)
    if interpret_as not in _SAY_AS:
        choices = ", ".join(sorted([*_SAY_AS, "characters"]))
        raise InputError(f"Bad SSML: Thai has no <say-as> kind {interpret_as!r}. Choose from {choices}.")
    sense = _SAY_AS[interpret_as]
    if sense == "date" and format.startswith("md"):
        written = re.sub(r"^(\d+)([-/.])(\d+)", r"\3\2\1", written)
    if not numbers.fits(written, sense):
        raise InputError(f"Bad SSML: <say-as> cannot read {text[:20]!r} as {interpret_as}.")
    choice = lexicon.say("ที่ " * (interpret_as == "ordinal") + numbers.SENSES[sense](written))
    return Entry("<n>", len(text), (choice,), TOKEN_KIND_NUMBER, "NUM", f"rule:{interpret_as}")


def _spelled(text: str, lexicon: Lexicon) -> Entry:
    names = []
    for letter in text.lower():
        if letter in _LATIN:
            names.append(_LATIN[letter])
        elif is_consonant(letter):
            names.append(letter_name(letter))
        elif "0" <= letter <= "9":
            names.append(lexicon.say(numbers.digits(letter)).reading)
        elif letter not in " .-":
            raise InputError(
                f"Bad SSML: <say-as> spells consonants, Latin letters and digits, not {letter!r}."
            )
    return Entry(text, len(text), (Choice("-".join(names), text),), tag="NOUN", origin="rule:letters")
