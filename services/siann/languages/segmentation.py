"""From plain text to entries, in any language. The segmenter, the trainer and the learner all come this way."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from siann.languages import reader
from siann.languages.taught import load_taught
from siann.languages.user_lexicon import UserLexicon
from siann.lattice.entry import Choice, Entry
from siann.snapshots.snapshot import Snapshot
from siann.text.normalisation import normalise
from siann.v1.utterance_pb2 import Options

Span = tuple[int, int]
Read = Callable[[str], Entry]
"""Gives the one entry for a stretch of normalised, folded text."""


class Segmentation(NamedTuple):
    entries: list[Entry]
    edges: list[int]
    """Where each entry starts in the caller's text, then the length of that text."""


def segment_text(
    text: str,
    snapshot: Snapshot,
    options: Options,
    *,
    spans: Iterable[Span] = (),
    cuts: Iterable[int] = (),
    fixed: Mapping[Span, Read] | None = None,
    lexicon: UserLexicon | None = None,
) -> Segmentation:
    """Normalise, fold and cut `text`. All offsets are in `text`.

    Each of `spans` becomes exactly one entry, and so does each key of `fixed`, read by its value. Of two that
    overlap the earlier wins. No entry reaches across one of `cuts`. `lexicon` applies to the rest.
    """
    language = reader(options.language or snapshot.language)
    normal = normalise(text)
    folded = language.fold(normal.text, options)

    def segment(stretch: str) -> list[Entry]:
        return language.segment(stretch, snapshot, options)

    wanted: dict[Span, Read | None] = {**dict.fromkeys(spans), **(fixed or {})}
    wholes = _apart({(normal.position(a), normal.position(b)): read for (a, b), read in wanted.items()})
    bounds = {0, len(folded), *map(normal.position, cuts), *(edge for span in wholes for edge in span)}
    if lexicon:
        for start, end in pairwise(sorted(bounds)):
            if (start, end) not in wholes:
                for span, choice in lexicon.find(normal.text, folded, start, end):
                    wholes[span] = partial(user_entry, choice, segment)
                    bounds.update(span)
    # The whole text is cut first, so that words and numbers are read with their context across every bound.
    entries = segment(folded)
    if wholes or len(bounds) > 2:
        entries = _recut(folded, entries, sorted(bounds), wholes, segment)
    if (taught := snapshot.own_view(load_taught)) and options.source != "taiwanese":
        settled = [span for span, read in wholes.items() if read]
        recut = partial(_cut_out, folded, segment)
        entries = taught.apply(folded, entries, bounds=bounds, settled=settled, recut=recut)
    edges = _edges(entries)
    if not isinstance(normal.offsets, range):
        edges = [normal.offsets[edge] for edge in edges]
    return Segmentation(entries, edges)


def user_entry(choice: Choice, segment: Callable[[str], list[Entry]], word: str) -> Entry:
    """`word` with the caller's own reading. It keeps the part of speech that tone groups depend on."""
    own = segment(word)
    tag = own[0].tag if len(own) == 1 and own[0].tag != "x" else "n"
    return Entry(word, len(word), (choice._replace(han=choice.han or word),), tag=tag, origin="user")


def _edges(entries: Sequence[Entry]) -> list[int]:
    return [0, *accumulate([entry.size for entry in entries])]


def _apart(spans: Mapping[Span, Read | None]) -> dict[Span, Read | None]:
    kept, done = {}, 0
    for start, end in sorted(spans):
        if done <= start < end:
            kept[start, end], done = spans[start, end], end
    return kept


def _cut_out(
    text: str, segment: Callable[[str], list[Entry]], entries: list[Entry], spans: Sequence[Span]
) -> list[Entry]:
    bounds = sorted({0, len(text), *(edge for span in spans for edge in span)})
    return _recut(text, entries, bounds, dict.fromkeys(spans), segment)


def _recut(
    text: str,
    entries: list[Entry],
    bounds: Sequence[int],
    wholes: Mapping[Span, Read | None],
    segment: Callable[[str], list[Entry]],
) -> list[Entry]:
    """Keep each entry that lies between two bounds, and cut again what is left of the others."""
    edges = _edges(entries)
    result: list[Entry] = []
    for start, end in pairwise(bounds):
        if read := wholes.get((start, end)):
            result.append(replace(read(text[start:end]), size=end - start))
            continue
        first, last = bisect_left(edges, start), bisect_right(edges, end) - 1
        whole = (start, end) in wholes
        if first >= last or (whole and (last - first, edges[first], edges[last]) != (1, start, end)):
            inside = segment(text[start:end])
        else:
            inside = entries[first:last]
            if start < edges[first]:
                inside = segment(text[start : edges[first]]) + inside
            if edges[last] < end:
                inside += segment(text[edges[last] : end])
        result += [_merge(text[start:end], inside)] if whole and len(inside) > 1 else inside
    return result


def _merge(word: str, entries: Sequence[Entry]) -> Entry:
    spoken = [entry for entry in entries if entry.choices]
    if not spoken:
        return replace(entries[0], size=len(word))
    choices = [entry.choices[entry.vote.choice if entry.vote else 0] for entry in spoken]
    reading = " ".join(choice.reading for choice in choices if choice.reading).replace(" --", "--")
    choice = Choice(reading, "".join(choice.han for choice in choices))
    return Entry(word, len(word), (choice,), spoken[-1].kind, spoken[-1].tag, origin="characters")
