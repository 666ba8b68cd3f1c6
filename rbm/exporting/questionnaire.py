"""A questionnaire workbook for each expert. The returned files upload as they are."""

import io
import zipfile
from collections.abc import Sequence

from rbm.exporting.excel import HEADING, TITLE, WRAPPED, Book, file_stem, unique
from rbm.exporting.listings import A4, add_listing, text_height
from rbm.exporting.workbook import add_drop_down
from rbm.present.language import Language
from rbm.study.declare import Column
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.topics.risk.edits import lasting_keys
from rbm.topics.risk.edits.answering import QUESTIONS
from rbm.topics.risk.present.guides import consequence_guide, frequency_line, severity_words
from rbm.topics.risk.tables.experts import EXPERTS
from rbm.topics.risk.tables.modes import MODES, TAXONOMY
from rbm.topics.risk.tables.surveys import LASTING_KEY, TERM

_HEADINGS_ROW = 4
_WIDTHS = {"code": 10, "failure_mode": 40, LASTING_KEY.name: 11}
_WIDTH = 16


def _guide(study: Study, t: Language) -> str:
    severe = " · ".join(f"{w.capitalize()}: {s}" for w, s in zip(TERM.options(t.code), severity_words(t), strict=True))
    lines = ((TABLES["probability"].label, frequency_line(study, t)), (TABLES["severity"].label, severe))
    return "\n".join(f"{t.show(label).upper()}. {words}" for label, words in lines)


def questionnaire(study: Study, expert: str | None, t: Language, questions: Sequence[str] = QUESTIONS["each"]) -> bytes:
    """The expert's name and the guide on top of each printed page, then a row per mode with drop-downs.

    The last column has the lasting keys, by which the answers find a mode or an expert that was renamed since.
    """
    book, modes, keys = Book(), study.table("modes"), lasting_keys.keys(study, "modes")
    sheet, ruled = book.sheet(t("questionnaire.sheet")), {**WRAPPED, "border": 1, "border_color": "#BBBBBB"}
    answer, faint = book.style(**ruled, bg_color="#FFF9E5"), book.style(font_size=7, font_color="#777777", valign="top")
    described = ["code", *(name for name in TAXONOMY if modes.has(name)), "failure_mode"]
    widths = [_WIDTHS.get(name, _WIDTH) for name in (*described, *questions, LASTING_KEY.name)]
    last = len(widths) - 1
    book.put(sheet, 0, 0, study.setting("title") or t("questionnaire.sheet"), book.style(**TITLE))
    book.put(sheet, 1, 0, t.show(EXPERTS.column("expert").label), book.style(bold=True))
    book.put(sheet, 1, 1, expert, answer)
    book.put(sheet, 1, last, lasting_keys.signature(study, expert), faint)
    for row, words in ((2, t("questionnaire.how")), (3, _guide(study, t))):
        sheet.merge_range(row, 0, row, last, "", book.style(**WRAPPED))
        book.put(sheet, row, 0, words, book.style(**WRAPPED))
        sheet.set_row(row, text_height(words, 1.1 * sum(widths)))
    headings = [*(MODES.column(name).label for name in described), *(TABLES[name].label for name in questions)]
    book.put_row(sheet, _HEADINGS_ROW, map(t.show, headings), book.style(**HEADING))
    book.put(sheet, _HEADINGS_ROW, last, t.show(LASTING_KEY.label), faint)
    sheet.set_row(_HEADINGS_ROW, 32)
    for row, mode in enumerate(modes.rows, _HEADINGS_ROW + 1):
        book.put_row(sheet, row, (mode[name] for name in described), book.style(**ruled, num_format="@"))
        book.put_row(sheet, row, [None] * len(questions), answer, first=len(described))
        book.put(sheet, row, last, keys[mode["code"]], faint)
        sheet.set_row(row, max(22, *(text_height(mode[n] or "", w) for n, w in zip(described, widths, strict=False))))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    for column, name in enumerate(questions, len(described)):
        question = Column(name, TABLES[name].label, TERM)
        add_drop_down(sheet, question, t, _HEADINGS_ROW + 1, _HEADINGS_ROW + max(1, len(modes)), column)
    sheet.freeze_panes(_HEADINGS_ROW + 1, 1)
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0, _HEADINGS_ROW)
    sheet.set_footer("&R&P / &N")
    add_listing(book, consequence_guide(study, t), t)
    return book.close()


def questionnaires(study: Study, t: Language, questions: Sequence[str] = QUESTIONS["each"]) -> bytes:
    """A ZIP file of one questionnaire per expert; with no experts yet, of one whose name is left blank."""
    buffer, taken = io.BytesIO(), set[str]()
    with zipfile.ZipFile(buffer, "w") as archive:
        for expert in study.table("experts")["expert"] or (None,):
            stem = file_stem(f"{t('questionnaire.sheet')} {expert or ''}")
            name = unique(stem, taken, f"{stem}-{{}}".format)
            archive.writestr(f"{name}.xlsx", questionnaire(study, expert, t, questions))
    return buffer.getvalue()
