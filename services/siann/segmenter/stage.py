"""Cuts each utterance, with its context, into a lattice, and stamps the snapshot version."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial

from siann.errors import InputError
from siann.languages import reader, speller
from siann.languages.segmentation import Read, Segmentation, Span, segment_text, user_entry
from siann.languages.user_lexicon import UserLexicon
from siann.lattice.entry import Choice, Entry
from siann.lattice.rows import pack
from siann.snapshots.snapshot import Snapshot
from siann.text.limits import check_request
from siann.text.markup import READING_ACTIONS, Plain, strip_markup
from siann.text.ssml import parse_ssml
from siann.v1.markup_pb2 import Directive
from siann.v1.token_pb2 import TOKEN_KIND_MARKUP, TOKEN_KIND_SPACE
from siann.v1.utterance_pb2 import Options, Utterance

_TAG = Entry("", 0, kind=TOKEN_KIND_MARKUP)
_INVISIBLE = Entry(" ", 0, kind=TOKEN_KIND_SPACE)


def run(utterances: Sequence[Utterance], snapshot: Snapshot) -> None:
    for utterance in utterances:
        check_request(utterance)
        if utterance.options.ssml:
            del utterance.directives[:]
            utterance.directives.extend(parse_ssml(utterance.text, offset=utterance.part.offset))
        for stale in ("lattice", "scores", "tokens", "degraded", "audio"):
            utterance.ClearField(stale)
        _fill_lattice(utterance, snapshot)
        spoken = [each for each in utterance.directives if each.WhichOneof("action") not in READING_ACTIONS]
        del utterance.directives[:]
        utterance.directives.extend(spoken)
        utterance.snapshot_version = snapshot.version


def _fill_lattice(utterance: Utterance, snapshot: Snapshot) -> None:
    text, part, options = utterance.text, utterance.part, utterance.options
    plain = strip_markup(text, utterance.directives, offset=part.offset)
    start = len(part.before)
    end = start + len(plain.text)

    def position(offset: int) -> int:
        return start + bisect_left(plain.offsets, offset)

    fixed: dict[Span, Read] = {}
    for directive in utterance.directives:
        if read := _fixed_reading(directive, snapshot, options):
            fixed[position(directive.start - part.offset), position(directive.end - part.offset)] = read
    entries, edges = segment_text(
        part.before + plain.text + part.after,
        snapshot,
        options,
        cuts=[start, end, *(position(tag + 1) for tag in plain.tags)],
        fixed=fixed,
        lexicon=UserLexicon(utterance.lexicon, options) if utterance.lexicon else None,
    )
    first, last = bisect_left(edges, start), bisect_left(edges, end)
    own = _restore_markup(entries[first:last], [edge - start for edge in edges[first:last]], plain)
    pack(
        utterance.lattice,
        entries[:first] + own.entries + entries[last:],
        edges=own.edges,
        before=first,
        after=len(entries) - last,
    )


def _fixed_reading(directive: Directive, snapshot: Snapshot, options: Options) -> Read | None:
    language = reader(options.language)
    if directive.HasField("say_as"):
        say_as = directive.say_as
        return lambda text: language.say_as(text, say_as.interpret_as, say_as.format)
    if directive.HasField("phoneme"):
        try:
            choice = Choice(speller(options.language).parse_reading(directive.phoneme))
        except InputError as error:
            raise InputError(f"Bad SSML: <phoneme> has a bad ph. {error}") from None
        return partial(user_entry, choice, lambda word: language.segment(word, snapshot, options))
    return None


def _restore_markup(entries: list[Entry], starts: list[int], plain: Plain) -> Segmentation:
    """Put the tags back between the entries, and count in the caller's text, all of which must be covered."""
    length = plain.offsets[-1]
    if not isinstance(plain.offsets, range):
        placed = [(plain.offsets[start], entry) for start, entry in zip(starts, entries, strict=True)]
        placed += [(tag, _TAG) for tag in plain.tags]
        placed.sort(key=lambda pair: pair[0])
        starts, entries = [start for start, _ in placed], [entry for _, entry in placed]
    if length and (not starts or starts[0]):
        starts, entries = [0, *starts], [_INVISIBLE, *entries]
    return Segmentation(entries, [*starts, length])
