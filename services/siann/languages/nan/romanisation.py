"""One syllable at a time between numbered Tâi-lô and the ways people write it: Tâi-lô, POJ and IPA."""

import re
import unicodedata
from functools import cache, lru_cache

from siann.languages.nan import syllables

_TAILO_MARKS = {
    "2": "\u0301", "3": "\u0300", "5": "\u0302", "6": "\u030c", "7": "\u0304", "8": "\u030d", "9": "\u030b",
}  # fmt: skip
_POJ_MARKS = _TAILO_MARKS | {"9": "\u0306"}
_TONE_OF_MARK = {mark: tone for marks in (_TAILO_MARKS, _POJ_MARKS) for tone, mark in marks.items()}
_TONE_OF_MARK |= {"\u0303": "6", "\u0307": "8"}  # as older POJ prints them
_TONE_LETTERS = {
    "1": "˦", "2": "˥˧", "3": "˨˩", "4": "˧˨", "5": "˨˦", "6": "˨", "7": "˧", "8": "˥", "9": "˧˥",
}  # fmt: skip
_DOT = "\u0358"

# Other spellings, and the Tâi-lô for each. They apply in this order.
_RESPELLINGS = tuple(
    (re.compile(other), tailo)
    for other, tailo in (
        ("ı", "i"),
        ("[ⁿᴺ]", "nn"),
        (f"o[{_DOT}·u]", "oo"),
        ("^ch", "ts"),
        ("(?<!o)o(?=[ae])", "u"),
        ("e(?=ng$|k$)", "i"),
        ("(?<=[aeiou])hnn$", "nnh"),
        ("oonn", "onn"),
        ("^(m|n|ng)o(h?)$", r"\1oo\2"),
    )
)
_TO_POJ = (
    ("ts", "ch"), ("ua", "oa"), ("ue", "oe"), ("ing", "eng"), ("ik", "ek"), ("oo", "o" + _DOT),
)  # fmt: skip

# The letter that takes the tone mark: the first of these patterns to match finds it.
_TAILO_CARRIERS = ("a", "o", "e(?!re)", "[iu](?![iu])", "n(?=g)", "m")
_POJ_CARRIERS = ("o(?=[ae]ⁿ?$)", "a", "e(?!re)", "o", "u", "i", "n(?=g)", "m")


@lru_cache(maxsize=16384)
def parse_syllable(written: str) -> str | None:
    """Tâi-lô or POJ, with a mark or a digit, in numbered Tâi-lô: "Chia̍h" is "tsiah8". None if illegal."""
    letters = unicodedata.normalize("NFD", written)
    if not letters.isupper():
        letters = re.sub(r"(?<=.)N(?=h?\d?$)", "ⁿ", letters)  # plain-text POJ writes saN for saⁿ
    letters = letters.lower()
    tones = [_TONE_OF_MARK.get(sign, sign) for sign in letters if sign in _TONE_OF_MARK or sign.isdigit()]
    base = "".join(sign for sign in letters if sign not in _TONE_OF_MARK)
    base = base[:-1] if base[-1:].isdigit() else base
    for other, tailo in _RESPELLINGS:
        base = other.sub(tailo, base)
    if base not in syllables.BASES or len(tones) > 1:
        return None
    syllable = base + (tones[0] if tones else "4" if syllables.is_checked(base) else "1")
    return syllable if syllables.is_legal(syllable) else None


@cache
def to_tailo(syllable: str) -> str:
    """A numbered syllable with its tone mark: "tsiah8" is "tsia̍h"."""
    return _mark(syllable[:-1], _TAILO_MARKS.get(syllable[-1], ""), _TAILO_CARRIERS)


@cache
def to_poj(syllable: str) -> str:
    """A numbered syllable in Pe̍h-ōe-jī: "puann3" is "pòaⁿ"."""
    base = re.sub("nn(h?)$", r"\1ⁿ", syllable[:-1])
    for tailo, poj in _TO_POJ:
        base = base.replace(tailo, poj)
    return _mark(base, _POJ_MARKS.get(syllable[-1], ""), _POJ_CARRIERS)


@cache
def to_ipa(syllable: str, *, neutral: bool = False) -> str:
    """A numbered syllable in IPA with tone letters, which a neutral syllable goes without."""
    tone = "" if neutral else _TONE_LETTERS[syllable[-1]]
    return unicodedata.normalize("NFC", syllables.to_ipa(syllable[:-1])) + tone


def _mark(base: str, mark: str, carriers: tuple[str, ...]) -> str:
    at = next((found.end() for carrier in carriers if (found := re.search(carrier, base))), len(base))
    return unicodedata.normalize("NFC", base[:at] + mark + base[at:])
