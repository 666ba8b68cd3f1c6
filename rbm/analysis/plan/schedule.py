"""The plan on a calendar of twelve months, with its workload and what is overdue."""

import itertools
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from typing import NamedTuple

from rbm.analysis.plan.tasks import Task, tasks
from rbm.methods.limits import denoise
from rbm.methods.recurrence import YEAR_DAYS, Cycle, add_months
from rbm.study.intervals import Period
from rbm.study.model import Study, step

MONTHS = 12
_UNFINISHED = ("open", "in_progress")


class Entry(NamedTuple):
    """A task on the calendar, `number`ed from 1 in the plan's order. `counts` is how often it falls in each month.

    It is counted from `anchor`, and is first due on `next`. Without them, `undated` says why: "done", "no_date" or
    "no_hours".
    """

    number: int
    task: Task
    cycle: Cycle | None
    anchor: date | None
    next: date | None
    counts: tuple[int, ...]
    undated: str | None
    days_overdue: int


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


def _cycle(period: Period, operating_hours: float | None, shift_hours: float) -> Cycle | None:
    amount = period.amount / period.times
    if period.unit in ("hour", "shift"):
        hours = amount * (shift_hours if period.unit == "shift" else 1)
        return Cycle(hours * YEAR_DAYS / operating_hours) if operating_hours else None
    if period.unit in ("day", "week"):
        return Cycle(amount * (7 if period.unit == "week" else 1))
    months = denoise(amount * (12 if period.unit == "year" else 1))
    return Cycle(months * YEAR_DAYS / 12, int(months) if months.is_integer() else 0)


@step
def schedule(study: Study, today: date) -> Schedule:
    """From the study's start date, or else today, to the end of the twelfth calendar month."""
    start = date.fromisoformat(study.setting("plan_start") or today.isoformat())
    firsts = [add_months(start.replace(day=1), n) for n in range(MONTHS + 1)]
    edges, as_of = [start, *firsts[1:]], max(today, start)
    operating, shift = study.setting("operating_hours"), study.setting("shift_hours")

    @cache
    def place(
        every: tuple[Period, ...], anchor: date
    ) -> tuple[Cycle | None, date | None, date | None, tuple[int, ...], str | None]:
        if not every:
            return None, anchor, anchor, tuple(int(a <= anchor < b) for a, b in itertools.pairwise(edges)), None
        cycles = [_cycle(period, operating, shift) for period in every]
        if None in cycles:
            return None, None, None, (0,) * MONTHS, "no_hours"
        cycle = min(filter(None, cycles))
        totals = [cycle.before(anchor, edge) for edge in edges]
        return cycle, anchor, cycle.nth(anchor, totals[0]), tuple(b - a for a, b in itertools.pairwise(totals)), None

    entries = []
    for number, task in enumerate(tasks(study), 1):
        due, unfinished = date.fromisoformat(task.due) if task.due else None, task.status in _UNFINISHED
        if not task.every and (task.status == "done" or due is None):
            why = "done" if task.status == "done" else "no_date"
            entries.append(Entry(number, task, None, None, None, (0,) * MONTHS, why, 0))
            continue
        # Work that is still owed is due at the start; a task already running keeps its rhythm.
        owed = unfinished or not task.every
        anchor = start if due is None else max(due, start) if owed else due
        late = max((as_of - due).days, 0) if due and owed else 0
        entries.append(Entry(number, task, *place(task.every, anchor), late))
    return Schedule(start, firsts[-1], as_of, tuple(firsts[:-1]), tuple(entries))
