"""The HAZOP worksheet and the maintenance plan as workbooks that are ready to print."""

from collections.abc import Iterable
from datetime import date

from rbm.exporting.excel import TITLE, Book
from rbm.exporting.listings import fit_listing, put_listing
from rbm.exporting.text_sheet import TextSheet
from rbm.present.blocks import Listing
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.hazop import present as hazop
from rbm.topics.plan import present as plan

_TOP = 3  # The headings' row.


def _printout(study: Study, t: Language, today: date, listings: Iterable[Listing], notes: Iterable[str]) -> bytes:
    book = Book()
    subtitle = " · ".join(filter(None, (study.setting("title"), t.date(today))))
    for listing in listings:
        sheet = book.sheet(listing.title)
        book.put(sheet, 0, 0, listing.title, book.style(**TITLE))
        book.put(sheet, 1, 0, subtitle)
        put_listing(book, sheet, listing, t, _TOP)
        fit_listing(sheet, listing, t, _TOP)
        whole = (_TOP, 0, _TOP + len(listing), len(listing.fields) - 1)
        rules = book.style(border=1, border_color="#999999")
        sheet.conditional_format(*whole, {"type": "formula", "criteria": "TRUE", "format": rules})
        sheet.freeze_panes(_TOP + 1, 1)
    notes_sheet = TextSheet(book, t("plan.notes"))
    for note in notes:
        notes_sheet.say(note)
    return book.close()


def hazop_workbook(study: Study, t: Language, today: date) -> bytes:
    """The worksheet, then the safety functions, their designs and the measures."""
    section, sheet = hazop.section(study, t), hazop.worksheet.listing(study, t)
    others = [listing for listing in section.listings if listing.title != sheet.title] if section else []
    return _printout(
        study, t, today, [sheet, *others], (section.headline.text, *section.notes, *section.method) if section else ()
    )


def plan_workbook(study: Study, t: Language, today: date) -> bytes:
    """The modes that lack a task, if any do; then the tasks, the calendar and the workload."""
    section = plan.section(study, t, today)
    listings = sorted(section.listings, key=lambda listing: listing.title != t("plan.gaps")) if section else []
    return _printout(
        study, t, today, listings, (section.headline.text, *section.notes, *section.method) if section else ()
    )
