"""jieba's cut of a run of Han characters, mended where it hides a word that needs a reading of its own."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

import rjieba

Atom = tuple[str, str]
"""A word and its tag."""

NUMERAL = "numeral"
"""In place of a tag: one character of a longer number."""
NAME_TAGS = frozenset(("nr", "nrfg", "nrt"))

# jieba guesses unknown words from the characters alone. A guess that holds one of these is seldom a word.
FUNCTION_WORD = re.compile(
    "[我你妳他她它的了着得地是在不没也就都很太把被这那要会有还又才再说去来过和与或但而给让将从对若最愈好真]"
)
_PRONOUN_FIRST = re.compile("[我你妳他她](?![们人国方乡杀行])|(?:[我你妳他她]们|这|那)(?=[是就也都]$|家$)")
# jieba lists these as words, but each part is read as it would be alone, and is better known alone.
_TRANSPARENT = re.compile("很(?=.)|[就还也都才又而便](?=要$)|要(?=[说用来去买看吃给到把让]$)")
_LOCATIVE = re.compile("(.{2,})[上下里]")
_NEGATED_COMPLEMENT = re.compile("不[到了起出动住掉完开来去上下过着及成清惯进回懂]")
_NUMERALS = re.compile("(?!万一|千万$|万万)([零〇一二两三四五六七八九十百千万亿]{2,})")
_MAY_NEED_MENDING = frozenset(FUNCTION_WORD.pattern + "便上下里零〇一二两三四五六七八九十百千万亿")
"""A word with none of these characters matches none of the patterns."""


def cut_atoms(run: str, simplified: Mapping[int, int] | Sequence[int]) -> list[Atom]:
    """`simplified` maps Traditional characters to the forms in jieba's dictionary."""
    atoms: list[Atom] = []
    end, is_sound = 0, _MAY_NEED_MENDING.isdisjoint
    for word, tag in rjieba.tag(run.translate(simplified)):
        if len(word) == 1 or is_sound(word):
            atoms.append((run[end : (end := end + len(word))], tag))
            continue
        completes_verb = atoms and atoms[-1][1] == "v" and _NEGATED_COMPLEMENT.fullmatch(word)
        for size, own_tag in ((1, "d"), (1, "v")) if completes_verb else _mend(word, tag):
            atoms.append((run[end : (end := end + size)], own_tag))
    return atoms


@lru_cache(maxsize=1 << 12)
def _mend(word: str, tag: str) -> tuple[tuple[int, str], ...]:
    """The size and tag of each piece."""
    if (pronoun := _PRONOUN_FIRST.match(word)) and (size := pronoun.end()) < len(word) and tag != "i":
        return ((size, "r"), *_without_guessing(word[size:]))
    if _TRANSPARENT.match(word) and word != "很多":
        return (*_without_guessing(word[0]), *_without_guessing(word[1:]))
    if (place := _LOCATIVE.fullmatch(word)) and tag in ("n", "s", "f") and rjieba.has_word(place[1]):
        return (*_without_guessing(place[1]), (1, "f"))
    if tag[0] in "mtq" and len(pieces := _NUMERALS.split(word)) > 1:
        return tuple(
            piece
            for at, text in enumerate(pieces)
            for piece in ([(1, NUMERAL)] * len(text) if at % 2 else _without_guessing(text))
        )
    is_name = tag in NAME_TAGS and not rjieba.has_word(word[1:]) and word[-1] not in "说的是在也和与"
    if FUNCTION_WORD.search(word) and not rjieba.has_word(word) and not is_name:
        return _without_guessing(word)
    return ((len(word), tag),)


def _without_guessing(text: str) -> tuple[tuple[int, str], ...]:
    return tuple((len(word), tag) for word, tag in rjieba.tag(text, False))
