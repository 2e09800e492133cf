"""From a run of Han characters to entries, before any context is weighed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import rjieba

from siann.languages.cmn.lexicon import Lexicon, Variant
from siann.languages.cmn.pinyin import syllables_of
from siann.languages.cmn.polyphone import Polyphone
from siann.languages.cmn.rules import ANYTHING, NUMERAL, Rule
from siann.lattice.entry import BOUND, Choice, Entry
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED

SETTLED = 0.98
"""A reading with this share of a character's occurrences is taken unless something speaks against it."""
_LEAST_ALTERNATIVE = 0.1
_LONGEST_PART = 6
_COUNTED = re.compile(f"{NUMERAL}+.")
_NAME_TAGS = ("nr", "ns", "nt", "nz")


@dataclass(slots=True)
class Doubt(Entry):
    """An entry that its context may change. `choices` are what it has with no context."""

    text: str = ""
    whole: str = ""
    """The word that it is a part of, and `offset` is where."""
    offset: int = 0
    variants: Sequence[Variant] = ()
    polyphones: Sequence[tuple[int, Polyphone]] = ()
    """The characters on which the variants differ, by position."""
    rules: Sequence[Rule] = ()
    rivals: tuple[frozenset[str], frozenset[str]] | None = None
    """If it is all but settled: the characters to its left and right that would reopen the matter."""
    settled: Entry | None = field(default=None, repr=False)

    @property
    def is_name(self) -> bool:
        return self.tag.startswith(_NAME_TAGS)


class Cutter:
    """Cuts with jieba. A word that the dictionary lacks is parted if it holds a polyphone."""

    def __init__(self, lexicon: Lexicon, rules: Sequence[Rule]) -> None:
        self.lexicon = lexicon
        self._rules: dict[str, list[Rule]] = {}
        for rule in rules:
            self._rules.setdefault(rule.word, []).append(rule)
        forced = sorted({rule.word for rule in rules if rule.binding and len(rule.word) > 1}, key=len)
        self._forced = re.compile(f"({'|'.join(reversed(forced))})") if forced else None
        self._entries = lru_cache(maxsize=100_000)(self._read_word)
        self._single = lru_cache(maxsize=50_000)(self._read_single)
        self._rivals = lru_cache(maxsize=None)(self._find_rivals)

    def cut(self, run: str) -> list[Entry]:
        if self._forced:
            pieces = enumerate(self._forced.split(run))
            words = [word for odd, piece in pieces for word in ([piece] if odd % 2 else rjieba.cut(piece))]
        else:
            words = rjieba.cut(run)
        return [entry for entries in map(self._entries, words) for entry in entries]

    def _tag(self, word: str) -> str:
        if rjieba.has_word(word):
            return str(rjieba.tag(word, False)[-1][1])
        # Guessing a tag is slow, so it is done only for what may be a name.
        may_be_name = 1 < len(word) < 4 and word[0] in self.lexicon.surnames
        return "nr" if may_be_name and rjieba.tag(word)[0][1].startswith("nr") else "x"

    def _read_word(self, word: str) -> Sequence[Entry]:
        tag = self._tag(word)
        if len(word) == 1:
            return [self._read_character(word, 0, tag)]
        if entry := self._read_listed(word, tag):
            return [entry]
        characters = list(map(self.lexicon.character, word))
        readings = [each for each in characters if isinstance(each, str)]
        if len(readings) == len(word) and self._rules.keys().isdisjoint(word):
            return [Entry(word, len(word), (Choice("-".join(readings)),), tag=tag, origin="characters")]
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
            first = end - 1 if tag == "nr" and len(word) < 4 else max(end - _LONGEST_PART, 0)
            listed = (self._read_listed(word[start:end], tag) for start in range(first, end - 1))
            parts.append(next(filter(None, listed), None) or self._read_character(word, end - 1, tag))
            end -= parts[-1].size
        return parts[::-1]

    def _read_listed(self, word: str, tag: str) -> Entry | None:
        variants = self.lexicon.variants(word)
        if len(variants) == 1 and variants[0].support:
            variants += self._alternatives(word, variants[0].reading)
        if not variants:
            return None
        rules = [*self._rules.get(word, ()), *self._counting_rules(word, variants[0].reading)]
        if len(variants) == 1 and not rules:
            return Entry(word, len(word), (Choice(variants[0].reading),), tag=tag)
        return self._with_variants(word, tag, variants, rules)

    def _counting_rules(self, word: str, reading: str) -> list[Rule]:
        """A listed word may also be a numeral and a classifier, if what is counted follows: 五行, but 五行字."""
        if not _COUNTED.fullmatch(word):
            return []
        numeral = reading.rpartition("-")[0]
        return [
            replace(rule, word=word, reading=f"{numeral}-{rule.reading}", before=ANYTHING)
            for rule in self._rules.get(word[-1], ())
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
        differing = [
            (at, self.lexicon.character(word[at])) for at, each in enumerate(columns) if len(set(each)) > 1
        ]
        polyphones = [(at, each) for at, each in differing if isinstance(each, Polyphone)]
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
        """A character with all its readings, likeliest first."""
        known = self.lexicon.character(character)
        if isinstance(known, Polyphone):
            pairs = zip(known.readings, known.priors[bound], strict=True)
            choices = sorted(
                (Choice(reading, prior=prior) for reading, prior in pairs), key=lambda each: -each.prior
            )
        else:
            choices = [Choice(known)] if known else []
        if not choices and character not in self._rules:
            return Entry(character, 1, kind=TOKEN_KIND_SKIPPED)
        return Entry(
            character + BOUND * bound, 1, tuple(choices), tag=tag, origin="characters" if bound else "lexicon"
        )

    def _read_character(self, word: str, offset: int, tag: str) -> Entry:
        character = word[offset]
        entry, rules = self._single(character, len(word) > 1, tag), self._rules.get(character, ())
        known = self.lexicon.character(character)
        if not rules and not isinstance(known, Polyphone):
            return entry
        doubt = Doubt(
            entry.word,
            1,
            entry.choices,
            tag=tag,
            origin=entry.origin,
            text=character,
            whole=word,
            offset=offset,
            rules=rules,
        )
        if isinstance(known, Polyphone):
            doubt.polyphones, usual = [(0, known)], entry.choices[0]
            other_as_surname = known.surname >= 0 and known.readings[known.surname] != usual.reading
            if usual.prior >= SETTLED and not (other_as_surname and offset == 0):
                doubt.rivals = self._rivals(character, usual.reading)
                doubt.settled = Entry(entry.word, 1, (usual,), tag=tag, origin="prior")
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
