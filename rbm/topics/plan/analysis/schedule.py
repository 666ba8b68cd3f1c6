"""The plan on a calendar of twelve months, with its workload and what is overdue."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, cached_property
from typing import NamedTuple

from rbm.methods import levelling
from rbm.methods.recurrence import YEAR_DAYS, Cycle, add_months
from rbm.study.intervals import interval_text
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.topics.actions.tables import Status
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.tasks import Task, tasks
from rbm.topics.plan.tables import FIRST_DATES

MONTHS = 12
WEEK = timedelta(days=7)
_EPOCH = date(2024, 1, 1)  # A Monday. Without a start date, tasks are spread from here, so today does not move them.
_FIRST_MONTH, _FIRST_YEAR = Cycle(YEAR_DAYS / 12, 1), Cycle(YEAR_DAYS, 12)


class Entry(NamedTuple):
    """A task on the calendar, `number`ed from 1 in the plan's order. `counts` is how often it falls in each month.

    It is `due` on a day that may have passed. On the calendar it is counted from `anchor`, and first falls on `next`.
    Without them, `undated` says why: "done", "no_date", "no_hours", or "no_age" for a replacement that nobody has
    dated. `spread` tells a date that the plan gave it.
    """

    number: int
    task: Task
    due: date | None = None
    anchor: date | None = None
    next: date | None = None
    counts: tuple[int, ...] = (0,) * MONTHS
    undated: str | None = None
    days_overdue: int = 0
    last_done: date | None = None
    spread: bool = False

    @property
    def cycle(self) -> Cycle | None:
        return self.task.cycle

    def times(self, start: date, end: date) -> int:
        """How often it falls from `start` up to, and not on, `end`."""
        if self.anchor is None or self.next is None:
            return 0
        if self.cycle is None:
            return int(start <= self.anchor < end)
        return max(self.cycle.before(self.anchor, end) - self.cycle.before(self.anchor, max(start, self.next)), 0)


class Load(NamedTuple):
    """One owner's work in each month."""

    jobs: list[int]
    hours: list[float]


@dataclass(frozen=True)
class Schedule:
    """From `start` up to, and not on, `end`. What is overdue is so on `as_of`."""

    start: date
    end: date
    as_of: date
    months: tuple[date, ...]
    entries: tuple[Entry, ...]

    @cached_property
    def overdue(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if entry.days_overdue)

    @cached_property
    def placed(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if any(entry.counts))

    def undated(self, why: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.undated == why]

    @cached_property
    def workload(self) -> dict[str | None, Load]:
        """By owner, busiest first. Names that differ only in capitals are one owner."""
        found: dict[str | None, Load] = {}
        names: dict[str, str | None] = {}
        for entry in self.placed:
            owner = names.setdefault((entry.task.owner or "").casefold(), entry.task.owner)
            load = found.setdefault(owner, Load([0] * MONTHS, [0.0] * MONTHS))
            for month, count in enumerate(entry.counts):
                load.jobs[month] += count
                load.hours[month] += count * (entry.task.hours or 0)
        return dict(sorted(found.items(), key=lambda item: -sum(item[1].jobs)))

    def dates(self, entry: Entry) -> list[date]:
        """The days on which a task falls."""
        if entry.anchor is None or not any(entry.counts):
            return []
        return entry.cycle.dates(entry.anchor, self.start, self.end) if entry.cycle else [entry.anchor]


def monday(day: date) -> date:
    return day - timedelta(days=day.weekday())


def _day(cell: str | None) -> date | None:
    return date.fromisoformat(cell) if cell else None


def _known(number: int, task: Task, done: log.Done | None, today: date) -> Entry:
    """With the date that follows from its due date and from when it was last done: the earlier, if both give one."""
    days = (_day(task.last_done), done.day if done else None)
    due, last = _day(task.due), max((day for day in days if day and day <= today), default=None)
    if not task.every:
        finished = task.status == Status.DONE or (task.origin == "strategy" and done is not None)
        why = "done" if finished else None if due else "no_date"
        return Entry(number, task, None if why else due, undated=why, last_done=last)
    if due and task.status == Status.DONE and due <= today and not last:
        last = due
    if due and last and (due <= last or (done and due in done.were_due)):
        due = None
    if not task.cycle:
        return Entry(number, task, due, undated="no_hours", last_done=last)
    after = max(task.cycle.nth(last, 1), last + timedelta(days=1)) if last else None
    due = min(filter(None, (due, after)), default=None)
    return Entry(
        number, task, due, undated="no_age" if not due and task.work == "replacement" else None, last_done=last
    )


