"""Taiwanese syllables in the symbols that Kokoro's Hindi voices say most like them."""

import unicodedata

from siann.languages.nan.syllables import split

_INITIALS = {
    "": "", "p": "p", "ph": "pʰ", "b": "b", "m": "m", "t": "t", "th": "tʰ", "l": "l", "n": "n",
    "k": "k", "kh": "kʰ", "g": "ɡ", "ng": "ŋ", "ts": "ʦ", "tsh": "ʦʰ", "j": "z", "s": "s", "h": "h",
}  # fmt: skip
_BEFORE_I = {"ts": "ʨ", "tsh": "ʨʰ", "j": "ʥ", "s": "ɕ"}
_FINALS = {
    "a": "ˈaː", "ai": "ˈaːi", "au": "ˈaːu", "e": "ˈɛː", "i": "ˈiː", "o": "ˈʌ", "oo": "ˈɔː", "u": "ˈuː",
    "ia": "jˈaː", "iau": "jˈaːu", "io": "jˈɤː", "ioo": "jˈɔː", "iu": "jˈuː",
    "ua": "wˈaː", "uai": "wˈaːi", "ue": "wˈɛː", "ui": "wˈiː",
    "er": "ˈəː", "ere": "ˈəeː", "ir": "ˈɨː", "irn": "ˈɨn", "m": "ˈmm", "ng": "ˈŋŋ",
    "ann": "ˈãː", "ainn": "ˈãːĩ", "aunn": "ˈãːũ", "enn": "ˈɛ̃ː", "inn": "ˈĩː", "onn": "ˈɔ̃ː",
    "iann": "jˈãː", "iaunn": "jˈãːũ", "ionn": "jˈɔ̃ː", "iunn": "jˈũː",
    "uann": "wˈãː", "uainn": "wˈãːĩ", "uinn": "wˈĩː",
    "am": "ˈaːm", "an": "ˈaːn", "ang": "ˈaːŋ", "ap": "ˈaːp", "at": "ˈaːt", "ak": "ˈaːk",
    "im": "ˈim", "in": "ˈin", "ing": "ˈiɤŋ", "ip": "ˈip", "it": "ˈit", "ik": "ˈɪk",
    "iam": "jˈaːm", "ian": "jˈɛn", "iang": "jˈaːŋ", "iap": "jˈaːp", "iat": "jˈɛt", "iak": "jˈaːk",
    "om": "ˈɔm", "ong": "ˈɔŋ", "op": "ˈɔp", "ok": "ˈɔk", "iong": "jˈɔŋ", "iok": "jˈɔk",
    "un": "ˈun", "ut": "ˈut", "uan": "wˈaːn", "uang": "wˈaːŋ", "uat": "wˈaːt",
}  # fmt: skip


def phonemes(base: str) -> tuple[str, str]:
    """The initial and the final of a syllable that does not end in -h."""
    initial, final = split(base)
    palatal = final[0] == "i" and not final.startswith("ir") and initial in _BEFORE_I
    rhyme = (
        _FINALS[final] if initial else _FINALS[final].replace("w", "u")
    )  # a Hindi word starts with v, not w
    return (_BEFORE_I if palatal else _INITIALS)[initial], unicodedata.normalize("NFD", rhyme)
