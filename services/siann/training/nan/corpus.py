"""From the rows of the sources to aligned pairs and the evidence for the lexicon."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from siann.text.normalisation import normalise
from siann.text.scripts import unify_variants
from siann.training.model import Progress
from siann.training.nan.aligner import Aligner, Keys, Pair, cut_words
from siann.training.nan.characters import Characters, is_han, simplified_forms, taibun_rows
from siann.training.nan.evidence import Evidence
from siann.training.nan.sources import DICTIONARY, FORMAL, TAIBUN, Row, Source
from siann.training.nan.translation import Translation
from siann.training.passages import fold_of

_ROUNDS = 3
_LONGEST_HEADWORD = 8
_LONGEST_TRANSLATION = 1.5
"""Characters for each syllable."""


@dataclass(frozen=True)
class Corpus:
    pairs: Mapping[Source, Sequence[tuple[int, Pair]]]
    """In the order of the rows, each with its fold."""
    documents: Mapping[Source, Sequence[str]]
    characters: Characters
    evidence: Evidence


def to_pair(row: Row, *, literal: bool = False) -> Pair:
    text = unify_variants(normalise(row.mandarin).text)
    return Pair(text, cut_words(text, simplified_forms()), Translation.parse(row.tailo, row.han), literal)


def _is_explanation(pair: Pair) -> bool:
    """The ministry's dictionary often explains a saying at length in place of translating it."""
    return sum(len(word.text) for word in pair.words) > _LONGEST_TRANSLATION * len(pair.translation.keys) + 1


def prepare(sources: Mapping[Source, Sequence[Row]], progress: Progress) -> Corpus:
    progress("cutting")
    running = {source: rows for source, rows in sources.items() if source.register != DICTIONARY}
    pairs = {
        source: [to_pair(row, literal=source.register == FORMAL) for row in rows]
        for source, rows in running.items()
    }
    progress("dictionaries")
    evidence = Evidence()
    translations = {source: [pair.translation for pair in each] for source, each in pairs.items()}
    listed: dict[str, set[Keys]] = defaultdict(set)
    for source, rows in {**sources, TAIBUN: list(taibun_rows())}.items():
        if source.register == DICTIONARY:
            translations[source] = [Translation.parse(row.tailo, row.han) for row in rows]
            for row, translation in zip(rows, translations[source], strict=True):
                word, size = unify_variants(row.mandarin), len(translation.keys)
                if (
                    size
                    and is_han(word)
                    and len(word) <= _LONGEST_HEADWORD
                    and translation.is_readable(0, size)
                ):
                    evidence.add_listing(source, word, translation)
                    listed[word].add(translation.keys)
    characters = Characters(translations)
    everything = [pair for each in pairs.values() for pair in each]
    for pair in everything:
        characters.mend_tones(pair.translation)
    aligner = Aligner({word: sorted(keys) for word, keys in listed.items()}, characters.syllables, everything)
    translated = [pair for pair in everything if not _is_explanation(pair)]
    for number in range(_ROUNDS):
        progress(f"aligning: round {number + 1} of {_ROUNDS}")
        aligner.learn(everything)
        for pair in translated:
            aligner.align(pair)
    progress("counting")
    folded = {
        source: [(fold_of(row.document), pair) for row, pair in zip(rows, pairs[source], strict=True)]
        for source, rows in running.items()
    }
    evidence.count(folded)
    evidence.count_characters(characters)
    documents = {source: [row.document for row in rows] for source, rows in running.items()}
    return Corpus(folded, documents, characters, evidence)
