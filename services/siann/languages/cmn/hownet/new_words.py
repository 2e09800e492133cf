"""The three steps that read a polyphone in a word that the dictionary lacks."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from siann.languages.cmn.hownet.folder import HowNet, Record, read_hownet
from siann.languages.cmn.hownet.similarity import Definition, parse_definition
from siann.languages.cmn.lexicon import Lexicon
from siann.languages.cmn.pinyin import syllables_of

THRESHOLD = 60.0
"""The third step abstains below this similarity. Each relation that two definitions share gives up to 100."""
_SOFTNESS = 16.0
"""A sense that is this much less similar has 1/e of the say."""
_OTHER_PART_OF_SPEECH = 30.0
_PARTS_OF_SPEECH = {"n": "N", "v": "V", "a": "ADJ", "d": "ADV"}
"""HowNet's, by the first letter of jieba's."""

Known = Callable[[str], Sequence[str]]
"""The syllables of a word, or none if its reading is not known."""


class Sense(NamedTuple):
    """A meaning that a character has, alone or in a known word, with its reading there."""

    record: Record
    reading: str


class Finding(NamedTuple):
    reading: str
    step: str
    """"example", "word" or "rest"."""
    similarity: float


class NewWords:
    def __init__(self, hownet: HowNet, known: Known) -> None:
        self._taxonomy, self._records, self._known = hownet.taxonomy, hownet.records, known
        self._words_with: dict[str, list[str]] = {}
        for word in hownet.records:
            for character in set(word) if len(word) > 1 else ():
                self._words_with.setdefault(character, []).append(word)
        self._definition: Callable[[str], Definition] = lru_cache(maxsize=None)(parse_definition)
        self.senses = lru_cache(maxsize=None)(self._senses)
        self.read = lru_cache(maxsize=20_000)(self._read)

    def _senses(self, character: str) -> list[Sense]:
        """Its senses in known words, and its own, each read as Y_C says or as in the words most like it."""
        in_words = [
            Sense(record, syllables[word.index(character)])
            for word in self._words_with.get(character, ())
            if len(syllables := self._known(word)) == len(word)
            for record in self._records[word]
        ]
        own = []
        for record in self._records.get(character, ()):
            shown = (
                self._known(each)[each.index(character) :][:1]
                for each in record.examples
                if character in each
            )
            by_examples = Counter(syllable for syllables in shown for syllable in syllables).most_common(1)
            reading = record.reading or (
                by_examples[0][0] if by_examples else self._nearest([record], in_words)[0]
            )
            own += [Sense(record, reading)] if reading else []
        return own + in_words

    def _nearest(self, records: Iterable[Record], senses: Sequence[Sense]) -> tuple[str, float]:
        """The reading of the senses most like the records, and its highest similarity. Near ties share the say."""
        say: dict[str, float] = defaultdict(float)
        highest: dict[str, float] = defaultdict(float)
        for record in records:
            definition = self._definition(record.definition)
            for sense, reading in senses:
                similarity = self._taxonomy.similarity(definition, self._definition(sense.definition))
                if similarity:
                    penalty = _OTHER_PART_OF_SPEECH * (sense.part_of_speech != record.part_of_speech)
                    say[reading] += math.exp(min((similarity - penalty) / _SOFTNESS, 500))
                    highest[reading] = max(highest[reading], similarity)
        reading = max(say, key=say.__getitem__, default="")
        return reading, highest[reading]

    def _read(self, word: str, index: int, tag: str = "") -> Finding | None:
        """The reading of `word[index]`, or None to abstain. `tag` is the word's part of speech in jieba's set."""
        senses, part_of_speech = self.senses(word[index]), _PARTS_OF_SPEECH.get(tag[:1])

        def alike(records: Sequence[Record]) -> Sequence[Record]:
            return [each for each in records if each.part_of_speech == part_of_speech] or records

        quoted = {record: reading for record, reading in senses if word in record.examples}
        if quoted:
            return Finding(quoted[alike(list(quoted))[0]], "example", math.inf)
        reading, similarity = self._nearest(alike(self._records.get(word, ())), senses)
        if reading:
            return Finding(reading, "word", similarity)
        rest = [record for part in self._parts(word, index) for record in alike(self._records[part])]
        reading, similarity = self._nearest(rest, senses)
        return Finding(reading, "rest", similarity) if similarity >= THRESHOLD else None

    def _parts(self, word: str, index: int) -> list[str]:
        """The longest words of HowNet that touch the polyphone, on either side."""
        before = (word[start:index] for start in range(index))
        after = (word[index + 1 : end] for end in range(len(word), index + 1, -1))
        return [
            part for side in (before, after) if (part := next(filter(self._records.__contains__, side), ""))
        ]


def known_syllables(lexicon: Lexicon, word: str) -> Sequence[str]:
    variants = lexicon.variants(word) if len(word) > 1 else ()
    return syllables_of(variants[0].reading) if variants else ()


def load_new_words(folder: Path, lexicon: Lexicon) -> NewWords:
    return NewWords(read_hownet(folder), partial(known_syllables, lexicon))
