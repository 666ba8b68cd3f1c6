"""A sheet of running text."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rbm.exporting.excel import HEADING, WRAPPED, Book
from rbm.exporting.listings import A4, text_height

if TYPE_CHECKING:
    from xlsxwriter.chart import Chart
    from xlsxwriter.worksheet import Worksheet


_WIDTH = 105  # Characters.
_LINK = {"font_color": HEADING["bg_color"], "underline": 1, "indent": 1}


class TextSheet:
    """A sheet of one column, written from the top down."""

    def __init__(self, book: Book, name: str) -> None:
        self.book, self.sheet, self.row = book, book.sheet(name), 0
        self.sheet.set_column(0, 0, _WIDTH)
        self.sheet.set_column(1, 1, 1)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(A4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_footer("&L&A&R&P / &N")

    def say(self, text: str, **style: Any) -> None:
        self.book.put(self.sheet, self.row, 0, text, self.book.style(**WRAPPED | style))
        scale = style.get("font_size", 11) / 11
        self._advance(scale * text_height(text, _WIDTH / scale))

    def heading(self, text: str) -> None:
        self._advance(10)
        self.say(text, **HEADING)

    def link(self, sheet: Worksheet, text: str) -> None:
        target = "internal:'{}'!A1".format(sheet.name.replace("'", "''"))
        self.sheet.write_url(self.row, 0, target, self.book.style(**_LINK), text)
        self._advance(16)

    def draw(self, chart: Chart, alt: str) -> None:
        self.sheet.insert_chart(self.row, 0, chart, {"y_offset": 4, "description": alt})
        self._advance(0.75 * chart.height + 8)  # Pixels to points.

    def _advance(self, height: float) -> None:
        self.sheet.set_row(self.row, height)
        self.sheet.print_area(0, 0, self.row, 1)  # LibreOffice does not shrink one column to fit the paper.
        self.row += 1
