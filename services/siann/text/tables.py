"""Tables as people and spreadsheets save them: TSV, CSV with any usual separator, xlsx, and JSON Lines."""

import csv
import io
import json
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from siann.errors import InputError
from siann.text.decoding import decode, open_input

_SEPARATORS = "\t,;|"
_HEADER_SEARCH = 20
"""Rows. The header may stand below a title and notes."""
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?(?=[\r\n])', re.I)
_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|$)")
_QUOTED_CELL = re.compile(r'"((?:[^"]|"")*)"')
_PADDING = " \t\r\n\xa0\u3000\ufeff\u200b\x1a"

_Cells = tuple[int, list[str]]


class Row(NamedTuple):
    line: int
    """Where it starts in the file, counted from 1; in xlsx, its row number."""
    cells: dict[str, str]
    """By the caller's column names, trimmed. Every column asked for is there, if only as ""."""


class _Columns(NamedTuple):
    required: Sequence[str]
    optional: Sequence[str]
    aliases: Mapping[str, str]
    verbatim: Collection[str]

    def row(self, line: int, cells: Sequence[str], positions: Mapping[str, int]) -> Row:
        values = dict.fromkeys((*self.required, *self.optional), "")
        for column, at in positions.items():
            if at < len(cells):
                values[column] = cells[at] if column in self.verbatim else cells[at].strip(_PADDING)
        return Row(line, values)

    def find(self, header: Sequence[str]) -> dict[str, int] | None:
        """The position of each column, if this row is a header."""
        names = {_key(name): name for name in (*self.required, *self.optional)}
        names |= {_key(alias): name for alias, name in self.aliases.items()}
        found = {
            names[key]: at for at, cell in reversed(list(enumerate(header))) if (key := _key(cell)) in names
        }
        return found if found and found.keys() >= set(self.required) else None


def read_table(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    aliases: Mapping[str, str] | None = None,
    headless: bool = False,
    verbatim: Collection[str] = (),
    encoding: str | None = None,
) -> Iterator[Row]:
    """The rows that are not empty. Raises `InputError` naming the file, the line and the cause.

    Headers match whatever their case, spacing and order; `aliases` maps other headers to column names. With
    `headless`, a table with no header has the columns in the order given. `verbatim` columns are not trimmed.
    """
    with open_input(path) as file:
        data = file.read()
    return parse_table(
        data,
        str(path),
        required,
        optional,
        aliases=aliases,
        headless=headless,
        verbatim=verbatim,
        encoding=encoding,
    )


def parse_table(
    data: bytes,
    name: str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    aliases: Mapping[str, str] | None = None,
    headless: bool = False,
    verbatim: Collection[str] = (),
    encoding: str | None = None,
) -> Iterator[Row]:
    """`read_table` for a file's bytes, such as an upload. `name` appears in messages."""
    columns = _Columns(required, optional, aliases or {}, verbatim)
    if data.startswith(b"PK\x03\x04"):
        layouts: list[Iterator[_Cells]] = [iter(sheet) for sheet in _sheets(data, name)]
    else:
        text = "".join(decode([data], name=name, encoding=encoding))
        if re.match(r'\s*(\[\s*)?\{\s*"', text):
            return _json_rows(text, name, columns)
        declared = _DECLARED_SEPARATOR.match(text)
        text = text[declared.end() :] if declared else text
        layouts = [
            _delimited(text, each, name, trim=not verbatim)
            for each in (declared[1] if declared else _SEPARATORS)
        ]
    heads = [_head(layout) for layout in layouts]
    for head, layout in zip(heads, layouts, strict=True):
        for index, (_, cells) in enumerate(head):
            if positions := columns.find(cells):
                return _rows(head[index + 1 :], layout, positions, cells, name, columns)
    if not any(heads):
        raise InputError(f"{name} is empty. It needs the columns {', '.join(required)}.")
    head, layout = max(zip(heads, layouts, strict=True), key=lambda pair: _width(pair[0]))
    if headless:
        names = [*required, *optional]
        return _rows(head, layout, {column: at for at, column in enumerate(names)}, names, name, columns)
    line, cells = max(head, key=lambda row: len(row[1]))
    raise InputError(
        f"{name}, line {line}: expected a header with the columns {', '.join(required or optional)}, "
        f"but found {', '.join(cells)[:80]!r}."
    )


