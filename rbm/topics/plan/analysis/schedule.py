"""The plan on a calendar of twelve months, with its workload and what is overdue."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from rbm.methods.recurrence import add_months
from rbm.study.intervals import interval_text
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.topics.actions.lookups.machines import usages
from rbm.topics.fleet.lookups import Machine
from rbm.topics.history.analysis.lives import last_renewals
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.due import (
    MONTHS,
    Entry,
    Known,
    day_of,
    entries_of,
    first_days,
    machines_of,
    on_record,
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


def urgency(entry: Entry) -> tuple[int, date]:
    """What is overdue comes first, then what may be, what has a date, and what has none."""
    rank = 0 if entry.days_overdue else 1 if entry.undated == "no_age" else 2 if entry.due else 3
    return rank, entry.due or date.max


@dataclass(frozen=True, eq=False)
class Jobs:
    """One task's entries, with no numbers and only the task's `timing`. They stand while what they rest `on` does.

    `sunday` ends the plan's first week.
    """

    on: tuple[Task, Known, date | None]
    entries: tuple[Entry, ...]
    sunday: date

    def stale(self, task: Task, known: Known, first: date | None, start: date) -> list[int] | None:
        """The places of those that are not as they would be `on` these; None if any may not be.

        A family's turns are the same whether they were given the plan's `start`, or are yet to be given a day.
        """
        old, was, _ = self.on
        same = was.given == known.given or {was.given, known.given} == {None, start}
        if not (same and task.scope.shared and (task, known.ordered, first) == (old, was.ordered, self.on[2])):
            return None
        changed = (one for one in {*was.done, *known.done} if was.done.get(one) != known.done.get(one))
        machines = {one.partition("@")[2] for one in changed}
        return [n for n, one in enumerate(task.scope.now) if one.id in machines] if machines else []

    @cached_property
    def open(self) -> list[int]:
        """The places of those that are not done for good, by their `urgency`."""
        return self._in_order(place for place, entry in enumerate(self.entries) if entry.undated != "done")

    def _in_order(self, places: Iterable[int]) -> list[int]:
        return sorted(places, key=lambda place: urgency(self.entries[place]))

    @cached_property
    def this_week(self) -> list[int]:
        """Those of them that are not known to be due later."""
        return self._in_order(
            place
            for place, entry in enumerate(self.entries)
            if entry.days_overdue or (entry.due <= self.sunday if entry.due else entry.undated != "done")
        )

    @cached_property
    def dateless(self) -> int:
        return sum(self.entries[place].due is None for place in self.this_week)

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
        for number, task, jobs in self.numbered():
            if wanted(jobs):
                yield from (Entry(number + n, task, *entry[2:]) for n, entry in enumerate(jobs.entries))

    def numbered(self) -> Iterator[tuple[int, Task, Jobs]]:
        """Each task, with the number of its first job."""
        number = 1
        for task, jobs in self.tasks:
            yield number, task, jobs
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

    @property
    def dateless(self) -> int:
        """How many open jobs have no date."""
        return sum(jobs.dateless for _, jobs in self.tasks)

    @property
    def due_this_week(self) -> int:
        """By the end of the plan's first week, and not overdue."""
        return sum(len(jobs.this_week) for _, jobs in self.tasks) - self.late - self.dateless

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
def _timings(study: Study) -> list[tuple[Task, date | None]]:
    """Each task's `timing` and first day. They stand when a job is done or a date is kept."""
    days = first_days(study, tasks(study))
    return [(timing(task), days.get(task.ids)) for task in tasks(study)]


@step
def schedule(study: Study, today: date) -> Schedule:
    """From today, or the study's start date if that is later, to the end of the twelfth calendar month."""
    start, week = max(day_of(study.setting("plan_start")) or today, today), working_week(study)
    firsts = [add_months(start.replace(day=1), n) for n in range(MONTHS + 1)]
    edges = (start, *firsts[1:])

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
        return entry._replace(due=due, days_overdue=late, anchor=max(anchor, first), next=first, months=edges)

    shared = today, week, usages(study), last_renewals(study), study.setting("plan_start"), study.setting("shift_hours")
    kept, found, sunday = _worked_out(study, shared), [], monday(start) + timedelta(days=6)

    def dated(own: Task, known: Known, first: date | None, machines: Iterable[Machine | None]) -> Iterator[Entry]:
        alike: dict[tuple[object, ...], Entry] = {}
        for entry in spread(study, list(entries_of(study, own, known, today, machines)), known.given, first, today):
            same = alike.get(key := entry[3:])
            yield same.on(entry.machine) if same else alike.setdefault(key, placed(entry))

    for task, (own, first), known in zip(
        tasks(study), _timings(study), on_record(study, tasks(study), today), strict=True
    ):
        if (jobs := kept.get(task.ids)) is None or jobs.on != (own, known, first):
            entries, machines = list(jobs.entries if jobs else ()), machines_of(own)
            if jobs is None or (stale := jobs.stale(own, known, first, start)) is None:
                entries = list(dated(own, known, first, machines))
            else:
                for place, entry in zip(stale, dated(own, known, first, (machines[n] for n in stale)), strict=True):
                    entries[place] = entry
            jobs = kept[task.ids] = Jobs((own, known, first), tuple(entries), sunday)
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
