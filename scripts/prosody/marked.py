"""Our tone groups beside the marked paragraphs of Iunn et al. (2007)."""

import csv
import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from scripts.prosody.comparison import read_taiwanese, syllables_of
from siann.languages.nan.romanisation import parse_syllable

_MARKED_SYLLABLE = re.compile(r"([A-Za-z]+\d?)([#%@&$~]?)")


class Verdict(NamedTuple):
    """One marked syllable."""

    marked_end: bool
    our_end: bool | None
    """None if our reading has no syllable to set against it."""
    rule: str
    context: str

    @property
    def agrees(self) -> bool:
        return self.marked_end == self.our_end


def judge(path: Path, part: str, script: str = "tailo") -> Iterator[Verdict]:
    """Every syllable of the "train" or "test" paragraphs, read from the column "tailo" or "hanlo"."""
    with path.open(encoding="utf-8") as file:
        rows = [
            row for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE) if part in row["id"]
        ]
    for row, utterance in zip(rows, read_taiwanese([row[script] for row in rows]), strict=True):
        marked, ours = _MARKED_SYLLABLE.findall(row["poj_marked"]), syllables_of(utterance)
        bases = [(parse_syllable(written) or written)[:-1].rstrip("h") for written, _ in marked]
        # The columns differ in accent and, in places, by a word.
        matcher = SequenceMatcher(
            None, bases, [syllable.base.rstrip("h") for syllable in ours], autojunk=False
        )
        partners = {
            theirs: ours[at]
            for _, start, end, our_start, our_end in matcher.get_opcodes()
            for theirs, at in zip(range(start, end), range(our_start, our_end), strict=False)
        }
        for at, (_, mark) in enumerate(marked):
            words = ["".join(each) for each in marked[max(at - 3, 0) : at + 4]]
            words[min(at, 3)] = f"[{words[min(at, 3)]}]"
            partner = partners.get(at)
            our_end, rule = (partner.group_end, partner.rule) if partner else (None, "unpaired")
            yield Verdict(mark == "#", our_end, rule, " ".join(words))
