"""Labelled cases from aligned pairs: the entries that the segmenter gives, and the choice that the translator made."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from siann.languages.nan.words import RECORDS
from siann.languages.segmentation import segment_text
from siann.lattice.entry import BLANK_LINE, BOUND, LINE_END, Entry
from siann.lattice.rows import word_id
from siann.snapshots.snapshot import Snapshot
from siann.storage.dictionary import PackedDictionary
from siann.training.nan.aligner import Aligner, Keys, Pair
from siann.training.nan.corpus import to_pair
from siann.training.nan.sources import ARCHAIC, Row, Source
from siann.training.nan.translation import keys_of
from siann.training.passages import MISSED, UNKNOWN, Passage
from siann.v1.utterance_pb2 import Options

_OPTIONS = Options(language="nan", source="mandarin")
_TIMELESS = re.compile("[我你他她]們?|[不上下要].?|.[上下]")
"""The words whose use has changed so little that an archaic source may teach it."""


def label_pair(pair: Pair, snapshot: Snapshot) -> tuple[list[Entry], list[int]]:
    """The entries of the Mandarin side, and for each the index of the right choice, `UNKNOWN` or `MISSED`."""
    offsets = [at for at, character in enumerate(pair.text) if character != " "]
    entries, edges = segment_text(pair.text.replace(" ", ""), snapshot, _OPTIONS)
    (starts, ends), translation, gold = pair.syllables_at(), pair.translation, []
    for entry, left, right in zip(entries, edges, edges[1:], strict=False):
        answer = UNKNOWN
        if len(entry.choices) > 1 and left < right:
            start, end = starts.get(offsets[left]), ends.get(offsets[right - 1] + 1)
            if start is not None and end is not None and translation.is_readable(start, end):
                readings, heard = (
                    [keys_of(choice.reading) for choice in entry.choices],
                    translation.keys[start:end],
                )
                answer = readings.index(heard) if heard in readings else MISSED
        gold.append(answer)
    return entries, gold


def label_rows(rows: Sequence[Row], snapshot: Snapshot) -> list[tuple[list[Entry], list[int]]]:
    """`label_pair` for rows that were not trained on, aligned by what the snapshot knows."""
    pairs = [to_pair(row) for row in rows]
    find = PackedDictionary(snapshot.arrays, RECORDS).get

    def known(word: str) -> list[Keys]:
        return [keys for reading, *_ in (find(word) or [])[2:] if (keys := keys_of(reading))]

    words = {word.text for pair in pairs for word in pair.words if word.text}
    characters = {each: {keys[0] for keys in known(each + BOUND)} for each in set("".join(words))}
    aligner = Aligner({word: known(word) for word in words}, characters, pairs)
    for _ in range(2):
        aligner.learn(pairs)
        for pair in pairs:
            aligner.align(pair)
    return [label_pair(pair, snapshot) for pair in pairs]


def make_passages(
    source: Source, pairs: Sequence[tuple[str, Pair]], snapshot: Snapshot, *, fold: int
) -> Iterator[Passage]:
    """`pairs` come with their documents. Text is served with and without neighbours, so it varies here."""
    entries: list[Entry] = []
    gold: list[int] = []
    typical = source.register != ARCHAIC
    for document, rows in groupby(pairs, lambda row: row[0]):
        chance = word_id(document) >> 8
        for _, pair in rows:
            own, answers = label_pair(pair, snapshot)
            if not typical:
                answers = [
                    a if _TIMELESS.fullmatch(e.word) else UNKNOWN for e, a in zip(own, answers, strict=True)
                ]
            entries += [*own, BLANK_LINE if chance % 10 < 2 else LINE_END]
            gold += [*answers, UNKNOWN]
        if len(entries) > 2000:
            yield Passage.of(
                entries, gold, fold=fold, source=source.name, weight=source.weight, typical=typical
            )
            entries, gold = [], []
    if entries:
        yield Passage.of(entries, gold, fold=fold, source=source.name, weight=source.weight, typical=typical)
