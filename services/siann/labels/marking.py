"""A label as words and candidates, with the right ones marked. The trainer and the learner both start here."""

from bisect import bisect_left
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from siann.errors import InputError
from siann.labels.alignment import align
from siann.labels.rules import UNSPOKEN, spoken_words
from siann.languages import reader
from siann.languages.segmentation import segment_text
from siann.languages.taught import LABEL, context_keys, find_choice, with_reading
from siann.lattice.entry import BOUND, Entry
from siann.options import settle
from siann.snapshots.snapshot import Snapshot
from siann.text.normalisation import normalise
from siann.v1.label_pb2 import Label
from siann.v1.lesson_pb2 import Case
from siann.v1.utterance_pb2 import Options


class Marked(NamedTuple):
    entries: list[Entry]
    """A reading that was missing has become its entry's last candidate."""
    gold: dict[int, int]
    """The right choice, by entry."""
    cases: list[Case]
    """In the order of `gold`, with what the segmenter needs of each."""


def mark(label: Label, snapshot: Snapshot) -> Marked:
    """`label` is tidy. Raises `InputError` if it says nothing about any word."""
    options = Options(language=label.language)
    settle(options)
    spans = [] if label.translation else [(label.start, label.end)]
    entries, edges = segment_text(label.text, snapshot, options, spans=spans)
    # A trained snapshot may hold earlier labels, which must not settle the scores of this one.
    entries = [
        replace(each, vote=None) if each.vote and each.vote.rule == LABEL else each for each in entries
    ]
    if label.translation:
        readings = align(entries, spoken_words(label))
        if not readings:
            raise InputError(
                "No word of the text could be found in the translation. Label single words instead."
            )
    else:
        index = bisect_left(edges, label.start)
        if edges[index] >= label.end:
            raise InputError(f"The offsets {label.start} to {label.end} mark only invisible characters.")
        readings = {index: "" if label.reading == UNSPOKEN else label.reading}

    language = reader(label.language)
    text = language.fold(normalise(label.text).text, options)
    starts = [0, *accumulate(entry.size for entry in entries)]
    marked = Marked(entries, {}, [])
    for index, reading in readings.items():
        entry, start, end = entries[index], starts[index], starts[index + 1]
        word, choice = text[start:end], find_choice(entry, reading)
        if label.translation and choice is not None and len(entry.choices) == 1:
            continue
        case = Case(
            word=word, reading=reading, missing=choice is None, contexts=context_keys(text, start, end)
        )
        case.scored_as, case.aligned = entry.word, bool(label.translation)
        case.han = "" if label.translation else label.han
        if choice is None:
            case.han = case.han or (word if reading else "")
            choice, entries[index] = len(entry.choices), with_reading(entry, reading, case.han)
        else:
            case.han = case.han or entry.choices[choice].han
        case.new_word = _is_new(entry, word, language.segment(word, snapshot, options))
        marked.gold[index] = choice
        marked.cases.append(case)
    return marked


def _is_new(entry: Entry, word: str, alone: list[Entry]) -> bool:
    """Whether the lexicon's reading of the word is only pieced together, both here and when it stands alone."""
    guessed = entry.origin == "characters" and not entry.word.endswith(BOUND) and len(word) > 1
    return not entry.choices or (guessed and (len(alone) > 1 or alone[0].origin == "characters"))
