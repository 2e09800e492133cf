"""Turns the evidence into the lexicon's records: each word's candidates, ranked, with their priors and traits."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from siann.languages.nan.atoms import FUNCTION_WORD, NUMERAL, cut_atoms
from siann.languages.nan.lexicon import Record, split_word
from siann.lattice.entry import BOUND
from siann.training.nan.aligner import Keys
from siann.training.nan.characters import Characters, simplified_forms
from siann.training.nan.evidence import OPTIONAL, Evidence, Sightings
from siann.training.nan.translation import SYLLABLE, keys_of

_MOST_CANDIDATES = 10
_LEAST_SHARE = 0.015
_UNSEEN = 0.2
"""The chance that a word which no corpus has is read in none of the ways that we can think of."""
_RARE = 6
"""Below this count, dictionaries and the word's own characters propose candidates too."""
_PRONOUN = re.compile("[我你妳您他她它咱]")
_NEGATED_MODAL = re.compile("不(?:可以|可|能夠?|會|想|必|用|應該)")
"""不可以 is m̄-thang or bē-sái: chosen one by one, the halves would not match."""


@dataclass(slots=True)
class Candidate:
    keys: Keys
    sightings: Sightings
    formal: float = 0
    everyday: float = 0
    archaic: float = 0
    proposal: float = 0
    """Its support from outside the corpora."""
    composed: bool = False
    prior: float = 0
    form: tuple[str, str] | None = None

    @property
    def count(self) -> float:
        return self.formal + self.everyday + self.archaic


@cache
def _atoms(word: str) -> list[tuple[str, str]]:
    return cut_atoms(word, simplified_forms())


