"""Text as Mandarin entries: words by the dictionary, numbers by their form, and polyphones with their evidence."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from siann.languages.cmn import numbers
from siann.languages.cmn.context import weigh
from siann.languages.cmn.lexicon import Lexicon, load_lexicon
from siann.languages.cmn.numbers import say_as
from siann.languages.cmn.rules import Rule, shipped_rules, user_rules
from siann.languages.cmn.words import Cutter
from siann.lattice.entry import Choice, Entry
from siann.snapshots.snapshot import Snapshot
from siann.text.scanning import HAN, scan
from siann.text.scripts import to_simplified
from siann.v1.token_pb2 import TOKEN_KIND_FOREIGN
from siann.v1.utterance_pb2 import Options

if TYPE_CHECKING:
    from siann.languages.cmn.hownet.new_words import NewWords

__all__ = ["Segmenter", "fold", "say_as", "segment"]

HOWNET_VARIABLE = "SIANN_HOWNET"

# Traditional characters that tell apart the readings of one Simplified character. Folding leaves them.
_TELLING = {
    "隻": "zhi1",
    "幹": "gan4",
    "乾": "gan1",
    "髒": "zang1",
    "捲": "juan3",
    "鬨": "hong4",
    "儘": "jin3",
}
_ANY_TELLING = re.compile(f"[{''.join(_TELLING)}]")
# Taiwan writes both 着 and 著 as 著. These are the places where it is zhù.
_NOT_ZHU = re.compile("(?<![显卓昭原名巨专论编合土所译遗拙新撰自较彰著])著(?![名作述称有录者于])")
_LATIN = "A-Za-zÀ-ÖØ-öø-ɏ"
_RUN = re.compile(f"([{HAN}]+)|([{_LATIN}]+(?:['’][{_LATIN}]+)*)|{numbers.START}")


class Segmenter:
    def __init__(self, lexicon: Lexicon, rules: Sequence[Rule], new_words: "NewWords | None" = None) -> None:
        self._cutter, self._new_words = Cutter(lexicon, rules), new_words

    def cut(self, text: str) -> list[Entry]:
        """Simplified text as entries, some of them still a `Doubt`."""
        return scan(text, _RUN, self._read_run)

    def segment(self, text: str) -> list[Entry]:
        if not _ANY_TELLING.search(text):
            return weigh(self.cut(text), text, self._new_words)
        simplified = to_simplified(text)
        entries, start = weigh(self.cut(simplified), simplified, self._new_words), 0
        for index, entry in enumerate(entries):
            told = _TELLING.get(text[start]) if text[start] != simplified[start] else None
            if told and entry.size == 1 and len(entry.choices) > 1:
                entries[index] = Entry(
                    entry.word, 1, (Choice(told),), tag=entry.tag, origin="rule:traditional"
                )
            start += entry.size
        return entries

    def _read_run(self, run: re.Match[str]) -> Sequence[Entry]:
        if run[1]:
            return self._cutter.cut(run[1])
        if run[2]:
            return [Entry(run[2], len(run[2]), kind=TOKEN_KIND_FOREIGN, tag="eng")]
        return numbers.read(run.string, run.start())


def _load_segmenter(snapshot: Snapshot) -> Segmenter:
    lexicon, new_words = load_lexicon(snapshot), None
    if folder := os.environ.get(HOWNET_VARIABLE):
        from siann.languages.cmn.hownet.new_words import load_new_words

        new_words = load_new_words(Path(folder), lexicon)
    return Segmenter(lexicon, [*user_rules(), *shipped_rules()], new_words)


def fold(text: str, options: Options) -> str:
    """To Simplified characters, in which the dictionary is written."""
    simplified = to_simplified(text)
    if "著" in simplified:
        simplified = _NOT_ZHU.sub("着", simplified)
    if simplified != text and _ANY_TELLING.search(text):
        return "".join([old if old in _TELLING else new for old, new in zip(text, simplified, strict=True)])
    return simplified


def segment(text: str, snapshot: Snapshot, options: Options) -> list[Entry]:
    return snapshot.view(_load_segmenter).segment(text)
