"""The caller's own pronunciations, from a table."""

from pathlib import Path

from siann.errors import InputError
from siann.languages.user_lexicon import check_entry
from siann.text.limits import check_lexicon_size, check_unicode
from siann.text.tables import read_table
from siann.v1.markup_pb2 import LexiconEntry

_HEADERS = {
    "word": "text mandarin 詞 詞彙 詞目 詞語 華語 词 词语",
    "reading": "tailo tâi-lô poj pinyin ipa pronunciation 讀音 發音 台羅 臺羅 白話字 羅馬字 拼音 读音",
    "han": "hanzi taigi_han 漢字 台語漢字 汉字",
}
_ALIASES = {header: column for column, headers in _HEADERS.items() for header in headers.split()}


def read_lexicon(path: Path, language: str, *, encoding: str | None = None) -> list[LexiconEntry]:
    """The columns are word, reading and perhaps han. Raises `InputError` naming the line of a bad entry."""
    entries: list[LexiconEntry] = []
    for line, cells in read_table(
        path, ("word", "reading"), ("han",), aliases=_ALIASES, headless=True, encoding=encoding
    ):
        check_lexicon_size(len(entries) + 1)
        if not cells["reading"] and len(typed := cells["word"].split(maxsplit=1)) == 2:
            cells["word"], cells["reading"] = typed
        try:
            check_unicode("".join(cells.values()))
            entries.append(LexiconEntry(**cells))
            check_entry(entries[-1], language)
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return entries