class Records:
    """The lexicon that the evidence gives without one fold, or with all."""

    def __init__(self, evidence: Evidence, characters: Characters, *, without: int | None = None) -> None:
        self._words, self._characters, self._without = evidence.words, characters, without
        self._ranked: dict[str, list[Candidate]] = {}
        self._spoken: dict[Keys, float] = defaultdict(float)
        """How much each reading is used for any word."""
        totals = [1.0, 1.0]
        for word, readings in self._words.items():
            if BOUND not in word:
                for keys, sightings in readings.items():
                    formal, everyday, archaic = sightings.by_register(without)
                    totals = [totals[0] + formal, totals[1] + everyday]
                    self._spoken[keys] += (
                        0.2 * formal + everyday + archaic + 0.5 * sum(sightings.listed.values())
                    )
        self._formal_odds = totals[0] / totals[1]

    def build(self, words: Iterable[str]) -> dict[str, Record]:
        return {word: record for word in words if (record := self._record(word))}

    def _record(self, word: str) -> Record | None:
        if not (candidates := self._rank(word)):
            return None
        joins = BOUND not in word and len(_atoms(word)) > 1 and self._is_phrase(word, candidates)
        if (
            BOUND not in word
            and not joins
            and len(_atoms(word)) > 1
            and not any(each.count for each in candidates)
        ):
            return None
        formal, everyday = sum(each.formal for each in candidates), sum(each.everyday for each in candidates)
        style = math.log((formal + self._formal_odds * 1.5) / (self._formal_odds * (everyday + 1.5)))
        rows = [
            [*self._form(word, each), max(round(1000 * each.prior), 1), *self._traits(word, each, candidates)]
            for each in candidates
        ]
        return [int(joins), round(10 * max(min(style, 2), -2)), *rows]

    def _is_phrase(self, word: str, candidates: list[Candidate]) -> bool:
        top = max(candidates, key=lambda each: each.count)
        whole = sum(top.sightings.whole) - (
            0 if self._without is None else top.sightings.whole[self._without]
        )
        if _PRONOUN.search(word[0] + word[-1]) or NUMERAL in dict(_atoms(word)).values():
            return False
        if whole >= 2 and top.prior >= 0.35:
            return True
        if _NEGATED_MODAL.fullmatch(word) and sum(each.count for each in candidates) >= _RARE:
            return True
        listed = any(each.sightings.listed for each in candidates)
        return listed and not FUNCTION_WORD.search(word.translate(simplified_forms()))

    def _rank(self, word: str) -> list[Candidate]:
        if word not in self._ranked:
            candidates = self._gather(word)
            total, proposed = (
                sum(each.count for each in candidates),
                sum(each.proposal for each in candidates),
            )
            for each in candidates:
                each.proposal = (1 - _UNSEEN) * each.proposal / (proposed or 1)
                each.prior = (each.count + each.proposal) / (total + 1)
            candidates.sort(key=lambda each: (-each.prior, each.keys))
            if total >= _RARE:
                formal, everyday = (
                    sum(getattr(c, name) for c in candidates) for name in ("formal", "everyday")
                )
                candidates[1:] = [
                    each
                    for each in candidates[1:]
                    if max((each.formal - 1) / (formal + 1), (each.everyday - 1) / (everyday + 3))
                    >= _LEAST_SHARE
                    or each.prior >= 0.1
                    or (everyday < 3 and each.proposal >= 0.15)
                ]
            self._ranked[word] = candidates[:_MOST_CANDIDATES]
        return self._ranked[word]

    def _gather(self, word: str) -> list[Candidate]:
        found: dict[Keys, Candidate] = {}
        for keys, sightings in self._words.get(word, {}).items():
            formal, everyday, archaic = sightings.by_register(self._without)
            candidate = Candidate(keys, sightings, formal, everyday, archaic, sum(sightings.listed.values()))
            if (candidate.count > 1e-6 or candidate.proposal) and (keys or word in OPTIONAL):
                found[keys] = candidate
        character, bound, use = word.partition(BOUND)
        is_rare = sum(each.count for each in found.values()) < _RARE
        if found and use:
            for each in self._rank(character + BOUND):
                found.setdefault(each.keys, Candidate(each.keys, each.sightings)).proposal = each.prior
                found[each.keys].form = self._form(character + BOUND, each)
        elif bound and not use:
            for each in self._rank(character)[:2]:
                if each.keys and each.count and each.prior > 0.25:
                    found.setdefault(each.keys, Candidate(each.keys, each.sightings)).proposal += each.prior
        elif found and len(word) > 1 and is_rare and (composed := self._compose(word)):
            keys = keys_of(composed[0])
            candidate = found.setdefault(keys, Candidate(keys, Sightings(), form=composed))
            candidate.proposal, candidate.composed = candidate.proposal + 0.7, True
        return [each for each in found.values() if each.form or each.sightings.forms]

    def _compose(self, word: str) -> tuple[str, str] | None:
        """The word as it would be read if the lexicon lacked it."""
        parts = split_word(word, _atoms(word)[0][1], lambda part: bool(self._rank(part)))
        names = [part if len(part) > 1 else part + BOUND + use for part, use in parts]
        names = [name if self._rank(name) else name[0] + BOUND for name in names]
        if not all(map(self._rank, names)):
            return None
        forms = [self._form(name, self._rank(name)[0]) for name in names]
        return "-".join(reading.lstrip("-") for reading, _ in forms), "".join(han for _, han in forms)

    def _form(self, word: str, candidate: Candidate) -> tuple[str, str]:
        """The best attested spelling, in the standard accent."""
        if candidate.form is None:
            readings: dict[str, float] = defaultdict(float)
            hans: dict[str, float] = defaultdict(float)
            for (reading, han), vote in candidate.sightings.forms.items():
                readings[reading] += vote
                hans[han] += vote * bool(han)
            reading, text = max(readings, key=readings.__getitem__), word.partition(BOUND)[0]
            han = max(hans, key=hans.__getitem__)
            if len(text) != len(candidate.keys):
                text = han
            elif not han or self._likeness(text, candidate.keys) == 1 > self._likeness(han, candidate.keys):
                han = text
            written = iter(zip(han, text, strict=False))
            reading = SYLLABLE.sub(
                lambda found: self._characters.standardise(found[0], *next(written, ())), reading
            )
            candidate.form = reading, han or (word.partition(BOUND)[0] if reading else "")
        return candidate.form

    def _likeness(self, text: str, keys: Keys) -> float:
        """The share of the characters that are read with a syllable of their own."""
        syllables = self._characters.syllables
        pairs = zip(text, keys, strict=False) if len(text) == len(keys) else ()
        return sum(key in syllables.get(character, ()) for character, key in pairs) / len(text)

    def _fit(self, text: str, keys: Keys) -> float:
        """The mean log chance of each syllable inside a word, given its character."""
        if len(text) != len(keys):
            return -4
        chances = (
            next((each.prior for each in self._rank(character + BOUND) if each.keys == (key,)), 0)
            for character, key in zip(text, keys, strict=True)
        )
        return sum(math.log(chance + math.exp(-4)) for chance in chances) / len(text)

    def _traits(self, word: str, candidate: Candidate, rivals: list[Candidate]) -> list[int]:
        if len(rivals) == 1:
            return []
        text, listed = word.partition(BOUND)[0], candidate.sightings.listed
        expected = (candidate.prior + candidate.proposal) / 2 + 0.002

        def in_register(name: str) -> float:
            share = (getattr(candidate, name) + expected) / (sum(getattr(each, name) for each in rivals) + 1)
            return math.log(share / (candidate.prior + 0.001))

        alone = next((each.prior for each in self._rank(text) if each.keys == candidate.keys), 0)
        traits = (
            in_register("formal"),
            in_register("everyday"),
            candidate.formal > 0,
            candidate.everyday > 0,
            "moe-shared" in listed or "taibun" in listed,
            "taihoa" in listed,
            math.log(alone + 0.02) / 2
            if text != word
            else "itaigi" in listed or "phrasebook-words" in listed,
            candidate.composed,
            self._likeness(text, candidate.keys),
            self._fit(text, candidate.keys) / 2,
            math.log1p(self._spoken.get(candidate.keys, 0)) / 3,
            max(min(len(candidate.keys) - len(text), 2), -2) / 2,
        )
        return [round(10 * trait) for trait in traits]
