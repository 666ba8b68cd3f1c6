"""The HAZOP worksheet and the maintenance plan as workbooks that are ready to print."""

import textwrap
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from rbm.files.excel import TITLE, Book
from rbm.files.listings import put_listing
from rbm.present import hazop, plan
from rbm.present.blocks import Field, Listing
from rbm.present.language import Language
from rbm.study.model import Study

_A3, _A4 = 8, 9  # Excel's paper sizes.
_A4_WIDTH = 210  # The characters across that are still easy to read on it.
_TOP, _TALLEST = 3, 409  # The headings' row, and the most points that a row can have.


def _width(field: Field, t: Language) -> float:
    """Narrow enough for text to wrap, wide enough for its longest word."""
    texts = field.texts(t)[:200]
    longest = max(map(len, texts), default=0)
    word = max((len(word) for text in (field.label, *texts) for word in text.split()), default=0)
    return 2 + (min(max(word, longest / 4, min(longest, 14)), 44) if field.format == "text" else max(word, longest, 4))


@lru_cache(maxsize=4096)
def _height(text: str, width: float) -> float:
    """Points for the text wrapped in that width. Not every spreadsheet program fits rows by itself."""
    lines = sum(len(textwrap.wrap(line, int(0.92 * width))) or 1 for line in text.split("\n"))
    return min(15 * lines + 3, _TALLEST)


def _printout(study: Study, t: Language, today: date, listings: Iterable[Listing], notes: Iterable[str]) -> bytes:
    book = Book()
    subtitle = " · ".join(filter(None, (study.setting("title"), t.date(today))))
    for listing in listings:
        sheet, widths = book.sheet(listing.title), [_width(field, t) for field in listing.fields]
        book.put(sheet, 0, 0, listing.title, book.style(**TITLE))
        book.put(sheet, 1, 0, subtitle)
        put_listing(book, sheet, listing, t, _TOP)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        for row, texts in enumerate(zip(*([f.label, *f.texts(t)] for f in listing.fields), strict=True), _TOP):
            sheet.set_row(row, max(map(_height, texts, widths)))
        whole = (_TOP, 0, _TOP + len(listing), len(widths) - 1)
        rules = book.style(border=1, border_color="#999999")
        sheet.conditional_format(*whole, {"type": "formula", "criteria": "TRUE", "format": rules})
        sheet.freeze_panes(_TOP + 1, 1)
        sheet.set_landscape()
        sheet.set_paper(_A4 if sum(widths) <= _A4_WIDTH else _A3)
        sheet.set_margins(0.4, 0.4, 0.5, 0.6)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, _TOP)
        sheet.set_footer("&L&A&R&P / &N")
    sheet = book.sheet(t("plan.notes"))
    sheet.set_column(0, 0, 110)
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    for row, note in enumerate(notes):
        book.put(sheet, row, 0, note, book.style(text_wrap=True, valign="top"))
        sheet.set_row(row, _height(note, 110) + 6)
    return book.close()


def hazop_workbook(study: Study, t: Language, today: date) -> bytes:
    """The worksheet, then the safety functions, their designs and the measures."""
    section, sheet = hazop.section(study, t), hazop.worksheet.listing(study, t)
    others = [listing for listing in section.listings if listing.title != sheet.title] if section else []
    return _printout(study, t, today, [sheet, *others], section.method if section else ())


def plan_workbook(study: Study, t: Language, today: date) -> bytes:
    """The modes that lack a task, if any do; then the tasks, the calendar and the workload."""
    section = plan.section(study, t, today)
    listings = sorted(section.listings, key=lambda listing: listing.title != t("plan.gaps")) if section else []
    return _printout(study, t, today, listings, section.method if section else ())
