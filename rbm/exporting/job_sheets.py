"""Job sheets for a week or a month: one for each person, site or machine, with a box to tick for each job."""

from datetime import date, timedelta
from itertools import pairwise

from rbm.exporting.excel import HEADING, TITLE, WRAPPED, Book
from rbm.exporting.listings import A4, text_height
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import WEEK, monday, schedule
from rbm.topics.plan.analysis.selection import Selection, Span, first_week, grouped
from rbm.topics.plan.present import tasks

BOX = "☐"
_TOP = 3  # The headings' row.
_BEFORE = (5, 24, 42, 16, 8)  # The widths of the columns before the boxes.


def _columns(span: Span, t: Language) -> dict[Span, str]:
    """A week's days, or a month's weeks, with their headings."""
    if span.is_week:
        days = pairwise(span.first + timedelta(days=n) for n in range(8))
        return {Span(*day): f"{name}\n{day[0].day}" for name, day in zip(t("sheets.days").split(), days, strict=True)}
    edges = sorted({min(max(monday(span.first) + n * WEEK, span.first), span.end) for n in range(7)})
    return {
        Span(first, end): "–".join(map(str, dict.fromkeys((first.day, (end - timedelta(days=1)).day))))
        for first, end in pairwise(edges)
    }


def _box(entry: Entry, part: Span, start: date) -> str:
    """What was due before the plan's `start`, or has no date, has its box on that day."""
    count = sum(entry.times(part)) or int(part.first <= max(entry.due or start, start) < part.end)
    return " ".join(BOX * count) if count <= 6 else f"{BOX} ×{count}"


def job_sheets(study: Study, t: Language, today: date, selection: Selection, by: str) -> bytes:
    """For the selection's span, or else the plan's first week. `by` is "owner", "site" or "equipment"."""
    plan, book = schedule(study, today), Book()
    span = selection.span or first_week(plan)
    parts = _columns(span, t)
    widths = (*_BEFORE, *[49 // len(parts)] * len(parts), 30)
    headings = ["#", label("actions", "equipment", t), t("plan.task"), label("actions", "owner", t), t("sheets.hours")]
    headings += [*parts.values(), t("sheets.found")]
    ruled = {**WRAPPED, "border": 1, "border_color": "#777777"}
    cell, box = (
        book.style(**ruled, align="left"),
        book.style(**ruled | {"valign": "vcenter"}, align="center", font_size=14),
    )
    for name, entries in grouped(plan, selection._replace(span=span), by).items():
        title = str(name or t(f"plan.no_{by}"))
        sheet = book.sheet(title)
        book.put(sheet, 0, 0, f"{t('sheets.title')}: {title}", book.style(**TITLE))
        book.put(sheet, 1, 0, " · ".join(filter(None, (tasks.span_name(span, t), study.setting("title")))))
        book.put_row(sheet, _TOP, headings, book.style(**HEADING, align="center"))
        sheet.set_row(_TOP, 32)
        in_order = sorted(entries, key=lambda e: (not e.days_overdue, e.task.priority, e.equipment or ""))
        for row, entry in enumerate(in_order, _TOP + 1):
            task, boxes = entry.task, [_box(entry, part, plan.start) for part in parts]
            about = [t("sheets.priority", priority=tasks.priority(task, t).name), tasks.every(entry, t)]
            about += filter(None, [tasks.on_meter(entry, t)])
            about += [t("sheets.overdue", day=entry.due)] if entry.days_overdue else []
            words = f"{t.show(task.action)}\n{' · '.join(about)}"
            texts = [entry.number, entry.equipment, words, task.owner, task.hours, *boxes, None]
            for column, text in enumerate(texts):
                book.put(sheet, row, column, text, box if 0 <= column - len(_BEFORE) < len(parts) else cell)
            heights = (text_height(str(text or ""), width) for text, width in zip(texts, widths, strict=True))
            sheet.set_row(row, max(40, *heights))
        book.put(sheet, _TOP + len(entries) + 2, 1, t("sheets.signed"))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.set_margins(0.4, 0.4, 0.5, 0.6)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, _TOP)
        sheet.set_footer("&L&A&R&P / &N")
    if not book.workbook.worksheets():
        book.put(book.sheet(t("sheets.title")), 0, 0, t("plan.none_selected"))
    return book.close()
