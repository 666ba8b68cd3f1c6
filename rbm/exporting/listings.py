"""Result tables as formatted sheets."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING

from rbm.exporting.excel import HEADING, WRAPPED, Book, column_width
from rbm.present.blocks import TINTS, Field, Listing
from rbm.present.language import Language

if TYPE_CHECKING:
    from xlsxwriter.worksheet import Worksheet


_A3, A4 = 8, 9  # Excel's paper sizes.
_A4_WIDTH = 210  # The characters across that are still easy to read on it.
_TALLEST = 409  # The most points that a row can have.


def number_format(field: Field) -> str:
    places = (2 if field.format in ("number", "percent") else 0) if field.decimals is None else field.decimals
    decimals = "." + "0" * places if places else ""
    special = {"text": "@", "zone": "@", "date": "yyyy-mm-dd", "scientific": "0.0E+00", "percent": f"0{decimals}%"}
    free = field.format == "number" and field.decimals is None
    return special.get(field.format, "General" if free else f"#,##0{decimals}")


def put_listing(book: Book, sheet: Worksheet, listing: Listing, t: Language, top: int = 0, left: int = 0) -> None:
    """The headings in row `top`, and the values below, unrounded and with their zone's colour."""
    for column, field in enumerate(listing.fields, left):
        placed = {"align": "right" if field.numeric else "left", "indent": 1}
        texts, properties = field.texts(t), {**WRAPPED, **placed, "num_format": number_format(field)}
        sheet.set_column(column, column, column_width(field.label, texts))
        book.put(sheet, top, column, field.label, book.style(**HEADING, **placed))
        style = book.style(**properties)
        for row, (value, text) in enumerate(zip(field.values, texts, strict=True), top + 1):
            if value is not None and field.format == "zone":
                book.put(sheet, row, column, text, book.style(**properties, bg_color=TINTS[value.tone]))
            elif isinstance(value, str) and field.format == "date":
                book.put(sheet, row, column, date.fromisoformat(value), style)
            else:
                book.put(sheet, row, column, text if field.format == "text" else value, style)


def _width(field: Field, texts: list[str], unwrapped: int) -> float:
    """Narrow enough for text to wrap, wide enough for its longest word. A number that does not fit shows as ###."""
    longest = max(map(len, texts), default=0)
    word = max((len(word) for text in (field.label, *texts[:200]) for word in text.split()), default=0)
    return 4 + (
        min(max(word, longest / 4, min(longest, unwrapped)), 44) if field.format == "text" else max(word, longest, 4)
    )


@lru_cache(maxsize=4096)
def text_height(text: str, width: float) -> float:
    """Points for the text wrapped in that width. Not every spreadsheet program fits rows by itself."""
    room = int(0.92 * width) - 1
    lines = sum(len(line) <= room or len(textwrap.wrap(line, room)) for line in text.split("\n"))
    return min(15 * lines + 3, _TALLEST)


def fit_listing(sheet: Worksheet, listing: Listing, t: Language, top: int = 0) -> None:
    """Size the columns and rows to their text, and print them across one landscape page with the headings on each."""
    columns = [field.texts(t) for field in listing.fields]
    unwrapped = 44 if len(columns) <= 10 else 26 if len(columns) <= 15 else 14  # Characters that stay on one line.
    widths = [_width(field, texts, unwrapped) for field, texts in zip(listing.fields, columns, strict=True)]
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    for row, texts in enumerate([[field.label for field in listing.fields], *zip(*columns, strict=True)], top):
        sheet.set_row(row, max(map(text_height, texts, widths)))
    sheet.set_landscape()
    sheet.set_paper(A4 if sum(widths) <= _A4_WIDTH else _A3)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0, top)
    sheet.set_footer("&L&A&R&P / &N")


def add_listing(book: Book, listing: Listing, t: Language) -> Worksheet:
    """A sheet of its own with frozen headings and filters, ready to print."""
    sheet = book.sheet(listing.title)
    put_listing(book, sheet, listing, t)
    fit_listing(sheet, listing, t)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(listing), len(listing.fields) - 1)
    return sheet


def listings_workbook(listings: Iterable[Listing], t: Language) -> bytes:
    book = Book()
    for listing in listings:
        add_listing(book, listing, t)
    return book.close()
