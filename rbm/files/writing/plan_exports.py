"""The maintenance plan for other programs: a flat CSV, and an iCalendar file (RFC 5545)."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta

from rbm.analysis.plan.schedule import Entry, schedule
from rbm.files.writing.excel import csv_bytes
from rbm.present.hazop.names import cell_text, label
from rbm.present.language import Language
from rbm.present.plan.tasks import every, why
from rbm.study.intervals import interval_text
from rbm.study.model import Study

CSV_COLUMNS = (
    "number", "action", "codes", "equipment", "priority", "kind", "new", "recurring", "every", "interval",
    "interval_unit", "interval_days", "owner", "status", "due", "next_date", "hours", "npr", "sil", "why",
)  # fmt: skip


def plan_csv(study: Study, t: Language, today: date) -> bytes:
    """A row for each task. Headings, keys, numbers and dates are the same in every language, so a mapping lasts."""
    modes = study.table("modes")
    equipment = dict(zip(modes["code"], modes["equipment"], strict=True))

    def row(entry: Entry) -> list[object]:
        task, only = entry.task, entry.task.every[0] if len(entry.task.every) == 1 else None
        return [
            entry.number,
            " ".join(t.show(task.action).split()),
            "; ".join(task.codes),
            "; ".join(dict.fromkeys(filter(None, map(equipment.get, task.codes)))),
            task.priority,
            task.kind,
            *("yes" if flag else "no" for flag in (task.new, task.every)),
            interval_text(task.every, "en"),
            only and f"{only.amount / only.times:.10g}",
            only and only.unit,
            entry.cycle and f"{entry.cycle.days:.6g}",
            task.owner,
            task.status,
            task.due,
            entry.next,
            task.hours,
            task.top and task.top.npr,
            task.event and task.event.required,
            why(study, t, task),
        ]

    return csv_bytes([CSV_COLUMNS, *map(row, schedule(study, today).entries)])


def _escaped(text: str) -> str:
    return re.sub(r"([\\;,])", r"\\\1", text).replace("\n", "\\n")


def _folded(line: str) -> Iterator[bytes]:
    """In pieces of at most 75 bytes, never cut inside a character."""
    rest = line.encode()
    while len(rest) > 75:
        cut = next(place for place in range(75, 0, -1) if rest[place] & 0xC0 != 0x80)
        yield rest[:cut]
        rest = b" " + rest[cut:]
    yield rest


def _rule(entry: Entry, days: list[date]) -> str | None:
    """The rule that gives those days, where calendars agree on one. They skip a month that lacks the 31st."""
    cycle = entry.cycle
    if cycle is None or entry.anchor is None or len(days) < 2:
        return None
    if cycle.months:
        return f"FREQ=MONTHLY;INTERVAL={cycle.months};COUNT={len(days)}" if entry.anchor.day <= 28 else None
    whole = cycle.days < 1 or cycle.days == int(cycle.days)
    return f"FREQ=DAILY;INTERVAL={max(1, int(cycle.days))};COUNT={len(days)}" if whole else None


def _about(study: Study, t: Language, entry: Entry) -> list[str]:
    task = entry.task
    cells = {name: cell_text("actions", name, getattr(task, name) or None, t) for name in ("codes", "owner", "hours")}
    details = [f"{label('actions', n, t)}: {text}" for n, text in {"every": every(entry, t), **cells}.items() if text]
    details += [f"{t('plan.overdue')}: {t.date(task.due)}"] if entry.days_overdue else []
    description = "\n".join([why(study, t, task), *details])
    return [
        f"SUMMARY:{_escaped(t.show(task.action))}",
        f"DESCRIPTION:{_escaped(description)}",
        f"PRIORITY:{4 * task.priority - 3}",  # High, medium and low are 1, 5 and 9.
        "TRANSP:TRANSPARENT",
    ]


def plan_ics(study: Study, t: Language, today: date) -> bytes:
    """All-day events for the plan's twelve months. A task that is first due later gets that one date."""
    plan, title, seen = schedule(study, today), study.setting("title") or t("page.plan.title"), Counter[str]()
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//RBM//Maintenance plan//EN", f"X-WR-CALNAME:{_escaped(title)}"]
    for entry in plan.entries:
        if entry.next is None:
            continue
        # The same task keeps its identity in a later export, so importing again updates it.
        name = repr((study.setting("title"), entry.task.action.en, entry.task.codes))
        seen[name] += 1
        identity = hashlib.sha256(f"{name}{seen[name]}".encode()).hexdigest()[:24]
        days, about = plan.dates(entry) or [min(entry.next, date(9999, 1, 1))], _about(study, t, entry)
        rule = _rule(entry, days)
        for number, day in enumerate(days[:1] if rule else days):
            lines += ["BEGIN:VEVENT", f"UID:{identity}-{number}@rbm", f"DTSTAMP:{today:%Y%m%d}T000000Z"]
            lines += [f"DTSTART;VALUE=DATE:{day:%Y%m%d}", f"DTEND;VALUE=DATE:{day + timedelta(days=1):%Y%m%d}"]
            lines += [*([f"RRULE:{rule}"] if rule else []), *about, "END:VEVENT"]
    return b"".join(piece + b"\r\n" for line in [*lines, "END:VCALENDAR"] for piece in _folded(line))
