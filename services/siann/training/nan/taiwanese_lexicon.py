"""Learns the lexicon for Taiwanese input: each word's reading, frequency and part of speech.

No Taiwanese corpus here is tagged. A word's tag is voted by jieba's tags for its Mandarin glosses and for its own
characters, and by the function words that it follows in running text.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.resources import files

import msgpack
import rjieba

from siann.errors import InputError
from siann.languages.nan.speller import parse_reading
from siann.languages.nan.taiwanese import LONGEST_WORD
from siann.storage.container import Arrays
from siann.storage.dictionary import pack_dictionary
from siann.text.scanning import HAN
from siann.text.scripts import to_simplified, unify_variants

Row = tuple[str, str, str]
"""Mandarin, Taiwanese Han and numbered Tâi-lô."""

# What one occurrence counts for. The ministry's spelling is the standard; the Bible's is archaic and left out.
_WEIGHTS = {"everyday": 1.0, "moe-shared": 0.3, "news": 0.03, "taihoa": 0.01, "itaigi": 0.005}
_TAIBUN_WEIGHT = 0.4
_LEAST_WEIGHT = 0.05


_HAN = re.compile(f"[{HAN}]")
_SYLLABLE = re.compile(r"[a-z]+\d")
_NEUTRAL_TAIL = re.compile("(?:[出落過起入轉倒]?[來去]|一下|[矣啦的咧無喔啊呢你我伊人])+")
_TAG_AFTER = {
    **dict.fromkeys("的个隻支條塊件項款種間台張本領粒位", "n"),
    **dict.fromkeys(("欲", "會", "袂", "咧", "毋", "莫", "毋通", "會使", "會當", "袂使", "著愛"), "v"),
    **dict.fromkeys(("真", "足", "誠", "較", "傷", "有夠", "遮爾", "遐爾"), "a"),
}
_MERGED_TAGS = {
    "nr": "nr", "nrt": "nr", "nrfg": "nr", "ns": "ns", "nt": "ns", "vn": "v", "ad": "a", "b": "a", "z": "a",
    "s": "f", "j": "n", "l": "n",
}  # fmt: skip


def learn_lexicon(sources: Mapping[str, Iterable[Row]]) -> Arrays:
    """The snapshot's "taiwanese/" arrays, from the rows of each source by name, and taibun's words."""
    readings: dict[str, Counter[str]] = defaultdict(Counter)
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for han, reading, weight in _taibun_words():
        _add(readings[han], reading, weight)
    for name in sorted(sources.keys() & _WEIGHTS.keys()):
        _count_source(sources[name], _WEIGHTS[name], readings, votes)
    words = {
        han: (counts.most_common(1)[0][0], counts.total())
        for han, counts in readings.items()
        if len(han) == 1 or (counts.total() >= _LEAST_WEIGHT and len(han) <= LONGEST_WORD)
    }
    tags = {han: _vote(han, votes[han]) for han in words}
    tags |= {han: "vo" for han in words if _is_verb_and_object(han, tags)}
    total = sum(weight for _, weight in words.values())
    by_han = {
        han: [reading, tags[han], round(math.log(total / weight), 1)]
        for han, (reading, weight) in words.items()
    }
    return {
        **pack_dictionary("taiwanese/words", by_han),
        **pack_dictionary("taiwanese/tags", _tags_by_reading(readings, tags)),
    }


def _add(counts: Counter[str], key: str, weight: float) -> None:
    counts[key] += weight  # type: ignore[assignment]  # Counter is typed for whole numbers


def _taibun_words() -> Iterator[tuple[str, str, float]]:
    folder = files("taibun") / "data"
    for han, written in msgpack.unpackb((folder / "words.msgpack").read_bytes()).items():
        if reading := _legal(written):
            yield unify_variants(han), reading, _TAIBUN_WEIGHT


@cache
def _legal(written: str) -> str:
    try:
        return parse_reading(written)
    except InputError:
        return ""


def _count_source(
    rows: Iterable[Row], weight: float, readings: dict[str, Counter[str]], votes: dict[str, Counter[str]]
) -> None:
    glosses: set[tuple[str, str]] = set()
    for mandarin, han, tailo in rows:
        previous = ""
        for word, reading in _pair_words(unify_variants(han), tailo):
            _add(readings[word], reading, weight)
            if previous in _TAG_AFTER:
                _add(votes[word], _TAG_AFTER[previous], max(weight, 0.1))
            previous = word
        if len(mandarin.split()) == len(han.split()):
            glosses.update(zip(unify_variants(han).split(), mandarin.split(), strict=True))
    for word, gloss in sorted(glosses):
        if word in readings and gloss != word and (tag := _tag_mandarin(gloss)):
            _add(votes[word], tag, 1.0)


def _pair_words(han: str, tailo: str) -> Iterator[tuple[str, str]]:
    """The words of a row whose characters and syllables pair off. Particles and 的 are words of their own."""
    characters = "".join(_HAN.findall(han))
    if len(characters) != len(_SYLLABLE.findall(tailo)):
        return
    done = 0
    for written in tailo.split():
        start, done = done, done + len(_SYLLABLE.findall(written))
        word, reading = characters[start:done], _legal(written) if done > start else ""
        if not reading or (len(word) > 2 and "的" in word):
            continue
        head, _, tail = reading.partition("--")
        size = len(_SYLLABLE.findall(head))
        if head and _NEUTRAL_TAIL.fullmatch(word[size:]):
            yield word[:size], head
            if "--" not in tail:
                yield word[size:], tail if len(word) - size > 1 else f"--{tail}"
        elif len(word) != 2 or word[1] != "的" or not reading.endswith("e5"):
            yield word, reading


@cache
def _tag_mandarin(gloss: str) -> str:
    """The tag of a word or short phrase, or "" if jieba does not know it."""
    tags = [tag for _, tag in rjieba.tag(to_simplified(gloss), False)]
    tags = [_MERGED_TAGS.get(tag, tag[0]) for tag in tags]
    if len(tags) == 1:
        return "" if tags[0] in "xu" else tags[0]
    if len(tags) > 3:
        return ""
    return "v" if tags[0] == "v" else tags[-1] if tags[-1] in ("n", "v", "a") else ""


def _vote(han: str, votes: Counter[str]) -> str:
    if own := _tag_mandarin(han):
        _add(votes, own, 2.5 if len(rjieba.cut(to_simplified(han), False)) == 1 else 0.7)
    if len(han) > 1 and han[-1] == "仔":
        _add(votes, "n", 1.0)
    tag = votes.most_common(1)[0][0] if votes else "n"
    # jieba files many plain words under names, and a Taiwanese function word is known by its form.
    return "v" if len(han) == 1 and tag in ("y", "e", "o", "p", "c") else tag


def _is_verb_and_object(han: str, tags: Mapping[str, str]) -> bool:
    return len(han) > 1 and tags[han] == "v" and tags.get(han[0]) == "v" and tags.get(han[1:]) == "n"


def _tags_by_reading(readings: Mapping[str, Counter[str]], tags: Mapping[str, str]) -> dict[str, str]:
    """For romanised text: the tag of the commonest words with each reading. Nouns are the default."""
    weights: dict[str, Counter[str]] = defaultdict(Counter)
    for han, tag in tags.items():
        for reading, weight in readings[han].items():
            _add(weights[reading.lstrip("-").partition("--")[0]], tag, weight)
    likeliest = {reading: counts.most_common(1)[0][0] for reading, counts in weights.items()}
    return {reading: tag for reading, tag in likeliest.items() if tag != "n"}
