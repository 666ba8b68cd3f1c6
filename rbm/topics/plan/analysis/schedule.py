"""The plan on a calendar of twelve months, with its workload and what is overdue."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from rbm.methods.recurrence import Cycle, add_months
from rbm.study.intervals import interval_text
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.topics.actions.lookups.machines import usages
from rbm.topics.history.analysis.lives import last_renewals
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.due import (
    MONTHS,
    Entry,
    Known,
    day_of,
    entries_of,
    first_days,
    known_of,
    spread,
    timing,
    working_week,
)
from rbm.topics.plan.analysis.tasks import Task, tasks
from rbm.topics.plan.tables import FIRST_DATES

WEEK = timedelta(days=7)


class Load(NamedTuple):
    """One owner's work in each month."""

    jobs: list[int]
    hours: list[float]


@dataclass(frozen=True, eq=False)
class Jobs:
    """One task's entries, with no numbers and only the task's `timing`. They stand while what they rest `on` does."""

    on: tuple[Task, Known, date | None]
    entries: tuple[Entry, ...]

    @cached_property
    def late(self) -> int:
        return sum(entry.days_overdue > 0 for entry in self.entries)

    @cached_property
    def undated(self) -> frozenset[str | None]:
        return frozenset(entry.undated for entry in self.entries)

    @cached_property
    def forecast_for(self) -> frozenset[str]:
        """The machines whose dates may rest on a meter."""
        return frozenset(e.equipment for e in self.entries if self.on[0].metered and e.due and e.equipment)

    @cached_property
    def spread(self) -> Entry | None:
        """One that the plan gave a date, unless it recurs within the week."""
        return next((e for e in self.entries if e.spread and e.cycle and e.cycle.days >= WEEK.days), None)


@dataclass(frozen=True)
class Schedule:
    """From `start` up to, and not on, `end`. What is overdue is so on `as_of`."""

    start: date
    end: date
    as_of: date
    months: tuple[date, ...]
    tasks: tuple[tuple[Task, Jobs], ...]

    def _entries(self, wanted: Callable[[Jobs], object]) -> Iterator[Entry]:
        number = 1
        for task, jobs in self.tasks:
            if wanted(jobs):
                yield from (Entry(number + n, task, *entry[2:]) for n, entry in enumerate(jobs.entries))
            number += len(jobs.entries)

    @cached_property
    def entries(self) -> tuple[Entry, ...]:
        """A large fleet has many, so what only counts them goes by `tasks`."""
        return tuple(self._entries(bool))

    @cached_property
    def jobs(self) -> tuple[Jobs, ...]:
        """In an order that no priority changes."""
        return tuple(jobs for _, jobs in sorted(self.tasks, key=lambda pair: pair[0].ids))

    @property
    def size(self) -> int:
        return sum(len(jobs.entries) for _, jobs in self.tasks)

    @property
    def late(self) -> int:
        return sum(jobs.late for _, jobs in self.tasks)

    @cached_property
    def overdue(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self._entries(lambda jobs: jobs.late) if entry.days_overdue)

    @cached_property
    def placed(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if any(entry.counts))

    def undated(self, why: str) -> list[Entry]:
        return [entry for entry in self._entries(lambda jobs: why in jobs.undated) if entry.undated == why]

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
        days = entry.cycle.dates(entry.anchor, self.start, entry.week.forward(self.end)) if entry.cycle else []
        return list(dict.fromkeys([entry.next or entry.anchor, *map(entry.week.back, days[1:])]))


def monday(day: date) -> date:
    return day - timedelta(days=day.weekday())


@step
def _worked_out(study: Study, shared: tuple[object, ...]) -> dict[tuple[str, ...], Jobs]:
    """Each task's latest jobs, by its ids, for `schedule` to fill: so an edit dates only the tasks that it changes.

    There is one such store for each value of what all the dates rest on.
    """
    return {}


@step
def schedule(study: Study, today: date) -> Schedule:
    """From today, or the study's start date if that is later, to the end of the twelfth calendar month."""
    start, week = max(day_of(study.setting("plan_start")) or today, today), working_week(study)
    firsts = [add_months(start.replace(day=1), n) for n in range(MONTHS + 1)]
    edges, counts = [start, *firsts[1:]], dict[tuple[Cycle | None, date, date], tuple[int, ...]]()

    def placed(entry: Entry) -> Entry:
        if entry.rule is None:
            return entry
        due = week.back(entry.rule)
        if (entry.last_done and due <= entry.last_done < entry.rule) or (entry.spread and due < today <= entry.rule):
            due = week.forward(entry.rule)  # It was done on the last working day, and nothing runs until the next.
        late = max((today - due).days, entry.passed)
        if entry.undated:
            return entry._replace(due=due, days_overdue=late)
        anchor, first = (entry.rule, due) if due >= start else (week.forward(start),) * 2
        entry = entry._replace(due=due, days_overdue=late, anchor=max(anchor, first), next=first)
        if (key := (entry.cycle, anchor, first)) not in counts:
            counts[key] = tuple(entry.times(*month) for month in itertools.pairwise(edges))
        return entry._replace(counts=counts[key])

    shared = today, week, usages(study), last_renewals(study), study.setting("plan_start"), study.setting("shift_hours")
    kept, every, found = _worked_out(study, shared), tasks(study), []
    days = first_days(study, every)
    for task in every:
        on = own, known, first = timing(task), known_of(study, task, today), days.get(task.ids)
        if (jobs := kept.get(task.ids)) is None or jobs.on != on:
            dated = spread(study, list(entries_of(study, own, known, today)), known.given, first, today)
            jobs = kept[task.ids] = Jobs(on, tuple(map(placed, dated)))
        found.append((task, jobs))
    return Schedule(start, firsts[-1], today, tuple(firsts[:-1]), tuple(found))


@step
def dates_to_keep(study: Study, today: date) -> Table:
    """The study's `first_dates` once this plan has been seen. What recurs within the week needs none.

    A task that has had a date of its own since keeps its row, which an undo would need.
    """
    plan, rows, begins = schedule(study, today), [], day_of(study.setting("plan_start"))
    for task, jobs in sorted(plan.tasks, key=lambda pair: pair[0].ids):
        day = jobs.on[1].given
        if jobs.spread and task.scope.shared:
            day = day if day and (begins or day) <= day <= plan.start else plan.start
        elif jobs.spread:
            day = jobs.spread.rule
        if day:
            rows.append({"first_due": day.isoformat(), **log.cells(task)})
    return FIRST_DATES.complete(Table.from_rows(rows))


def weeks(plan: Schedule) -> Iterator[date]:
    """The Monday of each of its weeks."""
    return itertools.takewhile(lambda day: day < plan.end, (monday(plan.start) + n * WEEK for n in itertools.count()))


def records(study: Study, today: date) -> list[dict[str, object]]:
    return [
        {"action": task.action.en, "codes": list(task.codes), "priority": task.priority}
        | {"every": interval_text(task.every, "en") or None}
        | {name: getattr(task, name) for name in ("owner", "kind", "origin", "status", "due", "hours")}
        | {"equipment": entry.equipment, "machine": entry.machine.code if entry.machine else entry.equipment}
        | {"due_by": entry.due_by, "due_hours": entry.meter and entry.meter.at}
        | {"last_done": entry.last_done and str(entry.last_done), "next_due": entry.due and str(entry.due)}
        | {"overdue": entry.days_overdue > 0, "cost": task.cost, "yearly_cost": entry.yearly_cost}
        for entry in schedule(study, today).entries
        for task in [entry.task]
    ]
