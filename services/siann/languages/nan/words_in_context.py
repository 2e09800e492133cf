"""The class of each word of a clause, where its neighbours say more than the word alone."""

from collections.abc import Sequence

from siann.languages.nan.parts_of_speech import CLASSIFIERS, SURNAMES, TIME_UNITS, part_of_tag
from siann.languages.nan.spoken_words import Word

TAKES_OBJECT = "takes-object"
"""A verb whose complement is not neutral after all, since an object follows: 去過台南, but 捌去--過."""

_QUESTION_WORDS = frozenset({("bo5",), ("be7",), ("bue7",)})
_COMPLEMENTS = frozenset({"kue3", "tioh8", "khi3", "lai5", "khi2", "tshut4", "loh8", "khui1", "si2"})
_OBJECTS = frozenset({"noun", "short-noun", "name", "place", "numeral", "classifier", "determiner", "this"})
_VERBS = frozenset({"verb", "short-verb", "opener"})
_THESE = frozenset({("tsia1", "e5"), ("hia1", "e5")})
# After 的 or a classifier these are nouns: 伊的決定, 這个改變.
_AS_NOUN = {
    ("e", "verb"): "noun",
    ("e", "short-verb"): "short-noun",
    ("e", "adjective"): "noun",
    ("classifier", "verb"): "noun",
}


def classify(words: Sequence[Word], closing: str) -> list[str]:
    """`closing` is the punctuation after the clause."""
    parts = [word.part for word in words]
    for at in range(1, len(words)):
        before, word, previous = words[at - 1], words[at], parts[at - 1]
        if before.bound and before.tag == word.tag and (word.bound or at == 1 or parts[at - 2] != "bound"):
            parts[at - 1] = "bound"
            if word.bound and word.part != "suffix":
                parts[at] = part_of_tag(word.tag)
        elif word.syllables == ("lang5",) and previous in ("preposition", "have"):
            parts[at] = "people"
        elif word.syllables == ("liau2",) and previous in _VERBS:
            parts[at] = "completive"
        elif before.syllables in _THESE and word.part in _OBJECTS:
            parts[at - 1] = "determiner"
        elif (
            at > 1
            and (parts[at - 2], previous) == ("short-verb", "link")
            and word.syllables in _QUESTION_WORDS
        ):
            parts[at - 1] = "adverb"  # 揣攏無 is one verb with its result
        elif previous in ("numeral", "determiner"):
            parts[at] = _counted(word)
        elif previous in ("e", "classifier"):
            parts[at] = _AS_NOUN.get((previous, word.part), word.part)
        elif before.links[-1] == "--":
            if before.syllables[-1] in _COMPLEMENTS and word.part in _OBJECTS and not before.written:
                parts[at - 1] = TAKES_OBJECT
        elif previous == "short-noun" and before.han in SURNAMES and word.tag.startswith("nr"):
            parts[at - 1] = "surname"
    asks = closing == "?" and len(words) > 1 and words[-1].syllables in _QUESTION_WORDS
    if asks and parts[-2] != "conjunction":
        parts[-1] = "particle"
    return parts


def _counted(word: Word) -> str:
    """The class of a word after a numeral or a determiner."""
    if len(word.syllables) == 1 and word.han != "的" and word.part != "neutral":
        if word.syllables[0] in TIME_UNITS:
            return "time"
        if word.syllables[0] in CLASSIFIERS:
            return "classifier"
    return word.part
