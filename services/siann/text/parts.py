"""A request of any length as parts that can be processed apart, and their results as one again.

Every host splits with this module, so all give the same readings. Each part carries the plain text on either
side of it, which informs its readings. A request for speech gets short parts, and the first is one clause.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence

from siann.audio.timeline import join as join_audio
from siann.errors import InputError
from siann.text import cuts, limits
from siann.text.lexicon_index import LexiconIndex
from siann.text.markup import Plain, strip_markup
from siann.text.ssml import parse_ssml
from siann.v1.markup_pb2 import Directive
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED
from siann.v1.utterance_pb2 import Utterance

CONTEXT = 120
"""Characters on each side: more than the 20 words that any scorer looks at."""

_UNBROKEN = ("alias", "phoneme", "say_as")


def split(request: Utterance) -> list[Utterance]:
    """The parts of a whole request: at least one. Raises `InputError` if it is empty, malformed or too long."""
    limits.check_request(request)
    if not request.HasField("part"):
        check_not_empty(request.text)
    splitter = Splitter(request)
    return splitter.feed(request.text) + splitter.finish()


def split_stream(request: Utterance, pieces: Iterable[str]) -> Iterator[Utterance]:
    """The parts of a text of any length. An empty piece says that no more is coming for now."""
    splitter = Splitter(request)
    for piece in pieces:
        yield from _hand_over(splitter.feed(piece) if piece else splitter.flush())
    yield from _hand_over(splitter.finish())


def _hand_over(parts: list[Utterance]) -> Iterator[Utterance]:
    """Keep no part that has been given, as the caller fills it with tokens and audio."""
    parts.reverse()
    while parts:
        yield parts.pop()


def join(parts: Sequence[Utterance]) -> Utterance:
    """The results of consecutive parts as one. Any audio must be PCM, timed from the start of each part."""
    whole = Utterance(
        id=parts[0].id,
        text="".join([part.text for part in parts]),
        options=parts[0].options,
        snapshot_version=parts[0].snapshot_version,
        degraded=sorted({name for part in parts for name in part.degraded}),
    )
    for part in parts:
        whole.tokens.extend(part.tokens)
    if parts[0].HasField("audio_options"):
        whole.audio_options.CopyFrom(parts[0].audio_options)
    if any(part.HasField("audio") for part in parts):
        whole.audio.CopyFrom(join_audio(part.audio for part in parts if part.HasField("audio")))
    return whole


def check_not_empty(text: str) -> None:
    if not text.strip():
        raise InputError("The text is empty. Give some text to read.")


def check_spoken(parts: Iterable[Utterance]) -> None:
    """Refuse to speak results that have no syllable."""
    skipped = ""
    for part in parts:
        for token in part.tokens:
            if token.reading:
                return
            if token.kind == TOKEN_KIND_SKIPPED and len(skipped) < 20:
                skipped += token.text[:20]
    cause = f"{skipped!r} cannot be spoken" if skipped else "the text has only punctuation, spaces or markup"
    raise InputError(f"There is nothing to say: {cause}. Give some words.")


class Splitter:
    """Splits text that arrives piece by piece. `request` gives the options; its own text is not read.

    SSML is held until `finish`, as only a whole document can be checked.
    """

    def __init__(self, request: Utterance) -> None:
        limits.check_lexicon_size(len(request.lexicon))
        self._request = request
        self._lexicon = LexiconIndex(request.lexicon)
        self._marked_up = request.options.ssml or bool(request.directives)
        self._index, self._offset = request.part.index, request.part.offset
        self._before = request.part.before[-CONTEXT:]
        self._pending = ""

    def feed(self, text: str) -> list[Utterance]:
        """Add text. Gives the parts that nothing still to come could change."""
        self._pending += text
        if self._marked_up:
            limits.check_length(len(self._pending))
            return []
        waiting = self._sizes().longest + CONTEXT
        return self._take(len(self._pending) - waiting) if len(self._pending) > waiting else []

    def flush(self) -> list[Utterance]:
        """Give every complete clause now, with only as much context after it as has arrived."""
        if self._marked_up:
            return []
        end = cuts.end_of_clauses(self._lexicon.protect(self._pending), 0)
        return self._take(end, end=end)

    def finish(self) -> list[Utterance]:
        """Give the rest: at least one part, whose text is empty if `flush` left nothing."""
        parts = self._take_marked_up() if self._marked_up else self._take(len(self._pending))
        parts = parts or [self._part("", "", "")]
        request = self._request
        parts[-1].part.last = request.part.last or not request.HasField("part")
        return parts

    def _sizes(self) -> cuts.Sizes:
        if not self._request.HasField("audio_options"):
            return cuts.READING
        return cuts.SPEECH if self._index else cuts.FIRST_SPEECH

    def _take(self, until: int, *, end: int | None = None) -> list[Utterance]:
        """The parts that start before `until`."""
        text, start, parts = self._pending, 0, []
        guide = self._lexicon.protect(text)[:end]
        while start < until:
            cut = cuts.find_cut(guide, start, self._sizes())
            parts.append(self._part(text[start:cut], text[start:cut], text[cut : cut + CONTEXT]))
            start = cut
        self._pending = text[start:]
        return parts

    def _take_marked_up(self) -> list[Utterance]:
        text, base = self._pending, self._offset
        if self._request.options.ssml:
            directives = parse_ssml(text, offset=base)
        else:
            directives = sorted(self._request.directives, key=lambda directive: directive.start)
        plain = strip_markup(text, directives, offset=base)
        guide = _guide(self._lexicon.protect(plain.text), plain, directives, base)
        parts: list[Utterance] = []
        waiting, started = directives[::-1], list[Directive]()
        start = 0
        while start < len(guide) or not parts:
            cut = cuts.find_cut(guide, start, self._sizes())
            first, last = self._offset, base + plain.offsets[cut]
            source, after = text[first - base : last - base], plain.text[cut : cut + CONTEXT]
            parts.append(self._part(source, plain.text[start:cut], after))
            while waiting and waiting[-1].start <= last:
                started.append(waiting.pop())
            for directive in started:
                if directive.start < last or directive.end <= last:
                    copy = parts[-1].directives.add()
                    copy.CopyFrom(directive)
                    copy.start, copy.end = max(directive.start, first), min(directive.end, last)
            started = [directive for directive in started if directive.end > last]
            start = cut
        self._pending = ""
        return parts

    def _part(self, text: str, plain: str, after: str) -> Utterance:
        request = self._request
        limits.check_unicode(text + after)
        part = Utterance(id=request.id, text=text, options=request.options)
        part.options.ssml = False
        part.snapshot_version = request.snapshot_version
        if request.HasField("audio_options"):
            part.audio_options.CopyFrom(request.audio_options)
        place = part.part
        place.index, place.offset, place.before = self._index, self._offset, self._before
        place.after = (after + request.part.after)[:CONTEXT]
        part.lexicon.extend(self._lexicon.select(place.before + plain + place.after))
        self._index += 1
        self._offset += len(text)
        self._before = (self._before + plain)[-CONTEXT:]
        return part


def _guide(text: str, plain: Plain, directives: Sequence[Directive], base: int) -> str:
    """The plain text with a full stop where SSML asks for a pause, and no place to cut inside an element."""
    guide, done = list(text), 0
    for directive in directives:
        action = directive.WhichOneof("action")
        start = bisect_left(plain.offsets, directive.start - base)
        if action in _UNBROKEN:
            if action == "alias":
                end = min(start + len(directive.alias), len(guide))
            else:
                end = bisect_left(plain.offsets, directive.end - base)
            if end - 1 > (start := max(start, done)):
                guide[start : end - 1], done = cuts.JOINED * (end - 1 - start), end - 1
        elif start and (directive.pause or directive.boundary) and guide[start - 1] != cuts.JOINED:
            guide[start - 1] = guide[start - 1] if guide[start - 1].isspace() else "。"
    return "".join(guide)
