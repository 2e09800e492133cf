"""The caller's own pronunciations, ready to be found in a text."""

from collections.abc import Iterable, Iterator

from siann.errors import InputError
from siann.languages import reader, speller
from siann.lattice.entry import Choice
from siann.text import limits
from siann.text.normalisation import normalise
from siann.v1.markup_pb2 import LexiconEntry
from siann.v1.utterance_pb2 import Options


def check_entry(entry: LexiconEntry, language: str) -> Choice:
    """The entry's reading in the pipeline's spelling. Raises `InputError` naming the word."""
    word = entry.word.strip()
    if not normalise(word).text.strip():
        raise InputError(f"The lexicon entry with the reading {entry.reading[:40]!r} has no word.")
    if len(word) > limits.LEXICON_WORD_LENGTH or "\n" in word or "\r" in word:
        raise InputError(
            f"The lexicon word {word[:20]!r} must be one line of at most {limits.LEXICON_WORD_LENGTH} characters."
        )
    if not entry.reading.strip() or max(len(entry.reading), len(entry.han)) > limits.READING_LENGTH:
        raise InputError(
            f"The lexicon word {word!r} needs a reading of 1 to {limits.READING_LENGTH:,} characters."
        )
    try:
        return Choice(speller(language).parse_reading(entry.reading.strip()), entry.han.strip())
    except InputError as error:
        raise InputError(f"The lexicon word {word!r} has a bad reading. {error}") from None


class UserLexicon:
    """Matches leftmost and then longest, in either script, but never inside a Latin word or a number."""

    def __init__(self, entries: Iterable[LexiconEntry], options: Options) -> None:
        fold = reader(options.language).fold
        self._choices: dict[str, Choice] = {}
        for entry in entries:
            word = normalise(entry.word.strip()).text.strip()
            self._choices[fold(word, options)] = self._choices[word] = check_entry(entry, options.language)
        lengths: dict[str, set[int]] = {}
        for word in self._choices:
            lengths.setdefault(word[0], set()).add(len(word))
        self._lengths = {first: sorted(sizes, reverse=True) for first, sizes in lengths.items()}

    def find(
        self, written: str, folded: str, start: int, end: int
    ) -> Iterator[tuple[tuple[int, int], Choice]]:
        """The matches between two positions of a normalised text, which is given before and after folding."""
        while start < end:
            size, choice = max(
                self._longest(written, start, end), self._longest(folded, start, end), key=_size
            )
            if choice:
                yield (start, start + size), choice
            start += size or 1

    def _longest(self, text: str, start: int, end: int) -> tuple[int, Choice | None]:
        for size in self._lengths.get(text[start], ()):
            choice = self._choices.get(text[start : start + size]) if start + size <= end else None
            if choice and not _inside_word(text, start) and not _inside_word(text, start + size):
                return size, choice
        return 0, None


def _size(match: tuple[int, Choice | None]) -> int:
    return match[0]


def _inside_word(text: str, position: int) -> bool:
    pair = text[max(position - 1, 0) : position + 1]
    return len(pair) == 2 and max(pair) < "\u0250" and (pair.isdigit() or pair.isalpha())
