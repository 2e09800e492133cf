"""Text as Taiwanese entries: runs of Han go to the lexicon, and the rest is read by rule.

The rules are imported when a text first needs them, so that a sentence of Han alone starts quickly.
"""

import re

from siann.languages.nan import grammar, words
from siann.lattice.entry import Entry
from siann.snapshots.snapshot import Snapshot
from siann.text.scanning import HAN, scan
from siann.text.scripts import to_traditional, unify_variants
from siann.v1.utterance_pb2 import Options

_LETTERS = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿΑ-ω"
_SIGNS = "0-9$%&*+<=>@~£¥°±²³¹¼-¾×÷฿‰⁰-₿℃℉⅐-↏√-≧①-⓿❶-➓〜〡-〩㈠-㈩㉑-㊿㎀-㏟"
_START = re.compile(rf"([{HAN}]+)|([{_LETTERS}])|[{_SIGNS}]|[-.(–—](?= ?[-$]?[0-9])")
_TAIWANESE_START = re.compile(f"{_START.pattern}|-")
_LETTERS_OF_A_NUMBER = re.compile(r"(?:[A-Z]{2,3}\$?|No\.|NO\.|(?<=[0-9 ])[xX]) ?[0-9]")
_MAY_BE_ADDRESS = re.compile(r"[\w+-]{1,64}+(?:@|\.[\w-]|://)", re.A)


def fold(text: str, options: Options) -> str:
    return text if options.source == "taiwanese" else unify_variants(to_traditional(text))


def segment(text: str, snapshot: Snapshot, options: Options) -> list[Entry]:
    if options.source == "taiwanese":
        return _segment_taiwanese(text, snapshot)
    entries = scan(
        text, _START, lambda at: words.cut(at[1], snapshot) if at[1] else _address(at) or _by_rule(at)
    )
    return grammar.apply_rules(text, entries)


def say_as(text: str, interpret_as: str, format: str) -> Entry:
    from siann.languages.nan.numbers.say_as import read_as

    return read_as(text, interpret_as, format)


def _segment_taiwanese(text: str, snapshot: Snapshot) -> list[Entry]:
    from siann.languages.nan import taiwanese

    romanised = {start: [entry] for start, _, entry in taiwanese.find_romanised(text)}

    def read(at: re.Match[str]) -> list[Entry]:
        if at[1]:
            return taiwanese.cut(at[1], snapshot)
        if not _START.match(text, at.start()):
            return romanised.get(at.start(), [])
        return _address(at) or romanised.get(at.start()) or _by_rule(at)

    return taiwanese.tag(scan(text, _TAIWANESE_START, read), snapshot)


def _address(at: re.Match[str]) -> list[Entry]:
    if not _MAY_BE_ADDRESS.match(at.string, at.start()):
        return []
    from siann.languages.nan.latin.reading import read_address

    return read_address(at.string, at.start())


def _by_rule(at: re.Match[str]) -> list[Entry]:
    text, start = at.string, at.start()
    if not at[2] or _LETTERS_OF_A_NUMBER.match(text, start):
        from siann.languages.nan.numbers.rules import read_number

        if (entries := read_number(text, start)) or not at[2]:
            return entries
    from siann.languages.nan.latin.reading import read_word

    return read_word(text, start)
