"""A questionnaire workbook for each expert. The returned files upload as they are."""

import io
import zipfile

from rbm.files.writing.excel import HEADING, TITLE, WRAPPED, Book, file_stem, unique
from rbm.files.writing.listings import add_listing, put_listing
from rbm.files.writing.workbook import add_drop_down
from rbm.present.guides import consequence_guide, term_guide
from rbm.present.language import Language
from rbm.study.declare import Column
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.tables.experts import EXPERTS
from rbm.study.tables.modes import MODES, TAXONOMY
from rbm.study.tables.surveys import TERM

QUESTIONS = ("probability", "probability_confidence", "severity", "severity_confidence")
_HEADINGS_ROW = 4


def questionnaire(study: Study, expert: str | None, t: Language) -> bytes:
    """The expert's name on top, a row per mode with drop-downs, and the guide to the terms beside them."""
    book, modes = Book(), study.table("modes")
    sheet, answer = (
        book.sheet(t("questionnaire.sheet")),
        book.style(**WRAPPED, bg_color="#FFF9E5", border=1, border_color="#CCCCCC"),
    )
    book.put(sheet, 0, 0, study.setting("title") or t("questionnaire.sheet"), book.style(**TITLE))
    book.put(sheet, 1, 0, t.show(EXPERTS.column("expert").label), book.style(bold=True))
    book.put(sheet, 1, 1, expert, answer)
    book.put(sheet, 2, 0, t("questionnaire.how"))
    described = ["code", *(name for name in TAXONOMY if modes.has(name)), "failure_mode"]
    headings = [MODES.column(name).label for name in described] + [TABLES[name].label for name in QUESTIONS]
    book.put_row(sheet, _HEADINGS_ROW, map(t.show, headings), book.style(**HEADING))
    for row, mode in enumerate(modes.rows, _HEADINGS_ROW + 1):
        book.put_row(sheet, row, (mode[name] for name in described), book.style(**WRAPPED, num_format="@"))
        book.put_row(sheet, row, [None] * len(QUESTIONS), answer, first=len(described))
    for column, name in enumerate([*described, *QUESTIONS]):
        sheet.set_column(column, column, {"code": 10, "failure_mode": 44}.get(name, 17))
        if name in QUESTIONS:
            question = Column(name, TABLES[name].label, TERM)
            add_drop_down(sheet, question, t, _HEADINGS_ROW + 1, _HEADINGS_ROW + max(1, len(modes)), column)
    sheet.set_column(len(headings), len(headings), 3)
    put_listing(book, sheet, term_guide(study, t), t, top=_HEADINGS_ROW, left=len(headings) + 1)
    sheet.freeze_panes(_HEADINGS_ROW + 1, 1)
    add_listing(book, consequence_guide(study, t), t)
    return book.close()


def questionnaires(study: Study, t: Language) -> bytes:
    """A ZIP file of one questionnaire per expert; with no experts yet, of one whose name is left blank."""
    buffer, taken = io.BytesIO(), set[str]()
    with zipfile.ZipFile(buffer, "w") as archive:
        for expert in study.table("experts")["expert"] or (None,):
            stem = file_stem(f"{t('questionnaire.sheet')} {expert or ''}")
            name = unique(stem, taken, f"{stem}-{{}}".format)
            archive.writestr(f"{name}.xlsx", questionnaire(study, expert, t))
    return buffer.getvalue()
