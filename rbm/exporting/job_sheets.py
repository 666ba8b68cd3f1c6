"""A week's job sheets to print: one for each person or machine, with a box to tick for each job."""

from datetime import date, timedelta

from rbm.exporting.excel import HEADING, TITLE, WRAPPED, Book
from rbm.exporting.listings import A4, text_height
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import monday, schedule
from rbm.topics.plan.analysis.selection import Selection, grouped
from rbm.topics.plan.present import tasks

BOX = "☐"
_TOP = 3  # The headings' row.
_WIDTHS = (5, 24, 42, 16, 8, *(7,) * 7, 30)
_DAYS = range(5, 12)  # Their columns.


def _boxes(entry: Entry, days: list[date], first: date) -> list[str]:
    counts = [entry.times(day, day + timedelta(days=1)) or int(entry.days_overdue > 0 and day == first) for day in days]
    return [" ".join(BOX * count) if count <= 6 else f"{BOX} ×{count}" for count in counts]


def job_sheets(study: Study, t: Language, today: date, selection: Selection, by: str) -> bytes:
    """For the selection's week, or else the plan's first. `by` is "owner" or "equipment"."""
    plan, book = schedule(study, today), Book()
    week = selection.week if isinstance(selection.week, date) else monday(plan.start)
    days = [week + timedelta(days=n) for n in range(7)]
    headings = ["#", label("actions", "equipment", t), t("plan.task"), label("actions", "owner", t), t("sheets.hours")]
    headings += [f"{name}\n{day.day}" for name, day in zip(t("sheets.days").split(), days, strict=True)]
    headings.append(t("sheets.found"))
    ruled = {**WRAPPED, "border": 1, "border_color": "#777777"}
    cell, box = (
        book.style(**ruled, align="left"),
        book.style(**ruled | {"valign": "vcenter"}, align="center", font_size=14),
    )
    for name, entries in grouped(plan, selection._replace(week=week), by).items():
        title = str(name or t(f"plan.no_{by}"))
        sheet = book.sheet(title)
        book.put(sheet, 0, 0, f"{t('sheets.title')}: {title}", book.style(**TITLE))
        book.put(sheet, 1, 0, " · ".join(filter(None, (tasks.week_name(week, t), study.setting("title")))))
        book.put_row(sheet, _TOP, headings, book.style(**HEADING, align="center"))
        sheet.set_row(_TOP, 32)
        in_order = sorted(entries, key=lambda e: (not e.days_overdue, e.task.priority, e.equipment or ""))
        for row, entry in enumerate(in_order, _TOP + 1):
            task, boxes = entry.task, _boxes(entry, days, plan.start)
            about = [t("sheets.priority", priority=tasks.priority(task, t).name), tasks.every(entry, t)]
            about += filter(None, [tasks.on_meter(entry, t)])
            about += [t("sheets.overdue", day=entry.due)] if entry.days_overdue else []
            words = f"{t.show(task.action)}\n{' · '.join(about)}"
            texts = [entry.number, entry.equipment, words, task.owner, task.hours, *boxes, None]
            for column, text in enumerate(texts):
                book.put(sheet, row, column, text, box if column in _DAYS else cell)
            heights = (text_height(str(text or ""), width) for text, width in zip(texts, _WIDTHS, strict=True))
            sheet.set_row(row, max(40, *heights))
        book.put(sheet, _TOP + len(entries) + 2, 1, t("sheets.signed"))
        for column, width in enumerate(_WIDTHS):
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
