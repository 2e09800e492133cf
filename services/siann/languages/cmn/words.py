"""From a run of Han characters to entries, before any context is weighed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import rjieba

from siann.languages.cmn.lexicon import Lexicon, Variant
from siann.languages.cmn.pinyin import syllables_of
from siann.languages.cmn.polyphone import Polyphone
from siann.languages.cmn.rules import ANYTHING, NUMERAL, Rule
from siann.lattice.entry import BOUND, Choice, Entry, choice_of
from siann.lattice.rows import rows_of
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED, TOKEN_KIND_WORD

SETTLED = 0.98
"""A reading with this share of a character's occurrences is taken unless something speaks against it."""
_LEAST_ALTERNATIVE = 0.1
_LONGEST_PART = 6
_KEPT = 1 << 15
"""Words whose entries stay in memory, at about 1 kB each."""
_COUNTED = re.compile(f"{NUMERAL}+.")
_NAME_TAGS = ("nr", "ns", "nt", "nz")


class Difference(NamedTuple):
    """A character on which an entry's choices differ."""

    position: int
    known: Polyphone
    places: tuple[int, ...]
    """Of each choice's syllable among `known.readings`, or -1."""

    @classmethod
    def of(cls, position: int, known: Polyphone, syllables: Iterable[str]) -> "Difference":
        readings = known.readings
        return cls(
            position, known, tuple([readings.index(each) if each in readings else -1 for each in syllables])
        )


@dataclass(slots=True)
class Doubt(Entry):
    """An entry that its context may change. `choices` are what it has with no context."""

    text: str = ""
    whole: str = ""
    """The word that it is a part of, and `offset` is where."""
    offset: int = 0
    variants: Sequence[Variant] = ()
    polyphones: Sequence[Difference] = ()
    rules: Sequence[Rule] = ()
    rivals: tuple[frozenset[str], frozenset[str]] | None = None
    """If it is all but settled: the characters to its left and right that would reopen the matter."""
    settled: Entry | None = field(default=None, repr=False)

    @property
    def is_name(self) -> bool:
        return self.tag.startswith(_NAME_TAGS)


def _plain(word: str, reading: str, tag: str, origin: str) -> Entry:
    return Entry(word, len(word), (choice_of((reading, "", 1.0, "", ())),), TOKEN_KIND_WORD, tag, origin)


