"""The Mandarin syllables, in numbered pinyin (ü is v), with tone marks and in zhuyin."""

import re
import unicodedata

_INITIALS = dict(
    zip(
        "b p m f d t n l g k h j q x zh ch sh r z c s".split(),  # noqa: SIM905
        "ㄅㄆㄇㄈㄉㄊㄋㄌㄍㄎㄏㄐㄑㄒㄓㄔㄕㄖㄗㄘㄙ",
        strict=True,
    )
)
_HISSING = "zh ch sh r z c s"
# Each final: its zhuyin, its spelling with no initial, and the initials that it follows.
_FINALS = (
    ("i", "", "", _HISSING),
    ("a", "ㄚ", "a", "b p m f d t n l g k h zh ch sh z c s"),
    ("o", "ㄛ", "o", "b p m f l"),
    ("e", "ㄜ", "e", f"m d t n l g k h {_HISSING}"),
    ("ai", "ㄞ", "ai", "b p m d t n l g k h zh ch sh z c s"),
    ("ei", "ㄟ", "ei", "b p m f d t n l g k h zh sh z c"),
    ("ao", "ㄠ", "ao", f"b p m d t n l g k h {_HISSING}"),
    ("ou", "ㄡ", "ou", f"p m f d t n l g k h {_HISSING}"),
    ("an", "ㄢ", "an", f"b p m f d t n l g k h {_HISSING}"),
    ("en", "ㄣ", "en", f"b p m f d n g k h {_HISSING}"),
    ("ang", "ㄤ", "ang", f"b p m f d t n l g k h {_HISSING}"),
    ("eng", "ㄥ", "eng", f"b p m f d t n l g k h {_HISSING}"),
    ("ong", "ㄨㄥ", "weng", "d t n l g k h zh ch r z c s"),
    ("er", "ㄦ", "er", ""),
    ("i", "ㄧ", "yi", "b p m d t n l j q x"),
    ("ia", "ㄧㄚ", "ya", "d l j q x"),
    ("io", "ㄧㄛ", "yo", ""),
    ("ie", "ㄧㄝ", "ye", "b p m d t n l j q x"),
    ("iao", "ㄧㄠ", "yao", "b p m f d t n l j q x"),
    ("iu", "ㄧㄡ", "you", "m d n l j q x"),
    ("ian", "ㄧㄢ", "yan", "b p m d t n l j q x"),
    ("in", "ㄧㄣ", "yin", "b p m n l j q x"),
    ("iang", "ㄧㄤ", "yang", "b n l j q x"),
    ("ing", "ㄧㄥ", "ying", "b p m d t n l j q x"),
    ("iong", "ㄩㄥ", "yong", "j q x"),
    ("u", "ㄨ", "wu", f"b p m f d t n l g k h {_HISSING}"),
    ("ua", "ㄨㄚ", "wa", "g k h zh ch sh r"),
    ("uo", "ㄨㄛ", "wo", f"d t n l g k h {_HISSING}"),
    ("uai", "ㄨㄞ", "wai", "g k h zh ch sh"),
    ("ui", "ㄨㄟ", "wei", f"d t g k h {_HISSING}"),
    ("uan", "ㄨㄢ", "wan", f"d t n l g k h {_HISSING}"),
    ("un", "ㄨㄣ", "wen", f"d t n l g k h {_HISSING}"),
    ("uang", "ㄨㄤ", "wang", "g k h zh ch sh"),
    ("v", "ㄩ", "yu", "n l"),
    ("ve", "ㄩㄝ", "yue", "n l"),
    ("u", "ㄩ", "", "j q x"),
    ("ue", "ㄩㄝ", "", "j q x"),
    ("uan", "ㄩㄢ", "yuan", "j q x"),
    ("un", "ㄩㄣ", "yun", "j q x"),
)
ERHUA = "r5"
"""The suffix 儿, which colours the syllable before it."""

LIGHT = "--"
"""Links a syllable that keeps its own tone in citation and loses it in speech: guan1--xi4."""

ZHUYIN = {
    "r": "ㄦ",
    "m": "ㄇ",
    "n": "ㄋ",
    "ng": "ㄫ",
    "hm": "ㄏㄇ",
    "hng": "ㄏㄫ",
    **{alone: symbols for _, symbols, alone, _ in _FINALS if alone},
    **{
        initial + final: _INITIALS[initial] + symbols
        for final, symbols, _, initials in _FINALS
        for initial in initials.split()
    },
}
"""Every syllable, without a tone."""

_FROM_ZHUYIN = {symbols: base for base, symbols in ZHUYIN.items()}
_MARKS = ("\u0304", "\u0301", "\u030c", "\u0300", "")
_ZHUYIN_TONES = ("", "ˊ", "ˇ", "ˋ")
_NUCLEUS = re.compile("[ae]|o|[iuv](?![aeiou])|^h?[mn]g?$")
_ZHUYIN_SYLLABLE = re.compile("(˙?)([ㄅ-ㄫ]+)([ˉˊˇˋ˙]?)")


def syllables_of(reading: str) -> list[str]:
    return reading.replace("-", " ").split()


def to_marked(syllable: str) -> str:
    base, mark = syllable[:-1], _MARKS[int(syllable[-1]) - 1]
    if nucleus := _NUCLEUS.search(base):
        at = nucleus.start() + 1 + (nucleus[0][0] == "h")
        base = base[:at] + mark + base[at:]
    return unicodedata.normalize("NFC", base.replace("v", "ü"))


def to_zhuyin(syllable: str) -> str:
    symbols, tone = ZHUYIN[syllable[:-1]], int(syllable[-1])
    if syllable == ERHUA:
        return symbols
    return f"˙{symbols}" if tone == 5 else symbols + _ZHUYIN_TONES[tone - 1]


def parse_syllable(written: str) -> str | None:
    """One syllable in any of the three spellings. Pinyin with no tone is neutral."""
    if found := _ZHUYIN_SYLLABLE.fullmatch(written):
        base, mark = _FROM_ZHUYIN.get(found[2], ""), found[1] or found[3]
        tone = str("ˉˊˇˋ˙".index(mark or "ˉ") + 1)
        return ERHUA if base + tone == "er1" else base + tone if base else None
    base, tones = unicodedata.normalize("NFD", written.lower()), []
    for number, mark in enumerate(_MARKS[:4], 1):
        tones += [str(number)] * base.count(mark)
        base = base.replace(mark, "")
    if base.endswith(tuple("012345")):
        base, tones = base[:-1], [*tones, base[-1].replace("0", "5")]
    base = re.sub("(?<=[jqxy])v", "u", re.sub("u\u0308|u:|(?<=[ln])u(?=e)", "v", base))
    return base + "".join(tones or "5") if base in ZHUYIN and len(tones) < 2 else None
