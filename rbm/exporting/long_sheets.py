"""The rows of a very long sheet, put straight into a finished workbook, without a call for each cell.

XlsxWriter makes one for each, and 250,000 orders have three million.
"""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from itertools import islice

LONG = 5000  # Rows.
_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
Columns = Sequence[Sequence[str | float | None]]


def _cell(value: str | float | None) -> str:
    if not isinstance(value, str):
        return "<c/>" if value is None else f"<c><v>{value!r}</v></c>"
    text = value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if "_x" in text or not text.isprintable():
        text = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return f'<c t="inlineStr"><is><t>{text}</t></is></c>'


def with_rows(workbook: bytes, sheets: Mapping[int, Columns]) -> bytes:
    """The workbook with these columns under the heading row of each sheet, counted from 1. Text stays text."""
    if not sheets:
        return workbook
    filled, buffer = {f"xl/worksheets/sheet{number}.xml": columns for number, columns in sheets.items()}, io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as target,
    ):
        for name in source.namelist():
            if not (columns := filled.get(name)):
                target.writestr(name, source.read(name))
                continue
            head, end, tail = source.read(name).decode().partition("</sheetData>")
            head = re.sub(r'(<dimension ref="A1:[A-Z]+)1"', rf'\g<1>{len(columns[0]) + 1}"', head)
            cells = (map({value: _cell(value) for value in set(column)}.__getitem__, column) for column in columns)
            rows = (f'<row r="{n}">{"".join(row)}</row>' for n, row in enumerate(zip(*cells, strict=True), 2))
            with target.open(name, "w") as sheet:
                sheet.write(head.encode())
                while chunk := "".join(islice(rows, LONG)):
                    sheet.write(chunk.encode())
                sheet.write((end + tail).encode())
    return buffer.getvalue()
