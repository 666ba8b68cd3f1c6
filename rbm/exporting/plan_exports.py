"""The maintenance plan for other programs: a flat CSV, and an iCalendar file (RFC 5545)."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, timedelta

from rbm.exporting.excel import csv_bytes
from rbm.present.columns import cell_text, label
from rbm.present.language import Language
from rbm.study import ids
from rbm.study.declare import TASK_IDS
from rbm.study.intervals import interval_text
from rbm.study.kinds import YES_NO, as_text
from rbm.study.model import Study
from rbm.study.table import Cells, Table
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import Schedule, schedule
from rbm.topics.plan.present.tasks import every, why
from rbm.topics.plan.tables import CALENDAR_EVENTS

CSV_COLUMNS = (
    "number", "action", "codes", "equipment", "priority", "kind", "new", "recurring", "every", "interval",
    "interval_unit", "interval_days", "owner", "status", "due", "next_date", "hours", "npr", "sil", "why",
    "last_done", "cost", "yearly_cost",
)  # fmt: skip
_NUMBERS = ("interval_days", "hours", "npr", "cost", "yearly_cost")
_EPOCH, _LAST_DAY, _LAST_RECORDED = datetime(2025, 1, 1, tzinfo=UTC), date(9999, 1, 1), date(2200, 1, 1)
_KEPT = 730  # Days for which a dropped task is cancelled in every file, as not every file is imported.


def plan_csv(study: Study, t: Language, today: date, semicolons: bool = False) -> bytes:
    """A row for each task. Headings, keys, numbers and dates are the same in every language, so a mapping lasts.

    With `semicolons` it is for people instead: in their words, and as an Excel with decimal commas expects it.
    """

    def row(entry: Entry) -> list[object]:
        task, only = entry.task, entry.task.every[0] if len(entry.task.every) == 1 else None
        return [
            entry.number,
            " ".join(t.show(task.action).split()),
            "; ".join(task.codes),
            entry.equipment,
            task.priority if task.assessed or not semicolons else None,
            task.kind,
            *("yes" if flag else "no" for flag in (task.new, task.every)),
            interval_text(task.every, "en"),
            only and f"{only.amount / only.times:.10g}",
            only and only.unit,
            entry.cycle and f"{entry.cycle.days:.6g}",
            task.owner,
            task.status,
            entry.due if entry.days_overdue else task.due,
            entry.next,
            task.hours,
            task.top and task.top.npr,
            task.event and task.event.required,
            why(study, t, task),
            entry.last_done,
            task.cost,
            None if (yearly := entry.yearly_cost) is None else round(yearly, 2),
        ]

    def worded(entry: Entry) -> Iterable[object]:
        cells, task = dict(zip(CSV_COLUMNS, row(entry), strict=True)), entry.task
        cells |= {name: cell_text("actions", name, getattr(task, name), t) for name in ("kind", "status")}
        cells |= {name: YES_NO.text(cells[name] == "yes", t.code) for name in ("new", "recurring")}
        cells |= {name: as_text(cells[name]).replace(".", ",") for name in _NUMBERS if cells[name] is not None}
        cells["every"] = interval_text(task.every, t.code)
        return [cell for name, cell in cells.items() if name not in ("interval", "interval_unit")]

    entries = schedule(study, today).entries
    if semicolons:
        return csv_bytes([t("plan.csv_headings").split("; "), *map(worded, entries)], ";")
    return csv_bytes([CSV_COLUMNS, *map(row, entries)])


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
    if days != cycle.dates(entry.anchor, days[0], days[-1] + timedelta(days=1)):  # Some are moved to a working day.
        return None
    if cycle.months:
        return f"FREQ=MONTHLY;INTERVAL={cycle.months};COUNT={len(days)}" if entry.anchor.day <= 28 else None
    whole = cycle.days < 1 or cycle.days == int(cycle.days)
    return f"FREQ=DAILY;INTERVAL={max(1, int(cycle.days))};COUNT={len(days)}" if whole else None


def _about(study: Study, t: Language, entry: Entry) -> list[str]:
    task = entry.task
    cells = {name: cell_text("actions", name, getattr(task, name) or None, t) for name in ("codes", "owner", "hours")}
    cells = {"equipment": entry.equipment, **cells}
    details = [f"{label('actions', n, t)}: {text}" for n, text in {"every": every(entry, t), **cells}.items() if text]
    details += [f"{t('plan.overdue')}: {t.date(entry.due)}"] if entry.days_overdue else []
    description = "\n".join([why(study, t, task), *details])
    return [
        f"SUMMARY:{_escaped(f'{entry.equipment} · ' * task.scope.shared + t.show(task.action))}",
        *([f"LOCATION:{_escaped(entry.equipment)}"] if entry.equipment else []),
        f"DESCRIPTION:{_escaped(description)}",
        f"PRIORITY:{4 * task.priority - 3 if task.assessed else 0}",  # High, medium and low are 1, 5 and 9; 0 is none.
        "TRANSP:TRANSPARENT",
    ]


def _events(plan: Schedule, entry: Entry) -> list[tuple[date, str | None]]:
    """A task's events, each a first day and a rule. A task that is first due after the twelve months gets that day."""
    days = plan.dates(entry) or [min(entry.next or plan.start, _LAST_DAY)]
    rule = _rule(entry, days)
    return [(day, rule) for day in (days[:1] if rule else days)]


