"""The tone changes within one word, once its place in a tone group is known."""

from typing import NamedTuple

from siann.text.caching import cache_short

# Citation tone -> surface tone. "4h" and "8h" are the syllables in -h, which they lose.
_COLUMNS = ("1", "2", "3", "4", "4h", "5", "6", "7", "8", "8h", "9")
_CHANGES = {
    name: dict(zip(_COLUMNS, tones.split(), strict=True))
    for name, tones in {
        #           1 2 3 4 4h 5 6 7 8 8h 9
        "south":    "7 1 2 8 2 7 3 3 4 3 9",  # 台灣 tai5-uan5 -> tai7-uan5
        "north":    "7 1 2 8 2 3 3 3 4 3 9",  # 台灣 tai5-uan5 -> tai3-uan5
        "before-a": "7 1 1 8 1 7 7 7 4 7 9",  # 桌仔 toh4-a2 -> to1-a2
        "triple":   "9 1 2 8 2 9 9 9 9 9 9",  # 紅紅紅 ang5-ang5-ang5 -> ang9-ang7-ang5
        "double":   "7 1 1 8 1 7 3 3 4 3 9",  # 欲去 beh4 khi3 -> be1 khi3
    }.items()
}  # fmt: skip

_ALWAYS_TWICE = frozenset({"beh4", "bueh4", "koh4"})

# Neutral pronouns, 的, 仔 and 裡 hold the pitch at which the syllable before them ended: 新的 sin1--e1.
_FOLLOWERS = frozenset(
    {"gua2", "li2", "lu2", "i1", "guan2", "gun2", "lan2", "lin2", "in1", "lang5", "e5", "a2"}
)
_FOLLOWING_TONES = {1: 1, 5: 7, 7: 7, 9: 1}


class Spoken(NamedTuple):
    """One syllable after sandhi."""

    base: str
    citation_tone: int
    surface_tone: int
    neutral: bool
    group_end: bool
    rule: str


class Place(NamedTuple):
    """What a word's surroundings do to it."""

    ending: str
    """What becomes of the last full syllable: "citation", "sandhi", "before-a" or "double"."""
    reason: str
    """The name of the tone-group rule that decided so."""
    neutral_from: int | None = None
    """The first syllable that the rule makes neutral."""
    triple: bool = False
    """The first syllable starts a triple that runs into the next word."""
    counting: bool = False
    """Digits or letters, of which three alike are no triple."""
    all_full: bool = False
    """What the reading marks as neutral is not."""


class Changed(NamedTuple):
    surface: str
    """In the form of `Token.surface`."""
    syllables: tuple[Spoken, ...]


@cache_short(1 << 14)
def change_tones(
    syllables: tuple[str, ...], links: tuple[str, ...], place: Place, accent: str, tone_before: int
) -> Changed:
    """Apply sandhi to one word. `links` stand before its syllables, and are "--" where neutral tones begin.

    `tone_before` is the surface tone before the word. It matters only if the word starts neutral.
    """
    if place.all_full:
        links = tuple(link.replace("--", "-") for link in links)
    written_from = links.index("--") if "--" in links else len(syllables)
    neutral_from = written_from if place.neutral_from is None else min(written_from, place.neutral_from)
    spoken = [_full(syllables, at, neutral_from, place, accent) for at in range(neutral_from)]
    for syllable in syllables[neutral_from:]:
        reason = place.reason if neutral_from < written_from else "written"
        spoken.append(_neutral(syllable, spoken[-1].surface_tone if spoken else tone_before, reason))
    surface = "".join(
        f"{'--' if at == neutral_from else link}{said.base}{said.surface_tone}"
        for at, (link, said) in enumerate(zip(links, spoken, strict=True))
    )
    return Changed(surface, tuple(spoken))


def _full(syllables: tuple[str, ...], at: int, neutral_from: int, place: Place, accent: str) -> Spoken:
    syllable = syllables[at]
    base, tone = syllable[:-1], syllable[-1]
    if at == neutral_from - 1 < len(syllables) - 1:
        change, reason = "citation", "before-neutral"
    elif (at == 0 and place.triple) or (not place.counting and syllables[at : at + 3] == (syllable,) * 3):
        change, reason = "triple", ""
    elif at == len(syllables) - 1:
        change, reason = place.ending, place.reason
    else:
        change, reason = "before-a" if syllables[at + 1] == "a2" else "sandhi", ""
    if change == "sandhi" and syllable in _ALWAYS_TWICE:
        change = "double"
    rule = f"{change}:{reason}" if reason else change
    if change == "citation":
        return Spoken(base, int(tone), 7 if tone == "6" else int(tone), False, True, rule)
    glottal = base[-1] == "h" and tone != "9"
    surface = _CHANGES[accent if change == "sandhi" else change][tone + "h" * glottal]
    return Spoken(base[:-1] if glottal else base, int(tone), int(surface), False, False, rule)


def _neutral(syllable: str, tone_before: int, reason: str) -> Spoken:
    """A neutral syllable is low, which is tone 3, or tone 4 if it is checked."""
    base, tone = syllable[:-1], int(syllable[-1])
    if syllable in _FOLLOWERS:
        return Spoken(base, tone, _FOLLOWING_TONES.get(tone_before, 3), True, False, f"following:{reason}")
    return Spoken(base, tone, 4 if base[-1] in "ptkh" else 3, True, False, f"neutral:{reason}")
