"""What every workbook and CSV that we write has in common. Above all, text stays text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from typing import TYPE_CHECKING

from rbm.exporting import long_sheets
from rbm.study.kinds import as_text

if TYPE_CHECKING:
    from xlsxwriter.format import Format
    from xlsxwriter.worksheet import Worksheet


HEADING = {"bold": True, "bg_color": "#0B5C8A", "font_color": "#FFFFFF", "text_wrap": True, "valign": "vcenter"}
TITLE = {"bold": True, "font_size": 14}
WRAPPED = {"text_wrap": True, "valign": "top"}
RESERVED_SHEETS = frozenset({"history", "historial"})  # Excel keeps the name for its own record of changes.


class Book:
    """An XlsxWriter workbook in memory. Write cells through `put`, which never makes text a formula or a link."""

    def __init__(self) -> None:
        import xlsxwriter

        self._buffer = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.workbook = xlsxwriter.Workbook(self._buffer, options)
        self._styles: dict[tuple[tuple[str, object], ...], Format] = {}
        self.long_sheets: dict[int, long_sheets.Columns] = {}  # By the sheet's number; written on closing.

    def style(self, **properties: object) -> Format:
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format(properties)
        return self._styles[key]

    def sheet(self, name: str) -> Worksheet:
        """A new sheet, its name cut and numbered as Excel needs."""
        stem = re.sub(r"[\[\]:*?/\\]", " ", name)[:31].strip(" '") or "1"
        taken = {sheet.name.casefold() for sheet in self.workbook.worksheets()} | RESERVED_SHEETS
        return self.workbook.add_worksheet(unique(stem, taken, lambda number: f"{stem[:26]} ({number})"))

    def put(self, sheet: Worksheet, row: int, column: int, value: object, style: Format | None = None) -> None:
        if value is None or value == "" or value != value:
            sheet.write_blank(row, column, None, style)
        elif isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would paste this in as XML, taking it for rich text of its own making.
            sheet.write_rich_string(row, column, value[0], value[1], value[2:], *filter(None, [style]))
        elif isinstance(value, str):
            sheet.write_string(row, column, value, style)
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, style or self.style(num_format="yyyy-mm-dd"))
        else:
            sheet.write_number(row, column, value, style)

    def put_row(
        self, sheet: Worksheet, row: int, values: Iterable[object], style: Format | None = None, first: int = 0
    ) -> None:
        for column, value in enumerate(values, first):
            self.put(sheet, row, column, value, style)

    def close(self) -> bytes:
        self.workbook.close()
        return long_sheets.with_rows(self._buffer.getvalue(), self.long_sheets)


def unique(name: str, taken: set[str], numbered: Callable[[int], str]) -> str:
    """The name, or else its first numbered form that is not taken, whatever the case. It is then taken."""
    number = 1
    while name.casefold() in taken:
        name = numbered(number := number + 1)
    taken.add(name.casefold())
    return name


def column_width(heading: str, values: Sequence[object]) -> float:
    longest = max((len(as_text(value)) for value in values[:200]), default=0)
    return min(55, max(10, longest + 2, min(len(heading) + 3, 24)))


def file_stem(name: str) -> str:
    """Any text as a safe file name."""
    return re.sub(r"[^\w]+", "-", name).strip("-")[:60] or "rbm"


def csv_bytes(rows: Iterable[Iterable[object]], delimiter: str = ",") -> bytes:
    """UTF-8 with the mark that Excel needs. An apostrophe guards text that a spreadsheet would run as a formula."""
    buffer = io.StringIO()
    guarded = ([f"'{c}" if isinstance(c, str) and re.match(r"'*[-=+@\t\r]", c) else c for c in row] for row in rows)
    csv.writer(buffer, delimiter=delimiter).writerows(guarded)
    return buffer.getvalue().encode("utf-8-sig")


def unguarded(text: str) -> str:
    """A CSV cell without the apostrophe that `csv_bytes` put in front of it."""
    return text[1:] if text.startswith("'") and re.match(r"'+[-=+@\t\r]", text) else text
