"""A foreign word sounded out by the rules of English spelling, in the nearest Taiwanese syllables."""

import re

from siann.languages.nan.syllables import BASES

_V = "[aeiouy]"
_SILENT_E = "(?=[bcdfgklmnprstvz]es?$)"
# At each place the first row that fits is taken. Each has a pattern, its sounds and an example.
_SPELLINGS = (
    ("^kn|^gn", "n", "knight"), ("^wr", "l", "write"), ("^ps", "s", "psalm"), ("mb$", "m", "bomb"),
    ("[ts]ion", "s iong", "station"), ("ture", "tsh o", "nature"), ("igh", "ai", "night"),
    (rf"(?<=[aeiouy][^aeiouy])e(?=s?$)|(?<=[aeiouy][^aeiouy]{{2}})e$|(?<=[aeiou])(?:gh|h(?!{_V}))", "", "make"),
    ("ee|ea|ie|ey$", "i", "team"), ("oo|ou(?=p)", "u", "food"), ("ai|ay|ei|ey", "e", "play"),
    ("oa|ow$|au|aw", "oo", "boat"), ("ou|ow", "au", "town"), ("oi|oy", "oo i", "toy"), ("ew|eu|ue$", "iu", "few"),
    (f"ar(?!{_V}|r)", "a", "park"), (f"or(?!{_V}|r)", "oo", "port"), (f"[eiu]r(?!{_V}|r)", "o", "burger"),
    (f"a{_SILENT_E}", "e", "cake"), (f"[iy]{_SILENT_E}", "ai", "bike"), ("u(?=[^aeiouy]{2}|[^aeiouy]$)", "a", "bus"),
    ("y(?=[aeiou])", "y", "yoga"), ("a", "a", "taxi"), ("e", "e", "pen"), ("[iy]", "i", "city"),
    ("o", "oo", "hot"), ("u", "u", "menu"),
    ("t?ch|q(?=i)", "tsh", "chip"), ("sh|th|ss?|c(?=[eiy])|^x", "s", "shop"), ("ph|ff?", "f", "photo"),
    ("qu", "kh w", "queen"), ("ck|cc?|k|q", "kh", "cat"), ("x", "kh s", "box"), ("wh?", "w", "web"),
    (f"ng(?!{_V})", "ng", "king"), ("zh|j|dg|g(?=e$|e[nr]|y)", "ts", "jazz"), ("zz?", "j", "zoo"),
    ("bb?|v", "b", "bar"), ("pp?", "ph", "pop"), ("tt?", "th", "top"), ("dd?", "t", "dog"), ("gg?", "g", "gas"),
    ("ll?|rr?", "l", "roll"), ("mm?", "m", "map"), ("nn?", "n", "net"), ("h", "h", "hat"),
)  # fmt: skip
_SPELLING = re.compile("|".join(f"({pattern})" for pattern, _, _ in _SPELLINGS))
_SYLLABLE = re.compile(
    r"(?:(?P<onset>[^aeiouwy ]\S*) )?(?:(?P<glide>[wy]) )?(?P<vowel>[aeiou]\S*) "
    r"(?:(?P<coda>ng|[mn]|[kpt]h) (?![aeiouwy]))?|(?P<alone>\S+) "
)
_GLIDES = {"w": "u", "y": "i", "f": "u"}
_CLOSED = {"oo": "o", "e": "ia"}
"""What a vowel becomes before a final consonant, if the syllable would not exist otherwise."""
_ALONE = {
    "th": "thoo",
    "t": "too",
    "tsh": "tshi",
    "ts": "tsi",
    "f": "hu",
    "w": "u",
    "y": "i",
    "n": "ng",
    "ng": "ng",
}
"""A consonant with no vowel takes -u, except for these."""


def sound_out(word: str) -> str:
    """`word` is lower-case ASCII letters. Syllables that only carry its last consonants are neutral."""
    sounds = "".join(f"{sound} " for match in _SPELLING.finditer(word) for sound in _sounds(match))
    full: list[str] = []
    trailing: list[str] = []
    for match in _SYLLABLE.finditer(sounds):
        coda = match["alone"]
        if not coda:
            bases, coda = _fit(
                match["onset"] or "", match["glide"] or "", match["vowel"], match["coda"] or ""
            )
            full, trailing = full + trailing + bases, []
        if coda:
            trailing.append(_ALONE.get(coda) or f"{coda}u")
    reading = "-".join(base + ("8" if base[-1] in "ptk" else "1") for base in full or trailing)
    return reading + "--" + "-".join(f"{base}3" for base in trailing) if full and trailing else reading


def _sounds(match: re.Match[str]) -> list[str]:
    return _SPELLINGS[(match.lastindex or 1) - 1][1].split()


def _fit(onset: str, glide: str, vowel: str, coda: str) -> tuple[list[str], str]:
    """The nearest syllables that exist, and the final consonant if they could not hold it."""
    initial = "h" if onset == "f" else onset
    glide = _GLIDES.get(glide or onset, "")
    ending = coda.removesuffix("h")
    vowels = [each + shape for each in (glide, "") for shape in (vowel, _CLOSED.get(vowel, vowel))]
    if glide and not initial:
        vowels = vowels[:2]
    # A nasal initial has few finals, and stands for the same sound as its oral partner.
    initials = (initial, {"m": "b", "n": "l", "ng": "g"}.get(initial, initial))
    for final in (ending, "ng" if ending == "n" else ending, "") if ending else ("",):
        for base in (start + shape + final for shape in vowels for start in initials):
            if base in BASES and (final or not base.endswith(("ia", "o")) or base.endswith(vowel)):
                return [base], "" if final else coda
    opening = (_ALONE.get(onset) or f"{onset}u") if onset else glide
    rest, coda = _fit("", "", vowel, coda)
    return [opening, *rest], coda