def _identifiers(study: Study, jobs: Sequence[Entry]) -> list[str]:
    """For each task, the identifier that it was exported under, or else a new one.

    A new one follows from the title, the task and its modes, and twins take theirs in an order of their own, so a
    study that is read again from its files gives the same.
    """

    def order(place: int) -> tuple[str, str]:
        task = jobs[place].task
        return ids.mark(repr((interval_text(task.every, "en"), task.owner, task.kind))), task.due or ""

    earlier, counts, found = study.table("calendar_events"), Counter[str](), dict[int, str]()
    known, free, taken = log.by_task(earlier), set(earlier["uid"]), set(earlier["uid"])
    for place in sorted(range(len(jobs)), key=order):
        rows = (row for one in jobs[place].ids for row in known.get(one, ()))
        uid = next((row["uid"] for row in rows if row["uid"] in free), None)
        task = jobs[place].task
        name = (
            repr((study.setting("title"), task.action.en, task.codes))
            + (jobs[place].equipment or "") * task.scope.shared
        )
        while uid is None:
            counts[name] += 1
            uid = None if (new := ids.mark(f"{name}{counts[name]}", 24)) in taken else new
        free.discard(uid)
        found[place] = uid
    return [found[place] for place in range(len(jobs))]


def _identified(study: Study, today: date) -> tuple[dict[str, Entry], dict[str, Cells]]:
    """By identifier: the dated tasks, and the record of all that has been exported, this time included."""
    plan, earlier = schedule(study, today), {row["uid"]: row for row in study.table("calendar_events").rows}
    entries = [entry for entry in plan.entries if entry.next]
    now = dict(zip(_identifiers(study, entries), entries, strict=True))
    record: dict[str, Cells] = {
        uid: row for uid, row in earlier.items() if (today - date.fromisoformat(row["first_day"])).days < _KEPT
    }
    for uid, entry in now.items():
        events = _events(plan, entry)
        count = max(len(events), earlier[uid]["exported"] if uid in earlier else 0)
        first = min(events[0][0], _LAST_RECORDED).isoformat()
        task = {"summary": log.summary(entry.task, entry.machine), TASK_IDS: entry.ids}
        record[uid] = {"uid": uid, **task, "exported": count, "first_day": first}
    return now, record


def calendar_record(study: Study, today: date) -> Table:
    """The study's `calendar_events` once `plan_ics` has been handed out."""
    return CALENDAR_EVENTS.complete(Table.from_rows(_identified(study, today)[1].values()))


def plan_ics(study: Study, t: Language, today: date, now: datetime | None = None) -> bytes:
    """All-day events for the plan's twelve months, and a cancellation of each earlier event that is no longer one.

    SEQUENCE counts seconds, so a later file outranks an earlier one even if it comes from a copy of the study.
    """
    plan, title = schedule(study, today), study.setting("title") or t("page.plan.title")
    now = (now or datetime.now(UTC)).astimezone(UTC)
    revision = [f"DTSTAMP:{now:%Y%m%dT%H%M%SZ}", f"SEQUENCE:{max(1, int((now - _EPOCH).total_seconds()))}"]
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//RBM//Maintenance plan//EN", f"X-WR-CALNAME:{_escaped(title)}"]
    entries, record = _identified(study, today)
    for uid, row in record.items():
        events: list[tuple[date, list[str]]] = []
        if entry := entries.get(uid):
            about = [*_about(study, t, entry), "STATUS:CONFIRMED"]
            events = [(day, [*([f"RRULE:{rule}"] if rule else []), *about]) for day, rule in _events(plan, entry)]
        # Some calendars ignore the status, so the title says it too.
        summary = t("plan.ics_date_dropped" if entry else "plan.ics_cancelled", task=row["summary"] or "")
        cancelled = [f"SUMMARY:{_escaped(summary)}", "TRANSP:TRANSPARENT", "STATUS:CANCELLED"]
        events += [(date.fromisoformat(row["first_day"]), cancelled)] * (int(row["exported"]) - len(events))
        for number, (day, said) in enumerate(events):
            lines += ["BEGIN:VEVENT", f"UID:{_escaped(uid)}-{number}@rbm", *revision]
            lines += [f"DTSTART;VALUE=DATE:{day:%Y%m%d}", f"DTEND;VALUE=DATE:{day + timedelta(days=1):%Y%m%d}"]
            lines += [*said, "END:VEVENT"]
    return b"".join(piece + b"\r\n" for line in [*lines, "END:VCALENDAR"] for piece in _folded(line))
