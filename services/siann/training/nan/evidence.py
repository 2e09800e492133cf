"""Counts how each word, phrase and character is read, by register and by fold."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from siann.languages.nan.atoms import NUMERAL
from siann.languages.nan.lexicon import LONGEST_PHRASE, character_uses
from siann.lattice.entry import BOUND
from siann.training.nan.aligner import Keys, Pair, Word, cut_words
from siann.training.nan.characters import Characters, simplified_forms
from siann.training.nan.sources import ARCHAIC, EVERYDAY, FORMAL, Source
from siann.training.nan.translation import PAUSE, Translation
from siann.training.passages import FOLDS

REGISTERS = (FORMAL, EVERYDAY, ARCHAIC)

OPTIONAL = frozenset((*"的了著得地之而所個們兒子呢吧啊啦喔呀嘛是就來去中裡一", "一下", "的話", "而已"))
"""The only words that may go unspoken. Any other keeps a reading, however often translators leave it out."""


@dataclass(slots=True)
class Sightings:
    """Of one reading of one word."""

    counts: list[float] = field(default_factory=lambda: [0.0] * (len(REGISTERS) * FOLDS))
    """By register, then fold."""
    whole: list[int] = field(default_factory=lambda: [0] * FOLDS)
    """By fold: how often it could not be matched word for word."""
    listed: dict[str, float] = field(default_factory=dict)
    """The vote of each dictionary."""
    forms: dict[tuple[str, str], float] = field(default_factory=dict)
    """Votes for each way to write it: the reading and its Han."""

    def by_register(self, without: int | None) -> list[float]:
        if not any(self.counts):
            return [0.0] * len(REGISTERS)
        runs = (self.counts[at : at + FOLDS] for at in range(0, len(self.counts), FOLDS))
        return [sum(run) - (0 if without is None else run[without]) for run in runs]

    def spell(self, translation: Translation, start: int, end: int, vote: float) -> None:
        form = translation.reading(start, end), translation.han(start, end)
        self.forms[form] = self.forms.get(form, 0) + vote


class Evidence:
    def __init__(self) -> None:
        self.words: dict[str, dict[Keys, Sightings]] = {}
        self._tags: dict[str, str] = {}

    def _of(self, word: str, keys: Keys) -> Sightings:
        readings = self.words.setdefault(word, {})
        return readings.get(keys) or readings.setdefault(keys, Sightings())

    def add_listing(self, source: Source, word: str, translation: Translation) -> None:
        sightings = self._of(word, translation.keys)
        sightings.listed[source.name] = source.weight
        sightings.spell(translation, 0, len(translation.keys), source.spelling)

    def count(self, corpora: Mapping[Source, Sequence[tuple[int, Pair]]]) -> None:
        """`corpora` has the aligned pairs of each source, with their folds."""
        found: dict[str, int] = defaultdict(int)
        for source, pairs in corpora.items():
            for fold, pair in pairs:
                for phrase, keys in _idioms(pair):
                    if source.register != ARCHAIC:
                        found[phrase] += 1
                        self._of(phrase, keys).whole[fold] += 1
        for phrase, times in found.items():
            if times == 1 and not any(each.listed for each in self.words[phrase].values()):
                del self.words[phrase]
        phrases = set(self.words)
        for source, pairs in corpora.items():
            for fold, pair in pairs:
                self._count_pair(source, fold, pair, phrases)

    def _count_pair(self, source: Source, fold: int, pair: Pair, phrases: set[str]) -> None:
        (starts, ends), translation = pair.syllables_at(), pair.translation
        column = REGISTERS.index(source.register) * FOLDS + fold
        for (left, right), (word, tag) in _occurrences(pair, phrases).items():
            if left in starts and right in ends:
                start, end = starts[left], ends[right]
                if translation.is_readable(start, end) and (start < end or word in OPTIONAL):
                    sightings = self._of(word + BOUND * (tag == NUMERAL), translation.keys[start:end])
                    sightings.counts[column] += source.weight
                    sightings.spell(translation, start, end, source.spelling)
                    self._tags[word] = tag

    def count_characters(self, characters: Characters) -> None:
        """How characters are read inside words. An unknown word is like a rare one, so repeats count for little."""
        for word, readings in list(self.words.items()):
            if word.endswith(BOUND):
                continue
            uses = character_uses(word, self._tags.get(word, ""))
            for keys, sightings in readings.items():
                if len(keys) != len(word) or not sightings.forms:
                    continue
                for character, key, use in zip(word, keys, uses, strict=True):
                    literal = key in characters.syllables.get(character, ())
                    if literal or (len(word) > 1 and self._is_usual(character, key)):
                        for name in {character + BOUND, character + BOUND + use}:
                            _add_rarely(
                                self._of(name, (key,)), sightings, inside=len(word) > 1, literal=literal
                            )
                self._spell_characters(word, keys, sightings)

    def _is_usual(self, word: str, key: str) -> bool:
        sightings = self.words.get(word, {}).get((key,))
        return sightings is not None and sum(sightings.counts) >= 3

    def _spell_characters(self, word: str, keys: Keys, sightings: Sightings) -> None:
        (reading, han), vote = max(sightings.forms.items(), key=lambda item: item[1])
        syllables = reading.replace("-", " ").split()
        for at, (character, key) in enumerate(zip(word, keys, strict=True)):
            if own := self.words.get(character + BOUND, {}).get((key,)):
                form = syllables[at], han[at : at + 1]
                own.forms[form] = own.forms.get(form, 0) + min(vote, 5)


def _add_rarely(total: Sightings, sightings: Sightings, *, inside: bool, literal: bool) -> None:
    if inside:
        total.counts = [old + min(new, 1.5) for old, new in zip(total.counts, sightings.counts, strict=True)]
    if literal and sightings.listed:
        total.listed["words"] = total.listed.get("words", 0) + (0.5 if inside else 0.2)


def _runs(words: Sequence[Word]) -> Iterator[tuple[int, int, str]]:
    """Each run of two or more words that could be a phrase: its first word, its end, and its text."""
    for first, word in enumerate(words):
        text = word.text
        for last, (before, after) in enumerate(pairwise(words[first : first + LONGEST_PHRASE]), first + 2):
            if NUMERAL in (before.tag, after.tag) or {before.text, after.text} & {"", PAUSE}:
                break
            text += after.text
            yield first, last, text


def _idioms(pair: Pair) -> Iterator[tuple[str, Keys]]:
    """The phrases of a pair that are read as a whole, or with a syllable added or a word of substance left out."""
    spans = {(link.first, link.last): link for link in pair.links if link.last - link.first > 1}
    for one, two in pairwise(pair.links):
        dropped = any(
            link.start == link.end and pair.words[link.first].text not in OPTIONAL for link in (one, two)
        )
        if one.last == two.first and (one.end < two.start <= one.end + 2 or dropped):
            spans[one.first, two.last] = one._replace(end=two.end)
    if spans:
        for first, last, text in _runs(pair.words):
            link = spans.get((first, last))
            if link and link.start < link.end and pair.translation.is_readable(link.start, link.end):
                yield text, pair.translation.keys[link.start : link.end]


def _occurrences(pair: Pair, phrases: set[str]) -> dict[tuple[int, int], tuple[str, str]]:
    """By span: each word and known phrase with its tag, also as the text would be cut without its spaces."""
    words = pair.words
    found = {
        (words[first].start, words[last - 1].start + len(words[last - 1].text)): (text, "")
        for first, last, text in _runs(words)
        if text in phrases
    }
    if " " in pair.text:
        offsets = [at for at, character in enumerate(pair.text) if character != " "]
        for text, tag, start in cut_words(pair.text.replace(" ", ""), simplified_forms()):
            if len(text) > 1:
                found[offsets[start], offsets[start + len(text) - 1] + 1] = text, tag
    for text, tag, start in words:
        if text and text != PAUSE:
            found[start, start + len(text)] = text, tag
    return found
