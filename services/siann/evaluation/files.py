"""Parallel tables, label files and Mandarin's marked sentences as texts with targets."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from siann.errors import InputError
from siann.evaluation.serving import Target, Text
from siann.labels.alignment import align
from siann.labels.files import read_numbered_labels
from siann.labels.rules import ALIASES, FIELDS, UNSPOKEN, check_label, spoken_words, standing
from siann.languages.segmentation import segment_text
from siann.languages.taught import find_choice, syllables_of
from siann.lattice.entry import BOUND, LINE_END, Entry
from siann.options import settle
from siann.snapshots.snapshot import Snapshot
from siann.text.tables import read_table
from siann.training.passages import MISSED
from siann.v1.label_pb2 import Label
from siann.v1.token_pb2 import TOKEN_KIND_NUMBER
from siann.v1.utterance_pb2 import Options

MARK = "▁"
NOT_SPOKEN = "(unspoken)"


class Material(NamedTuple):
    texts: list[Text]
    unmatched: int = 0
    """Ambiguous words of a parallel table whose translation is none of their candidates."""


def read_material(path: Path, snapshot: Snapshot) -> Material:
    """The kind of file is told by its columns."""
    first = next(read_table(path, (), ("sentence", "pinyin", "word", *ALIASES, *FIELDS)), None)
    filled = {column for column, cell in first.cells.items() if cell} if first else set()
    language = "nan" if filled >= {"mandarin", "tailo"} else "cmn" if "sentence" in filled else None
    if language not in (None, snapshot.language):
        raise InputError(f"{path} is a file for {language}, not {snapshot.language}. Add --lang {language}.")
    if language == "nan":
        material = _parallel(path, snapshot)
    else:
        labels = list(marked_sentences(path)) if language else _standing_labels(path, snapshot.language)
        material = Material([_labelled(label, f"{path.name}:{line}", snapshot) for line, label in labels])
    if not (texts := [text for text in material.texts if text.targets]):
        raise InputError(f"{path} gives no reading of an ambiguous word, so there is nothing to evaluate.")
    return material._replace(texts=texts)


def marked_sentences(path: Path) -> Iterator[tuple[int, Label]]:
    for line, cells in read_table(path, ("sentence", "pinyin")):
        try:
            if len(parts := cells["sentence"].split(MARK)) != 3:
                raise InputError(f"Mark one word of the sentence by putting it between two {MARK}.")
            label = Label(text="".join(parts), start=len(parts[0]), reading=cells["pinyin"], language="cmn")
            label.end = label.start + len(parts[1])
            yield line, check_label(label)
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None


def _standing_labels(path: Path, language: str) -> list[tuple[int, Label]]:
    numbered = read_numbered_labels(path, language=language)
    lines = {label.id: line for line, label in numbered}
    labels = standing(label for _, label in numbered)
    if labels and all(label.language != language for label in labels):
        raise InputError(f"{path} has no label for {language}. Add --lang {labels[0].language}.")
    return [(lines[label.id], label) for label in labels if label.language == language]


def _name(reading: str) -> str:
    return "-".join(syllables_of(reading)) or NOT_SPOKEN


def _target(entries: list[Entry], index: int, answer: int | str, place: str) -> Target:
    """`answer` is a choice of the entry, or a reading that is none of them."""
    entry = entries[index]
    by_sense = entry.kind == TOKEN_KIND_NUMBER
    names = [(by_sense and choice.sense) or _name(choice.reading) for choice in entry.choices]
    return Target(
        index, entry.word, names, names[answer] if isinstance(answer, int) else _name(answer), place
    )


def _parallel(path: Path, snapshot: Snapshot) -> Material:
    from siann.training.nan.cases import label_rows
    from siann.training.nan.sources import read_rows

    rows, lines = read_rows(path), [line for line, _ in read_table(path, ("mandarin", "tailo"))]
    texts, unmatched = [], 0
    aligned = zip(rows, lines, label_rows(rows, snapshot), strict=True)
    for document, group in groupby(aligned, lambda each: each[0].document):
        entries: list[Entry] = []
        targets = []
        for _, line, (own, gold) in group:
            start = len(entries)
            entries += [*own, LINE_END]
            place = f"{path.name}:{line}"
            targets += [
                _target(entries, at, choice, place) for at, choice in enumerate(gold, start) if choice >= 0
            ]
            unmatched += gold.count(MISSED)
        texts.append(Text(entries, targets, f"{path.name}:{document}"))
    return Material(texts, unmatched)


def _labelled(label: Label, place: str, snapshot: Snapshot) -> Text:
    options = Options(language=label.language)
    settle(options)
    entries, edges = segment_text(label.text, snapshot, options)
    if label.translation:
        readings = {
            at: r for at, r in align(entries, spoken_words(label)).items() if len(entries[at].choices) > 1
        }
    else:
        index = bisect_right(edges, label.start) - 1
        if edges[index : index + 2] != [label.start, label.end]:
            if part := _part(entries[index], index, edges[index], label, place):
                return Text(entries, [part], label.text)
            entries, edges = segment_text(label.text, snapshot, options, spans=[(label.start, label.end)])
            index = bisect_left(edges, label.start)
        if index == len(entries) or not entries[index].choices:
            raise InputError(
                f"{place}: {label.text[label.start : label.end]!r} is not a word that is spoken."
            )
        readings = {index: "" if label.reading == UNSPOKEN else label.reading}
    targets = []
    for index, reading in readings.items():
        choice = find_choice(entries[index], reading)
        targets.append(_target(entries, index, reading if choice is None else choice, place))
    return Text(entries, targets, label.text)


def _part(entry: Entry, index: int, offset: int, label: Label, place: str) -> Target | None:
    """A label inside a longer word with a syllable for each character is judged by how that word is read."""
    start, end = label.start - offset, label.end - offset
    syllables = [syllables_of(choice.reading) for choice in entry.choices]
    if end > entry.size or {len(entry.word.removesuffix(BOUND)), *map(len, syllables)} != {entry.size}:
        return None
    names, rest = ["-".join(each[start:end]) for each in syllables], (entry.word[:start], entry.word[end:])
    return Target(index, entry.word[start:end], names, _name(label.reading), place, rest) if names else None