class Cutter:
    """Cuts with jieba. A word that the dictionary lacks is parted if it holds a polyphone."""

    def __init__(self, lexicon: Lexicon, rules: Sequence[Rule]) -> None:
        self.lexicon = lexicon
        self._rules: dict[str, list[Rule]] = {}
        for rule in rules:
            self._rules.setdefault(rule.word, []).append(rule)
        forced = sorted({rule.word for rule in rules if rule.binding and len(rule.word) > 1}, key=len)
        self._forced = re.compile(f"({'|'.join(reversed(forced))})") if forced else None
        self._entries = lru_cache(_KEPT)(self._read_word)
        self._single = lru_cache(_KEPT // 2)(self._read_single)
        self._rivals = lru_cache(maxsize=None)(self._find_rivals)

    def cut(self, run: str) -> list[Entry]:
        if self._forced:
            pieces = enumerate(self._forced.split(run))
            words = [word for odd, piece in pieces for word in ([piece] if odd % 2 else rjieba.cut(piece))]
        else:
            words = rjieba.cut(run)
        entries: list[Entry] = []
        for own in map(self._entries, words):
            entries += own
        return entries

    def _tag(self, word: str) -> str:
        if rjieba.has_word(word):
            return str(rjieba.tag(word, False)[-1][1])
        # Guessing a tag is slow, so it is done only for what may be a name.
        may_be_name = 1 < len(word) < 4 and word[0] in self.lexicon.surnames
        return "nr" if may_be_name and rjieba.tag(word)[0][1].startswith("nr") else "x"

    def _read_word(self, word: str) -> Sequence[Entry]:
        tag = self._tag(word)
        if len(word) == 1:
            return (self._read_character(word, 0, tag),)
        if entry := self._read_listed(word, tag):
            return (entry,)
        characters = list(map(self.lexicon.character, word))
        readings = [each for each in characters if isinstance(each, str)]
        if len(readings) == len(word) and self._rules.keys().isdisjoint(word):
            return (_plain(word, "-".join(readings), tag, "characters"),)
        if word in self._rules:
            usual = [each.readings[0] if isinstance(each, Polyphone) else each for each in characters]
            reading = "-".join(filter(None, usual)) if all(usual) else self._rules[word][0].reading
            return [self._with_variants(word, tag, [Variant(reading)], self._rules[word])]
        return self._read_parts(word, tag)

    def _read_parts(self, word: str, tag: str) -> list[Entry]:
        """The longest listed words within it, from the right, and characters for the rest."""
        parts, end = [], len(word)
        while end:
            # The given name of a person only looks like a word.
            first = end - 1 if tag == "nr" and len(word) < 4 else max(end - _LONGEST_PART, end == len(word))
            for start in range(first, end - 1):
                if part := self._read_listed(word[start:end], tag):
                    break
            else:
                part = self._read_character(word, end - 1, tag)
            parts.append(part)
            end -= part.size
        return parts[::-1]

    def _read_listed(self, word: str, tag: str) -> Entry | None:
        if not (variants := self.lexicon.variants(word)):
            return None
        if len(variants) == 1 and variants[0].support:
            variants += self._alternatives(word, variants[0].reading)
        rules = self._rules.get(word, [])
        if word[-1] in self._rules and _COUNTED.fullmatch(word):
            rules = rules + self._counting_rules(word, variants[0].reading)
        if len(variants) == 1 and not rules:
            return _plain(word, variants[0].reading, tag, "lexicon")
        return self._with_variants(word, tag, variants, rules)

    def _counting_rules(self, word: str, reading: str) -> list[Rule]:
        """A listed word may also be a numeral and a classifier, if what is counted follows: 五行, but 五行字."""
        numeral = reading.rpartition("-")[0]
        return [
            replace(rule, word=word, reading=f"{numeral}-{rule.reading}", before=ANYTHING)
            for rule in self._rules[word[-1]]
            if rule.before.text.match(word[-2::-1]) and ANYTHING not in (rule.before, rule.after)
        ]

    def _alternatives(self, word: str, reading: str) -> Iterator[Variant]:
        """For a word that nothing confirms: each other reading of a polyphone that is common in such words."""
        syllables = syllables_of(reading)
        for at, known in enumerate(map(self.lexicon.character, word)):
            if isinstance(known, Polyphone) and syllables[at] in known.readings:
                for other, prior in zip(known.readings, known.priors[1], strict=True):
                    if other != syllables[at] and prior >= _LEAST_ALTERNATIVE:
                        yield Variant("-".join([*syllables[:at], other, *syllables[at + 1 :]]))

    def _with_variants(self, word: str, tag: str, variants: list[Variant], rules: Sequence[Rule]) -> Doubt:
        columns = zip(*(syllables_of(variant.reading) for variant in variants), strict=True)
        polyphones = [
            Difference.of(at, known, syllables)
            for at, syllables in enumerate(columns)
            if len(set(syllables)) > 1 and isinstance(known := self.lexicon.character(word[at]), Polyphone)
        ]
        choices = tuple(Choice(variant.reading, prior=1 / len(variants)) for variant in variants)
        return Doubt(
            word,
            len(word),
            choices,
            tag=tag,
            text=word,
            whole=word,
            variants=variants,
            polyphones=polyphones,
            rules=rules,
        )

    def _read_single(self, character: str, bound: bool, tag: str) -> Entry:
        """A character with all its readings, likeliest first. It is a `Doubt` with no word around it yet."""
        known, rules = self.lexicon.character(character), self._rules.get(character, ())
        word, origin = character + BOUND * bound, "characters" if bound else "lexicon"
        if not isinstance(known, Polyphone):
            choices: tuple[Choice, ...] = (Choice(known),) if known else ()
            if rules:
                return Doubt(word, 1, choices, tag=tag, origin=origin, text=character, rules=rules)
            return (
                Entry(word, 1, choices, tag=tag, origin=origin)
                if known
                else Entry(character, 1, kind=TOKEN_KIND_SKIPPED)
            )
        pairs = sorted(zip(known.readings, known.priors[bound], strict=True), key=lambda pair: -pair[1])
        choices = tuple([Choice(reading, prior=prior) for reading, prior in pairs])
        doubt = Doubt(word, 1, choices, tag=tag, origin=origin, text=character, rules=rules)
        doubt.polyphones = (Difference.of(0, known, [reading for reading, _ in pairs]),)
        if choices[0].prior >= SETTLED:
            doubt.rivals = self._rivals(character, choices[0].reading)
            doubt.settled = Entry(word, 1, choices[:1], tag=tag, origin="prior")
        return doubt

    def _read_character(self, word: str, offset: int, tag: str) -> Entry:
        alone = self._single(word[offset], len(word) > 1, tag)
        if not isinstance(alone, Doubt):
            return alone
        doubt = Doubt(
            alone.word, 1, alone.choices, tag=tag, origin=alone.origin,
            text=alone.text, whole=word, offset=offset, polyphones=alone.polyphones, rules=alone.rules,
        )  # fmt: skip
        doubt.rows = alone.rows or rows_of(alone)
        if alone.settled:
            _, known, places = alone.polyphones[0]
            if offset or known.surname in (-1, places[0]):
                doubt.rivals, doubt.settled = alone.rivals, alone.settled
        return doubt

    def _find_rivals(self, character: str, reading: str) -> tuple[frozenset[str], frozenset[str]]:
        known = self.lexicon.character(character)
        assert isinstance(known, Polyphone)
        usual = known.readings.index(reading)
        before, after = (
            frozenset(
                [neighbour for neighbour, figures in pairs.items() if figures[usual] < max(figures)]
                + [neighbour for neighbour, (_, listed) in lines.items() if listed != usual]
            )
            for pairs, lines in zip(known.pairs, known.decision_list[2:4], strict=True)
        )
        return before, after