def _span(task: Task, cycle: Cycle) -> Cycle:
    """Within which a task with no date is first done."""
    longest = _FIRST_MONTH if task.priority == 1 else _FIRST_YEAR
    return cycle if cycle.days <= longest.days else longest


@step
def _dated(study: Study, today: date) -> tuple[Entry, ...]:
    """Every task with its due date: its own, the one that it was given before, or a new one."""
    found, begins = tasks(study), _day(study.setting("plan_start"))
    done, given, start = log.done(study, today), log.first_dates(study), max(begins or today, today)
    entries = [_known(place + 1, task, done.get(place), today) for place, task in enumerate(found)]
    jobs: dict[int, levelling.Job] = {}
    for place, entry in enumerate(entries):
        if (cycle := entry.cycle) is None or entry.undated:
            continue
        task, span = entry.task, _span(entry.task, cycle)
        if not entry.due and (day := given.get(place)) and (begins or day) <= day <= span.nth(start, 1):
            entries[place] = entry = entry._replace(due=day, spread=True)
        owner, machine = (task.owner or "").casefold(), (task.equipment or "").casefold()
        jobs[place] = levelling.Job(cycle, span.days, task.hours or 1, owner, machine, entry.due)
    origin = begins or _EPOCH
    for (place, job), first in zip(jobs.items(), levelling.first_days(list(jobs.values()), origin), strict=True):
        if job.first is None:
            span = _span(found[place], job.cycle)
            entries[place] = entries[place]._replace(due=span.nth(first, span.before(first, start)), spread=True)
    return tuple(entries)


@step
def schedule(study: Study, today: date) -> Schedule:
    """From today, or the study's start date if that is later, to the end of the twelfth calendar month."""
    start = max(_day(study.setting("plan_start")) or today, today)
    firsts = [add_months(start.replace(day=1), n) for n in range(MONTHS + 1)]
    edges = [start, *firsts[1:]]

    @cache
    def counts(cycle: Cycle | None, anchor: date) -> tuple[int, ...]:
        totals = [cycle.before(anchor, edge) if cycle else int(anchor < edge) for edge in edges]
        return tuple(b - a for a, b in itertools.pairwise(totals))

    def placed(entry: Entry) -> Entry:
        if entry.due is None:
            return entry
        anchor = max(entry.due, start)
        entry = entry._replace(days_overdue=max((today - entry.due).days, 0))
        return (
            entry if entry.undated else entry._replace(anchor=anchor, next=anchor, counts=counts(entry.cycle, anchor))
        )

    return Schedule(start, firsts[-1], today, tuple(firsts[:-1]), tuple(map(placed, _dated(study, today))))


@step
def dates_to_keep(study: Study, today: date) -> Table:
    """The study's `first_dates` once this plan has been seen. What recurs within the week needs none.

    A task that has had a date of its own since keeps its row, which an undo would need.
    """
    given = log.first_dates(study)
    rows = [
        {"first_due": day.isoformat(), **log.cells(entry.task)}
        for place, entry in enumerate(_dated(study, today))
        if entry.cycle and entry.cycle.days >= WEEK.days and (day := entry.due if entry.spread else given.get(place))
    ]
    return FIRST_DATES.complete(Table.from_rows(rows))


def weeks(plan: Schedule) -> Iterator[date]:
    """The Monday of each of its weeks."""
    return itertools.takewhile(lambda day: day < plan.end, (monday(plan.start) + n * WEEK for n in itertools.count()))


def records(study: Study, today: date) -> list[dict[str, object]]:
    return [
        {"action": task.action.en, "codes": list(task.codes), "priority": task.priority}
        | {"every": interval_text(task.every, "en") or None}
        | {name: getattr(task, name) for name in ("owner", "kind", "origin", "status", "due", "hours", "equipment")}
        | {"last_done": entry.last_done and str(entry.last_done), "next_due": entry.due and str(entry.due)}
        | {"overdue": entry.days_overdue > 0, "cost": task.cost, "yearly_cost": task.yearly_cost}
        for entry in schedule(study, today).entries
        for task in [entry.task]
    ]
