"""The syllables of Taiwanese in Tâi-lô: which exist, what they are made of, and how they sound.

A *base* is a syllable without its tone, such as "tshiunn". A numbered syllable is a base and a digit.
"""

import re

INITIAL_IPA = {
    "": "",
    "p": "p", "ph": "pʰ", "b": "b", "m": "m",
    "t": "t", "th": "tʰ", "l": "l", "n": "n",
    "k": "k", "kh": "kʰ", "g": "ɡ", "ng": "ŋ",
    "ts": "ts", "tsh": "tsʰ", "j": "dz", "s": "s", "h": "h",
}  # fmt: skip

_PALATAL_IPA = {"ts": "tɕ", "tsh": "tɕʰ", "j": "dʑ", "s": "ɕ"}
_CODA_IPA = {"": "", "m": "m", "n": "n", "ng": "ŋ", "p": "p̚", "t": "t̚", "k": "k̚", "h": "ʔ"}
_VOWEL_IPA = {"a": "a", "e": "e", "i": "i", "o": "ə", "oo": "ɔ", "u": "u", "er": "ɘ", "ir": "ɨ"}
_SHIFTED_FINALS = {"ian": "iɛn", "iat": "iɛt̚", "ing": "iəŋ", "ik": "iək̚"}
_SYLLABIC_NASALS = {"m": "m̩", "mh": "m̩ʔ", "ng": "ŋ̍", "ngh": "ŋ̍ʔ"}
_NASAL_INITIALS = ("m", "n", "ng")

# Each final and the initials that it is found with; 0 is no initial. The last lines are Quanzhou vowels.
_INITIALS_BY_FINAL = """
    a      0 p ph b m t th l n k kh g ng ts tsh s h
    ah     0 p ph b m t th l n k kh g ts tsh s h
    ai     0 p ph b m t th l n k kh g ng ts tsh s h
    aih    0 n s h
    ainn   0 p ph t th k kh ts tsh h
    ak     0 p ph b t th l k kh g ts tsh s h
    am     0 b t th l k kh g ts tsh s h
    an     0 p ph b t th l k kh g ts tsh s h
    ang    0 p ph b t th l k kh g ts tsh s h
    ann    0 ph t th k kh ts tsh s h
    annh   s h
    ap     0 t th l k kh g ts tsh s h
    at     0 p ph b t th l k kh g ts tsh s h
    au     0 p ph b m t th l n k kh g ng ts tsh s h
    auh    p ph b m t l n k kh ng tsh
    aunn   h
    aunnh  kh h
    e      0 p ph b m t th l n k kh g ng ts tsh j s h
    eh     0 p ph b m t th l n k kh g ng ts tsh s h
    enn    0 p ph t th k kh ts tsh s h
    ennh   kh h
    i      0 p ph b m t th l n k kh g ng ts tsh j s h
    ia     0 m t l n k kh g ng ts tsh j s h
    iah    0 p ph t th l k kh g ng ts tsh j s h
    iak    0 p ph t l k kh g ts tsh j s
    iam    0 t th l k kh g ts tsh j s h
    ian    0 p ph b m t th l k kh g ts tsh j s h
    iang   0 p ph b t l k kh g ts tsh j s h
    iann   0 p ph t th k kh g ts tsh s h
    iannh  s h
    iap    0 t th l k kh g ts tsh j s h
    iat    0 p ph b t th l k kh g ts tsh j s h
    iau    0 p ph b m t th l n k kh g ng ts tsh j s h
    iauh   k kh ng ts tsh h
    iaunn  0
    ih     0 p ph b m t th l n k kh g ts tsh j s h
    ik     0 p ph b t th l k kh g ts tsh j s h
    im     0 t th l k kh g ts tsh j s h
    in     0 p ph b t th l k kh g ts tsh j s h
    ing    0 p ph b t th l k kh g ts tsh s h
    inn    0 p ph t th k kh ts tsh j s h
    innh   0 tsh
    io     0 p ph b t th l k kh g ts tsh j s h
    ioh    0 t l k kh g ts tsh j s h
    iok    0 t th l k kh g ts tsh j s h
    iong   0 t th l k kh g ts tsh j s h
    ionn   0 t k kh ts tsh s h
    ioo    0 n g j h
    ip     0 l k kh g ts tsh j s h
    it     0 p ph b t th l k kh g ts tsh j s h
    iu     0 p ph b t th l n k kh g ng ts tsh j s h
    iuh    t k g ts s
    iunn   0 t th k kh ts tsh s h
    iunnh  h
    m      0 h
    mh     0 h
    ng     0 p ph m t th n k kh ts tsh s h
    ngh    ph m kh tsh s h
    o      0 p ph b t th l k kh g ts tsh s h
    oh     0 p ph b t th l k kh ts tsh s h
    ok     0 p ph b t th l k kh g ts tsh s h
    om     0 t l s
    ong    0 p ph b t th l k kh g ts tsh s h
    onn    0 k h
    onnh   h
    oo     0 p ph b m t th l n k kh g ng ts tsh s h
    ooh    0 m t l n kh s h
    op     l kh tsh h
    u      0 p ph b m t th l k kh g ts tsh j s h
    ua     0 p ph b m t th l n k kh g ts tsh j s h
    uah    0 p ph b t th l k kh ts tsh j s h
    uai    0 m k kh ts s h
    uaih   0 l
    uainn  0 k kh ts s h
    uainnh 0
    uan    0 p ph b t th l k kh g ts tsh j s h
    uang   0 tsh h
    uann   0 p ph t th k kh ts tsh s h
    uat    0 p ph b t th l k kh g ts s h
    ue     0 p ph b m t th l k kh g ts tsh j s h
    ueh    0 p ph b t th l k kh g ng ts tsh s h
    uh     0 p ph b m t th l k kh g ts tsh j s h
    ui     0 p ph b m t th l n k kh g ts tsh j s h
    uih    0 p k h
    uinn   0 p t th k kh ts tsh s h
    un     0 p ph b t th l k kh g ts tsh j s h
    ut     0 p ph b t th l k kh g ts tsh s h
    er     ph b t k kh tsh h
    ere    l k ts s
    erh    ph g ts
    ir     t l k kh g ts tsh s h
    irh    s
    irn    k g
"""

