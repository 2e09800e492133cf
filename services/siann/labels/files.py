"""Labels in TSV, CSV, JSON Lines and xlsx files."""

import csv
import io
import json
import re
from collections.abc import Iterable
from pathlib import Path

from siann.errors import InputError
from siann.labels.rules import ALIASES, FIELDS, check_label, label_from_fields, label_to_fields
from siann.storage.atomic import write_atomically
from siann.text.tables import read_table
from siann.v1.label_pb2 import Label

FORMATS = ("jsonl", "tsv", "csv")

# A spreadsheet would run a cell that starts with one of these, so it is written after an apostrophe.
_FORMULA = re.compile(r"(?='*[-=+@])")
_ESCAPE = re.compile(r"\A'(?='*[-=+@])")


def read_numbered_labels(path: Path, *, language: str = "") -> list[tuple[int, Label]]:
    """Each tidy label with its line. `language` is that of the rows that name none.

    Raises `InputError` naming the line of the first bad one.
    """
    labels = []
    escaped = path.suffix.lower() in (".csv", ".tsv")
    for line, cells in read_table(path, (), (*FIELDS, "word"), aliases=ALIASES):
        fields = {name: _ESCAPE.sub("", cell) for name, cell in cells.items()} if escaped else cells
        try:
            label = label_from_fields(fields)
            label.language = label.language or language
            labels.append((line, check_label(label)))
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return labels


def read_labels(path: Path, *, language: str = "") -> list[Label]:
    return [label for _, label in read_numbered_labels(path, language=language)]


def format_labels(labels: Iterable[Label], format: str) -> bytes:
    rows = map(label_to_fields, labels)
    if format == "jsonl":
        return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows).encode()
    table = io.StringIO()
    writer = csv.DictWriter(table, FIELDS, dialect="excel-tab" if format == "tsv" else "excel")
    writer.writeheader()
    for row in rows:
        cells = {name: str(value).lower() if value is True else str(value) for name, value in row.items()}
        if format == "tsv" and re.search("[\t\r\n]", "".join(cells.values())):
            raise InputError(
                f"Label {row['id']} has a tab or a line end, which TSV cannot hold. Use CSV or JSONL."
            )
        writer.writerow({name: "'" * bool(_FORMULA.match(cell)) + cell for name, cell in cells.items()})
    return table.getvalue().encode("utf-8-sig" if format == "csv" else "utf-8")


def write_labels(path: Path, labels: Iterable[Label]) -> None:
    """In the format that the name ends with."""
    format = path.suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise InputError(f"Cannot tell the format of {path}. End its name with .jsonl, .tsv or .csv.")
    with write_atomically(path) as file:
        file.write(format_labels(labels, format))
