"""Text as Taiwanese entries: Han runs go to the lexicon, and the rest is read by rule."""

import re

from siann.errors import InputError
from siann.languages.nan import grammar, words
from siann.languages.nan.numbers.numerals import quantity, to_choice
from siann.lattice.entry import Entry
from siann.snapshots.snapshot import Snapshot
from siann.text.scanning import HAN, scan
from siann.text.scripts import to_traditional, unify_variants
from siann.v1.token_pb2 import TOKEN_KIND_NUMBER
from siann.v1.utterance_pb2 import Options

_RUN = re.compile(f"([{HAN}]+)|([0-9]+)|[-A-Za-zÀ-ɏḀ-ỿ]")


def fold(text: str, options: Options) -> str:
    return text if options.source == "taiwanese" else unify_variants(to_traditional(text))


def segment(text: str, snapshot: Snapshot, options: Options) -> list[Entry]:
    if options.source == "taiwanese":
        from siann.languages.nan import taiwanese

        romanised = {start: [entry] for start, _, entry in taiwanese.find_romanised(text)}
        entries = scan(
            text,
            _RUN,
            lambda run: (
                taiwanese.cut(run[1], snapshot) if run[1] else romanised.get(run.start()) or _other(run)
            ),
        )
        return taiwanese.tag(entries, snapshot)
    return grammar.apply_rules(
        scan(text, _RUN, lambda run: words.cut(run[1], snapshot) if run[1] else _other(run))
    )


def say_as(text: str, interpret_as: str, format: str) -> Entry:
    raise InputError("<say-as> is not supported yet.")


def _other(run: re.Match[str]) -> list[Entry]:
    if not run[2]:
        return []
    choice = to_choice(quantity(run[2]))
    return [Entry(choice.han, len(run[2]), (choice,), TOKEN_KIND_NUMBER, "m", "rule:quantity")]