def _key(header: str) -> str:
    return re.sub(r"[\s_#\ufeff\u200b-]+", "", unicodedata.normalize("NFKC", header).casefold())


def _filled(cells: Sequence[str]) -> bool:
    return bool("".join(cells).strip(_PADDING))


def _width(head: Sequence[_Cells]) -> int:
    return sum(len(cells) > 1 for _, cells in head)


def _head(layout: Iterator[_Cells]) -> list[_Cells]:
    """The first rows, or none if the separator cannot be this one."""
    rows = []
    try:
        for row in islice(layout, _HEADER_SEARCH):
            rows.append(row)
    except InputError as error:
        return [*rows, (0, [str(error)])]
    return rows


def _rows(
    head: Iterable[_Cells],
    rest: Iterable[_Cells],
    positions: Mapping[str, int],
    header: Sequence[str],
    name: str,
    columns: _Columns,
) -> Iterator[Row]:
    for rows in (head, rest):
        for line, cells in rows:
            if not line:
                raise InputError(cells[0])
            if cells == header or (cells[0].startswith("#") and not _filled(cells[1:])):
                continue
            if _filled(cells[len(header) :]):
                raise InputError(
                    f"{name}, line {line}: {len(cells)} cells for {len(header)} columns. "
                    "Put quotes around a cell that holds the separator."
                )
            yield columns.row(line, cells, positions)


def _delimited(text: str, separator: str, name: str, *, trim: bool) -> Iterator[_Cells]:
    rows = _tab_separated(text) if separator == "\t" else _quoted(text, separator, name, trim=trim)
    for line, cells in rows:
        if _filled(cells):
            yield line, cells


def _tab_separated(text: str) -> Iterator[_Cells]:
    """Programs write quotation marks as they are, so only a cell that is well quoted as a whole is unquoted."""
    for line, match in enumerate(_LINE.finditer(text), 1):
        cells = match[1].split("\t")
        if '"' in match[1]:
            cells = [
                q[1].replace('""', '"') if (q := _QUOTED_CELL.fullmatch(cell)) else cell for cell in cells
            ]
        yield line, cells


def _quoted(text: str, separator: str, name: str, *, trim: bool) -> Iterator[_Cells]:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=trim, strict=True
    )
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {line}: {error}. Check the quotation marks.") from None


def _sheets(data: bytes, name: str) -> list[list[_Cells]]:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = []
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()
                rows = enumerate(([_cell(value) for value in row] for row in sheet.values), 1)
                sheets.append([(line, cells) for line, cells in rows if _filled(cells)])
    except (
        Exception
    ) as error:  # A damaged workbook fails in zipfile, zlib, XML or openpyxl, each in its own way.
        raise InputError(f"{name} is not a readable xlsx workbook. Save it again as xlsx or CSV.") from error
    return sheets


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def _json_rows(text: str, name: str, columns: _Columns) -> Iterator[Row]:
    """Objects one after another, or in an array."""
    between, decoder = re.compile(r"[\s,\[\]\x1a]*"), json.JSONDecoder()
    position, line, counted = 0, 1, 0
    while (gap := between.match(text, position)) and gap.end() < len(text):
        line += len(re.findall(r"\r\n?|\n", text[counted : gap.end()]))
        counted = gap.end()
        try:
            record, position = decoder.raw_decode(text, counted)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{name}, line {line}: not valid JSON ({getattr(error, 'msg', 'too deep')})."
            ) from None
        positions = columns.find(list(record)) if isinstance(record, dict) else None
        if positions is None:
            wanted = ", ".join(columns.required or columns.optional)
            raise InputError(f"{name}, line {line}: expected an object with {wanted}.")
        yield columns.row(line, [_cell(value) for value in record.values()], positions)
