"""SSML as directives on the caller's own text, so that every offset still points into what was sent."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from xml.parsers import expat

from siann.errors import InputError
from siann.text import limits
from siann.text.ssml_elements import TEXT_ONLY, directives_of
from siann.v1.markup_pb2 import Directive

# The text is parsed inside this element. So <speak> is optional, and no DTD can stand where XML allows one.
_OPEN, _CLOSE = b"<speak>", b"</speak>"
_DECLARATION = re.compile(r"\ufeff?\s*<\?xml\s[^<>]{0,200}\?>")
_DTD = re.compile(r"<!(?:DOCTYPE|ENTITY)", re.I)
_ADVICE = {
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: "only &amp; &lt; &gt; &quot; &apos; and &#…; are allowed",
    expat.errors.XML_ERROR_INVALID_TOKEN: "write & as &amp; and < as &lt;, and quote every attribute",
    expat.errors.XML_ERROR_TAG_MISMATCH: "close each element, innermost first",
}


@dataclass
class _Element:
    name: str
    attributes: Mapping[str, str]
    start: int
    content_start: int = -1


def parse_ssml(text: str, *, offset: int = 0) -> list[Directive]:
    """The directives of a document or a fragment, in text order, with `offset` added to their positions."""
    limits.check_length(len(text))
    limits.check_unicode(text)
    directives = sorted(_Parser(text).parse(), key=lambda directive: directive.start)
    limits.check_silence(directives)
    if offset:
        for directive in directives:
            directive.start += offset
            directive.end += offset
    return directives


class _Parser:
    """Expat tells only where each event starts, so an event is finished when the next one begins."""

    def __init__(self, text: str) -> None:
        declaration = _DECLARATION.match(text)
        self._text = text
        self._skipped = declaration.end() if declaration else 0
        self._data = _OPEN + text[self._skipped :].encode() + _CLOSE
        self._byte, self._position = len(_OPEN), self._skipped
        self._event_start = 0
        self._characters: str | None = None
        self._open: list[_Element] = []
        self._directives: list[Directive] = []
        self._expat = expat.ParserCreate("utf-8")
        self._expat.StartElementHandler = self._start_element
        self._expat.EndElementHandler = self._end_element
        self._expat.CharacterDataHandler = self._begin_event
        self._expat.DefaultHandler = lambda _: self._begin_event()

    def parse(self) -> list[Directive]:
        try:
            self._expat.Parse(self._data, True)
        except expat.ExpatError as error:
            if _DTD.search(self._text):
                raise InputError("SSML may not have a DTD or declare entities. Remove them.") from None
            cause = expat.errors.messages[error.code]
            advice = f": {_ADVICE[cause]}" if cause in _ADVICE else ""
            place = self._place(self._advance(self._expat.ErrorByteIndex))
            raise InputError(f"Bad SSML at {place}: {cause}{advice}.") from None
        except InputError as error:
            raise InputError(f"Bad SSML at {self._place(self._position)}: {error}") from None
        return self._directives

    def _place(self, position: int) -> str:
        before = self._text[:position]
        line, column = before.count("\n") + 1, position - before.rfind("\n")
        return f"line {line}, column {column}"

    def _advance(self, byte: int) -> int:
        byte = min(byte, len(self._data) - len(_CLOSE))
        if byte > self._byte:
            self._position += len(self._data[self._byte : byte].decode(errors="ignore"))
            self._byte = byte
        return self._position

    def _begin_event(self, characters: str | None = None) -> None:
        start, end = self._event_start, self._advance(self._expat.CurrentByteIndex)
        if self._open and self._open[-1].content_start < 0:
            self._open[-1].content_start = end
        if self._characters is None:
            if start < end:
                self._directives.append(Directive(start=start, end=end, markup=True))
        elif self._text.startswith("&", start) and self._text[start:end] != self._characters:
            self._directives.append(Directive(start=start, end=end, alias=self._characters))
        self._event_start, self._characters = end, characters

    def _start_element(self, name: str, attributes: Mapping[str, str]) -> None:
        self._begin_event()
        if self._open and self._open[-1].name in TEXT_ONLY:
            raise InputError(f"<{self._open[-1].name}> may hold only text, not <{name}>.")
        if len(self._open) > limits.SSML_DEPTH:
            raise InputError(f"elements are nested deeper than the limit of {limits.SSML_DEPTH}.")
        self._open.append(_Element(name, attributes, self._position))

    def _end_element(self, _: str) -> None:
        self._begin_event()
        element = self._open.pop()
        if not self._open and self._expat.CurrentByteIndex < len(self._data) - len(_CLOSE):
            raise InputError("</speak> closes nothing.")
        end, self._position = self._position, element.start  # An error is placed at the opening tag.
        self._directives += directives_of(element.name, element.attributes, element.content_start, end)
        self._position = end
