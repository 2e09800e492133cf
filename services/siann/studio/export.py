"""Labels as a file for `siann train`, and as a workbook. `siann label import` reads both."""

import io
import re
from collections.abc import Callable, Sequence
from functools import partial

from siann.labels.files import format_labels
from siann.studio.tokens import tailo
from siann.v1.label_pb2 import Label

_COLUMN_WIDTHS = {"word": 10, "reading": 18, "han": 10, "text": 100, "start": 7, "end": 7, "id": 30}
# XML cannot hold these, or would change their number. A space in their place keeps the offsets right.
_UNFIT = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def workbook(labels: Sequence[Label]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("labels")
    sheet.freeze_panes = "A2"
    for letter, width in zip("ABCDEFG", _COLUMN_WIDTHS.values(), strict=True):
        sheet.column_dimensions[letter].width = width

    def text(value: str) -> object:
        # Typed as a string, and marked to stay one when edited: "=1+1" is never a formula.
        cell = WriteOnlyCell(sheet, _UNFIT.sub(" ", value))
        cell.data_type, cell.quotePrefix = "s", True
        return cell

    sheet.append(list(_COLUMN_WIDTHS))
    for label in labels:
        strings = (
            label.text[label.start : label.end],
            tailo(label.reading) or label.reading,
            label.han,
            label.text,
        )
        sheet.append([*map(text, strings), label.start, label.end, text(label.id)])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


EXPORTS: dict[str, tuple[str, Callable[[Sequence[Label]], bytes]]] = {
    "jsonl": ("application/jsonl", partial(format_labels, format="jsonl")),
    "xlsx": ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", workbook),
}