_PARTS = {
    initial.strip("0") + final: (initial.strip("0"), final)
    for final, *initials in map(str.split, _INITIALS_BY_FINAL.strip().splitlines())
    for initial in initials
}
_FINAL = re.compile(r"(.+?)(nn)?(ng|[mnptkh]|)")

BASES = frozenset(_PARTS)
"""Every legal syllable without its tone."""


def is_checked(base: str) -> bool:
    """Whether the syllable ends in a stop: -p, -t, -k or -h."""
    return base[-1] in "ptkh"


def legal_tones(base: str) -> str:
    """The digits that a base can carry. Tone 9, of loans and triples, goes with any."""
    return "489" if is_checked(base) else "1235679"


def is_legal(syllable: str) -> bool:
    """Whether a numbered syllable, such as "tsiah8", exists."""
    base = syllable[:-1]
    return base in BASES and syllable[-1] in legal_tones(base)


def split(base: str) -> tuple[str, str]:
    """The initial, which may be empty, and the final: "tshiunn" is ("tsh", "iunn").

    Besides `BASES`, it takes what sandhi leaves of one when it drops the -h.
    """
    if base in _PARTS:
        return _PARTS[base]
    initial, final = _PARTS[base + "h"]
    return initial, final[:-1]


def ipa_parts(base: str) -> tuple[str, str]:
    """The initial and the final in IPA, as the ministry's standard accent has them."""
    initial, final = split(base)
    palatal = final[0] == "i" and not final.startswith("ir") and initial in _PALATAL_IPA
    onset = (_PALATAL_IPA if palatal else INITIAL_IPA)[initial]
    return onset, _SYLLABIC_NASALS.get(final) or _SHIFTED_FINALS.get(final) or _rhyme_ipa(initial, final)


def to_ipa(base: str) -> str:
    """The base in IPA: "tshiunn" is "tɕʰĩũ"."""
    return "".join(ipa_parts(base))


def _rhyme_ipa(initial: str, final: str) -> str:
    parts = _FINAL.fullmatch(final)
    assert parts
    letters, nasal, coda = parts.groups()
    if nasal or coda not in ("", "h"):  # o is open before a consonant and when nasal
        letters = letters.replace("o", "oo")
    tilde = "\u0303" if nasal or (initial in _NASAL_INITIALS and coda in ("", "h")) else ""
    return "".join(_VOWEL_IPA[vowel] + tilde for vowel in re.findall("oo|[ei]r|.", letters)) + _CODA_IPA[coda]
