"""The Taiwanese side of a parallel row, syllable by syllable."""

import re
from dataclasses import dataclass
from functools import cache

from siann.languages.nan.romanisation import parse_syllable
from siann.text.scanning import HAN
from siann.text.scripts import unify_variants

PAUSE = ","
"""Stands for any mark that ends a clause."""
UNREADABLE = "?"
"""Stands for a foreign word or a misspelt syllable."""
PAUSE_MARKS = "，。、；：！？,.;:!?"

_LETTERS = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿⁿ\u0300-\u036f"
# The news corpus writes 0 before a neutral tone, and 1 before the syllables of a loan.
_ITEM = re.compile(rf"([- ]*)([01](?=[a-z]))?([{_LETTERS}]+\d?|\d+|[{PAUSE_MARKS}])")
SYLLABLE = re.compile(r"[a-z]+\d")
_WRITTEN = re.compile(rf"[{HAN}]|[{_LETTERS}]+\d?|\d+")

# Each pattern finds one side of a regular difference between accents, and the other side follows it.
_ACCENT_PAIRS = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        ("^j", "l"),  # 日 jit, lit
        ("^gun(?=2)", "guan"),  # 阮
        ("iang", "iong"),  # 上 siang, siong
        ("iak(?=8)", "iok"),  # 略 liak, liok
        ("enn", "inn"),  # 生 senn, sinn
        ("^(m|n|ng)e(?=h?\\d)", r"\1i"),  # 暝 me, mi
        ("ionn", "iunn"),  # 張 tionn, tiunn
        ("(?<=.)(?:ue|ere?)(?=h?\\d)|^ue(?=h?\\d)", "e"),  # 火 hue, he; 雞 ke, kue
        ("uih", "eh"),  # 血 hueh, huih
        ("^(|k|kh|g|h)(?:u|ir)n", r"\1in"),  # 斤 kin, kun
        ("^(|t|th|l|k|kh|g|h)(?:u|ir)(?=\\d)", r"\1i"),  # 魚 hi, hu
        ("uainn", "uan"),  # 懸 kuan, kuainn
        ("^tse(?=3)", "tso"),  # 做 tso, tsue
    )
)


@cache
def accentless(syllable: str) -> str:
    """The same for all accents of a syllable. Different words may share it too, so compare it within a word."""
    for pattern, replacement in _ACCENT_PAIRS:
        syllable = pattern.sub(replacement, syllable)
    return syllable


@cache
def keys_of(reading: str) -> tuple[str, ...]:
    """The `accentless` syllables of a reading."""
    return tuple(map(accentless, SYLLABLE.findall(reading)))


@dataclass(slots=True)
class Translation:
    syllables: list[str]
    links: list[str]
    """What stands before each syllable: " ", "-" or "--"."""
    hans: list[str]
    """The character of each syllable, or "" where it is not known."""
    keys: tuple[str, ...]
    """Each syllable `accentless`."""

    @classmethod
    def parse(cls, tailo: str, han: str = "") -> "Translation":
        syllables, links = [], []
        for link, prefix, written in _ITEM.findall(tailo):
            syllables.append(PAUSE if written in PAUSE_MARKS else parse_syllable(written) or UNREADABLE)
            links.append("--" if prefix == "0" or "--" in link else "-" if link == "-" else " ")
        written = _WRITTEN.findall(unify_variants(han))
        if len(written) != len(syllables) - syllables.count(PAUSE):
            written = []
        characters = iter(each if len(each) == 1 and each > "\u3000" else "" for each in written)
        hans = ["" if syllable == PAUSE else next(characters, "") for syllable in syllables]
        return cls(syllables, links, hans, tuple(map(accentless, syllables)))

    def is_readable(self, start: int, end: int) -> bool:
        keys = self.keys[start:end]
        return PAUSE not in keys and UNREADABLE not in keys

    def reading(self, start: int, end: int) -> str:
        """In the form of `Token.reading`."""
        written = "".join([self.links[at] + self.syllables[at] for at in range(start, end)])
        return written if written.startswith("--") else written[1:]

    def han(self, start: int, end: int) -> str:
        han = "".join(self.hans[start:end])
        return han if len(han) == end - start else ""
