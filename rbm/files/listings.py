"""Result tables as formatted sheets."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from rbm.files.excel import HEADING, WRAPPED, Book, column_width
from rbm.present.blocks import TINTS, Field, Listing
from rbm.present.language import Language


def _number_format(field: Field) -> str:
    places = (2 if field.format in ("number", "percent") else 0) if field.decimals is None else field.decimals
    decimals = "." + "0" * places if places else ""
    special = {"text": "@", "zone": "@", "date": "yyyy-mm-dd", "scientific": "0.0E+00", "percent": f"0{decimals}%"}
    free = field.format == "number" and field.decimals is None
    return special.get(field.format, "General" if free else f"#,##0{decimals}")


def put_listing(book: Book, sheet: Any, listing: Listing, t: Language, top: int = 0, left: int = 0) -> None:
    """The headings in row `top`, and the values below, unrounded and with their zone's colour."""
    for column, field in enumerate(listing.fields, left):
        texts, properties = field.texts(t), {**WRAPPED, "num_format": _number_format(field)}
        sheet.set_column(column, column, column_width(field.label, texts))
        book.put(sheet, top, column, field.label, book.style(**HEADING))
        style = book.style(**properties)
        for row, (value, text) in enumerate(zip(field.values, texts, strict=True), top + 1):
            if value is not None and field.format == "zone":
                book.put(sheet, row, column, text, book.style(**properties, bg_color=TINTS[value.tone]))
            elif isinstance(value, str) and field.format == "date":
                book.put(sheet, row, column, date.fromisoformat(value), style)
            else:
                book.put(sheet, row, column, text if field.format == "text" else value, style)


def add_listing(book: Book, listing: Listing, t: Language) -> Any:
    """A sheet of its own with frozen headings and filters, set to print across one landscape page."""
    sheet = book.sheet(listing.title)
    put_listing(book, sheet, listing, t)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(listing), len(listing.fields) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    return sheet


def listings_workbook(listings: Iterable[Listing], t: Language) -> bytes:
    book = Book()
    for listing in listings:
        add_listing(book, listing, t)
    return book.close()
