"""Learns the lexicon for Taiwanese input: each word's readings, frequency and part of speech.

No Taiwanese corpus here is tagged. A word's tag is voted by jieba's tags for its Mandarin glosses and for its own
characters, and by the function words beside it in running text.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.resources import files

import msgpack
import rjieba

from siann.errors import InputError
from siann.languages.nan.speller import parse_reading
from siann.languages.nan.taiwanese import LONGEST_WORD, TAGS, WORDS, name_contexts
from siann.storage.container import Arrays
from siann.storage.dictionary import pack_dictionary
from siann.text.scanning import HAN
from siann.text.scripts import to_simplified, unify_variants
from siann.training.nan.translation import SYLLABLE

Row = tuple[str, str, str]
"""Mandarin, Taiwanese Han and numbered Tâi-lô."""
Tally = defaultdict[str, float]

# What one occurrence counts for. The ministry's spelling is the standard; the Bible's is archaic and left out.
_WEIGHTS = {"everyday": 1.0, "moe-shared": 0.3, "news": 0.03, "taihoa": 0.01, "itaigi": 0.005}
_TAIBUN_WEIGHT = 0.4
_LEAST_WEIGHT = 0.05
_LEAST_MARGIN = 1.5

_HAN = re.compile(f"[{HAN}]")
_NEUTRAL_TAIL = re.compile("(?:[出落過起入轉倒]?[來去]|一下|[矣啦的咧無喔啊呢你我伊人])+")
_BEFORE_VERBS = "欲 會 袂 咧 毋 莫 先 緊 罔 免 毋通 毋免 會使 會當 袂使 袂當 著愛 已經 來去 按怎"
_BEFORE_ADJECTIVES = "真 足 誠 較 傷 有夠 遮爾 遐爾"
_AFTER_VERBS = "甲 了 予 起來 出來 落去 落來 出去 一下"
_TAG_AFTER = {
    **dict.fromkeys("的个隻支條塊件項款種間台張本領粒位佇", "n"),
    **dict.fromkeys(_BEFORE_VERBS.split(), "v"),
    **dict.fromkeys(_BEFORE_ADJECTIVES.split(), "a"),
}
_TAG_BEFORE = dict.fromkeys(_AFTER_VERBS.split(), "v")
_MERGED_TAGS = {
    "nr": "nr", "nrt": "nr", "nrfg": "nr", "ns": "ns", "nt": "ns", "vn": "v", "ad": "a", "b": "a", "z": "a",
    "s": "f", "j": "n", "l": "n", "zg": "x",
}  # fmt: skip


def _tallies() -> defaultdict[str, Tally]:
    return defaultdict(lambda: defaultdict(float))


class _Counts:
    def __init__(self) -> None:
        self.readings = _tallies()
        self.tags = _tallies()
        self.in_context: defaultdict[str, defaultdict[str, Tally]] = defaultdict(_tallies)
        """Word, context, reading."""

    def add_source(self, rows: Iterable[Row], weight: float) -> None:
        glosses: set[tuple[str, str]] = set()
        for mandarin, written, tailo in rows:
            han = unify_variants(written)
            self._add_row(han, tailo, weight)
            if len(mandarin.split()) == len(han.split()):
                glosses.update(zip(han.split(), mandarin.split(), strict=True))
        for word, gloss in sorted(glosses):
            if word in self.readings and gloss != word and (tag := _tag_mandarin(gloss)):
                self.tags[word][tag] += 1

    def _add_row(self, han: str, tailo: str, weight: float) -> None:
        previous, end = "", 0
        text = han.replace(" ", "")
        for word, reading in _pair_words(han, tailo):
            self.readings[word][reading] += weight
            for tagged, tag in ((word, _TAG_AFTER.get(previous)), (previous, _TAG_BEFORE.get(word))):
                if tagged and tag:
                    self.tags[tagged][tag] += max(weight, 0.1)
            previous = word
            if (start := text.find(word, end)) >= 0:
                end = start + len(word)
                for context in name_contexts(text, start, end):
                    self.in_context[word][context][reading] += weight


def learn_lexicon(sources: Mapping[str, Iterable[Row]]) -> Arrays:
    """The snapshot's "taiwanese/" arrays, from the rows of each source by name, and taibun's words."""
    counts = _Counts()
    for han, reading in _taibun_words():
        counts.readings[han][reading] += _TAIBUN_WEIGHT
    for name in sorted(sources.keys() & _WEIGHTS.keys()):
        counts.add_source(sources[name], _WEIGHTS[name])
    weights = {
        han: weight
        for han, tally in counts.readings.items()
        if ((weight := sum(tally.values())) >= _LEAST_WEIGHT or len(han) == 1) and len(han) <= LONGEST_WORD
    }
    tags = {han: _vote(han, counts.tags[han]) for han in weights}
    tags |= {han: "vo" for han in weights if _is_verb_and_object(han, tags)}
    total = sum(weights.values())
    records = {}
    for han, weight in weights.items():
        usual = _likeliest(counts.readings[han])
        cost = round(math.log(total / weight), 1)
        records[han] = [usual, tags[han], cost, _exceptions(usual, counts.in_context.get(han, {}))]
    return {
        **pack_dictionary(WORDS, records),
        **pack_dictionary(TAGS, _tags_by_reading(counts.readings, tags)),
    }


def _likeliest(tally: Tally) -> str:
    return max(tally, key=tally.__getitem__)


def _exceptions(usual: str, in_context: Mapping[str, Tally]) -> dict[str, tuple[float, str]]:
    """Context -> strength and reading, where another reading clearly leads: 這 is tsit4, but tse1 before 是."""
    exceptions = {}
    for context, tally in sorted(in_context.items()):
        best, usual_weight = _likeliest(tally), tally.get(usual, 0)
        if tally[best] - usual_weight >= _LEAST_MARGIN:
            exceptions[context] = (round(tally[best] / (usual_weight + 1), 1), best)
    return exceptions


def _taibun_words() -> Iterator[tuple[str, str]]:
    for han, written in msgpack.unpackb((files("taibun") / "data" / "words.msgpack").read_bytes()).items():
        if reading := _legal(written):
            yield unify_variants(han), reading


@cache
def _legal(written: str) -> str:
    try:
        return parse_reading(written)
    except InputError:
        return ""


def _pair_words(han: str, tailo: str) -> Iterator[tuple[str, str]]:
    """The words of a row whose characters and syllables pair off. Particles and 的 are words of their own."""
    characters = "".join(_HAN.findall(han))
    if len(characters) != len(SYLLABLE.findall(tailo)):
        return
    done = 0
    for written in tailo.split():
        start, done = done, done + len(SYLLABLE.findall(written))
        word, reading = characters[start:done], _legal(written) if done > start else ""
        if not reading or (len(word) > 2 and "的" in word):
            continue
        head, _, tail = reading.partition("--")
        size = len(SYLLABLE.findall(head))
        if head and _NEUTRAL_TAIL.fullmatch(word[size:]):
            yield word[:size], head
            if "--" not in tail:
                yield word[size:], f"--{tail}"
        elif len(word) != 2 or word[1] != "的" or not reading.endswith("e5"):
            yield word, reading


@cache
def _tag_mandarin(gloss: str) -> str:
    """The tag of a word or short phrase, or "" if jieba does not know it."""
    tags = [tag for _, tag in rjieba.tag(to_simplified(gloss), False)]
    tags = [_MERGED_TAGS.get(tag, tag[0]) for tag in tags]
    if len(tags) == 1:
        return "" if tags[0] in "xu" or (tags[0] in ("nr", "ns") and len(gloss) == 1) else tags[0]
    if len(tags) > 3:
        return ""
    return "v" if tags[0] == "v" else tags[-1] if tags[-1] in ("n", "v", "a") else ""


def _vote(han: str, votes: Tally) -> str:
    if own := _tag_mandarin(han):
        votes[own] += 2.5 if len(rjieba.cut(to_simplified(han), False)) == 1 else 0.7
    if len(han) > 1 and han[-1] == "仔":
        votes["n"] += 1
    if len(han) > 1:
        return _likeliest(votes) if votes else "n"
    # A rare word of one syllable is most often a verb, and a function word is known by its form.
    tag = _likeliest(votes) if votes else "v"
    return "v" if tag in ("y", "e", "o", "p", "c") else tag


def _is_verb_and_object(han: str, tags: Mapping[str, str]) -> bool:
    verb = len(han) > 1 and tags[han] == tags.get(han[0]) == "v" and han[0] not in "予共有無"
    return verb and tags.get(han[1:]) == "n" and han[1:] != "甲"


def _tags_by_reading(readings: Mapping[str, Tally], tags: Mapping[str, str]) -> dict[str, str]:
    """For romanised text: the tag of the commonest words with each reading. Nouns are the default."""
    weights = _tallies()
    for han, tag in tags.items():
        for reading, weight in readings[han].items():
            weights[reading.lstrip("-").partition("--")[0]][tag] += weight
    return {reading: tag for reading, tally in weights.items() if (tag := _likeliest(tally)) != "n"}
