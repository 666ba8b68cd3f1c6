"""When each job is next due: by the calendar, by its machine's meter, or on a date that the plan gives it."""

import math
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rbm.methods import levelling
from rbm.methods.limits import denoise
from rbm.methods.recurrence import YEAR_DAYS, Cycle, Week
from rbm.study import ids
from rbm.study.intervals import METERED, interval_text
from rbm.study.model import Study, step
from rbm.study.text import tag
from rbm.topics.actions.lookups import cycle_of, on_meter
from rbm.topics.actions.lookups.machines import Usage, usage_of, usages
from rbm.topics.actions.tables import Status
from rbm.topics.fleet.lookups import Machine, fleet
from rbm.topics.history.analysis.jobs import ordered
from rbm.topics.history.analysis.lives import last_renewals
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.tasks import Task

MONTHS = 12
DAILY = 3  # Days. What recurs more often is done on whichever days the machine works.
_EPOCH = date(2024, 1, 1)  # A Monday. Without a start date, tasks are spread from here, so today does not move them.
_FIRST_MONTH, _FIRST_YEAR = Cycle(YEAR_DAYS / 12, 1), Cycle(YEAR_DAYS, 12)
_EVERY_DAY, _FARTHEST = Week(), date(9000, 1, 1).toordinal()


class OnMeter(NamedTuple):
    """A job is due when the present dial shows `at`. So much was `left` at the last reading, if there is any."""

    unit: str
    at: float
    left: float | None = None


class Entry(NamedTuple):
    """A job: a task on one machine, `number`ed from 1 in the plan's order.

    It is `due` on a working day that may have passed, which is its `rule`'s day or the last before it. On the calendar
    it is counted from `anchor`, and first falls on `next`. Without them, `undated` says why: "done", "no_date",
    "no_hours", or "no_age" for a replacement that nobody has dated. `spread` tells a date that the plan gave it.
    """

    number: int
    task: Task
    machine: Machine | None
    cycle: Cycle | None
    week: Week
    rule: date | None = None
    due_by: str | None = None
    meter: OnMeter | None = None
    last_done: date | None = None
    undated: str | None = None
    spread: bool = False
    due: date | None = None
    anchor: date | None = None
    next: date | None = None
    months: tuple[date, ...] = ()
    days_overdue: int = 0

    @property
    def ids(self) -> tuple[str, ...]:
        return self.task.ids_on(self.machine)

    @property
    def machines(self) -> tuple[str, ...]:
        return (self.machine.code,) if self.machine else self.task.machines

    @property
    def equipment(self) -> str | None:
        return "; ".join(self.machines) or None

    @property
    def passed(self) -> bool:
        """Whether a reading shows that its meter has gone past it."""
        return self.meter is not None and (self.meter.left or 0) < 0

    @property
    def forecast(self) -> bool:
        """Whether its date rests on use that no reading has shown yet."""
        return self.due_by == "meter" and not (self.meter and self.meter.left is not None and self.meter.left <= 0)

    @property
    def yearly_cost(self) -> float | None:
        return self.task.cost_on(self.cycle)

    def on(self, machine: Machine | None) -> "Entry":
        """The same dates, for another machine."""
        return Entry(self.number, self.task, machine, *self[3:])

    def a_year(self, each: float | None) -> float | None:
        return None if each is None or self.cycle is None else each * YEAR_DAYS / self.cycle.days

    @property
    def counts(self) -> tuple[int, ...]:
        """How often it falls in each of the plan's `months`, which are given by their edges."""
        return self.times(self.months) if self.months else (0,) * MONTHS

    def times(self, edges: tuple[date, ...]) -> tuple[int, ...]:
        """How often it falls from each of these days up to, and not on, the next."""
        if self.anchor is None or self.next is None:
            return (0,) * (len(edges) - 1)
        return _times(self.cycle, self.week, self.anchor, self.next, edges)


@lru_cache(maxsize=150_000)  # The most jobs that a plan may have.
def _times(cycle: Cycle | None, week: Week, anchor: date, first: date, edges: tuple[date, ...]) -> tuple[int, ...]:
    so_far = (0 if day <= first else max(cycle.before(anchor, week.forward(day)), 1) if cycle else 1 for day in edges)
    return tuple(after - before for before, after in pairwise(so_far))


def day_of(cell: str | None) -> date | None:
    return date.fromisoformat(cell) if cell else None


def working_week(study: Study) -> Week:
    """Unless it says otherwise, a study with no machines and no readings works every day."""
    usual = 5 if study.has("machines") or study.has("readings") else 7
    return Week(
        study.setting("working_days") or usual, frozenset(map(date.fromisoformat, study.setting("holidays") or ()))
    )


def _by_meter(
    study: Study, task: Task, usage: Usage, last: date | None, dial: float | None
) -> tuple[date | None, OnMeter | None]:
    """`dial` is what was noted when it was `last` done. With no readings in its unit, the date follows from the use."""
    found: list[tuple[date | None, OnMeter | None]] = []
    for period in (period for period in task.every if period.unit in METERED):
        unit, amount = METERED[period.unit], on_meter(study, period)
        if usage.dial and usage.dial.unit == unit and (dial is not None or last):
            meter, use, day = usage.dial.meter, usage.use.get(unit), last.toordinal() if last else None
            if dial is None and day and day < meter.days[0] and not use:
                continue  # Nothing says what the meter showed then.
            noted = meter.at(day or 0, use or 0) if dial is None else meter.lifetime(dial, day)
            hours = amount + (min(noted, meter.at_most(day)) if day else noted)
            reached, left = meter.reaches(hours, use), denoise(hours - meter.hours[-1])
            if usage.dial.undated and use and day and dial is not None:
                reached = min(reached or _FARTHEST, day + math.floor(denoise(amount / use)))
            when = None if reached is None else date.fromordinal(min(max(reached, day or 1), _FARTHEST))
            found.append((when, OnMeter(unit, denoise(meter.on_dial(hours)), left)))
        else:
            cycle = cycle_of(study, (period,), usage.use)
            found.append(
                (cycle.nth(last, 1) if cycle and last else None, None if dial is None else OnMeter(unit, dial + amount))
            )
    return min(found, key=lambda pair: pair[0] or date.max, default=(None, None))


def _last_done(
    task: Task, done: log.Done | None, renewed: date | None, today: date
) -> tuple[date | None, float | None]:
    """The latest of what its row, the record and the orders say, with the dial that was noted then."""
    typed = day_of(task.last_done)
    known = [(typed, task.last_done_hours), *([(done.day, done.hours)] if done else ()), (renewed, None)]
    past = [(day, hours) for day, hours in known if day and day <= today]
    return max(
        past, key=lambda pair: (pair[0], pair[1] is not None), default=(None, None if typed else task.last_done_hours)
    )


def _known(study: Study, entry: Entry, usage: Usage, done: log.Done | None, renewed: date | None, today: date) -> Entry:
    """With the date that follows from its due date and from when it was last done: the earliest that any gives."""
    task, due = entry.task, day_of(entry.task.due)
    if task.scope.shared and entry.machine and (task.last_done or "") < (entry.machine.since or ""):
        task = task._replace(last_done=None)  # The family's date is from before this machine came.
    last, dial = _last_done(task, done, renewed, today)
    if not task.every:
        finished = task.status == Status.DONE or ((task.origin == "strategy" or task.scope.shared) and done is not None)
        why = "done" if finished else None if due else "no_date"
        return entry._replace(
            rule=None if why else due, due_by=None if why else "calendar", undated=why, last_done=last
        )
    if due and task.status == Status.DONE and due <= today and not last:
        last = due
    if due and last and (due <= last or (done and not done.were_due.isdisjoint((due, entry.week.back(due))))):
        due = None
    by_meter, meter = _by_meter(study, task, usage, last, dial) if task.metered else (None, None)
    by_calendar = task.calendar.nth(last, 1) if task.calendar and last else None
    if last and not (meter and (meter.left or 0) < 0):
        by_meter, by_calendar = (day and max(day, last + timedelta(days=1)) for day in (by_meter, by_calendar))
    rule = min(filter(None, (due, by_meter, by_calendar)), default=None)
    why = "no_hours" if not (entry.cycle or by_meter) else "no_age" if not rule and task.work == "replacement" else None
    by = "meter" if by_meter == rule and (rule or not task.calendar) and task.metered else "calendar" if rule else None
    return entry._replace(rule=rule, due_by=by, meter=meter, undated=why, last_done=last)


def _span(task: Task, cycle: Cycle) -> Cycle:
    """Within which a job with no date is first done."""
    longest = _FIRST_MONTH if task.priority == 1 else _FIRST_YEAR
    return cycle if cycle.days <= longest.days else longest


@step
def _levelled(study: Study, jobs: tuple[levelling.Job, ...], origin: date) -> list[date]:
    return levelling.first_days(jobs, origin)


@step
def _turns(study: Study) -> dict[str, float]:
    """By id, how far through the span each machine's turn comes: 0, ½, ¼, ¾… So a further machine moves no other."""
    places = (pair for group in fleet(study).families.values() for pair in enumerate(sorted(group)))
    return {machine.id: _turn(place) for place, machine in places}


def _turn(place: int) -> float:
    return int(f"{place:016b}"[::-1], 2) / 2**16


def timing(task: Task) -> Task:
    """A task without what its dates do not depend on, so that an edit of that leaves them as they were worked out."""
    kept = ("codes", "every", "status", "due", "machines", "last_done", "work", "scope", "calendar", "family_id")
    same = {name: getattr(task, name) for name in (*kept, "last_done_hours")}
    return Task(task.action, task.origin, task.ids, protects=task.priority == 1, **same)


class Known(NamedTuple):
    """What is on record of one task: when it was `done`, by id, or `ordered`, by machine; and the date `given` it."""

    done: Mapping[str, log.Done]
    ordered: Mapping[str, date]
    given: date | None


def on_record(study: Study, every: Sequence[Task], today: date) -> Iterator[Known]:
    """For each of those tasks. A date that was given for another interval does not hold."""
    done, given = log.done_by_task(study, today), log.first_dates(study)
    for task in every:
        own = [done[one] for one in (*task.ids, task.family_id) if one in done]
        days = (given.get((one, interval_text(task.every, "en"))) for one in task.ids) if given else ()
        orders = ordered(study, task.action.en) if task.origin == "action" and task.every else {}
        yield Known(own[0] if len(own) == 1 else ChainMap(*own), orders, min(filter(None, days), default=None))


def machines_of(task: Task) -> Sequence[Machine | None]:
    """One for each of its jobs."""
    return task.scope.now if task.scope.ever else (None,)


def entries_of(
    study: Study, task: Task, known: Known, today: date, machines: Iterable[Machine | None]
) -> Iterator[Entry]:
    """Its jobs on those machines, with the dates that follow from the record."""
    week, used, renewals, metered = working_week(study), usages(study).by_key, last_renewals(study), task.metered
    alike: dict[tuple[object, ...], Entry] = {}  # Without a meter, machines with the same record have the same dates.
    for machine in machines:
        own = log.last(known.done, task.ids_on(machine)) if known.done else None
        if not own and task.family_id and machine:
            own = log.last(known.done, [ids.task_id(task.family_id, None, machine.id)])
        days = [renewals.get((c, machine.code)) for c in task.codes] if machine and task.work == "replacement" else []
        name = machine.code if machine else task.equipment
        order = known.ordered.get(fleet(study).key(name)) if known.ordered and name else None
        renewed = max(filter(None, (min(filter(None, days)) if days and all(days) else None, order)), default=None)
        if metered or (key := (own, renewed, task.last_done and machine and machine.since)) not in alike:
            usage = used[tag(machine.code)] if machine else usage_of(study, task.equipment)
            cycle = cycle_of(study, task.every, usage.use) if metered else task.calendar
            entry = Entry(0, task, machine, cycle, _EVERY_DAY if cycle and cycle.days < DAILY else week)
            entry = _known(study, entry, usage, own, renewed, today)
            yield entry if metered else alike.setdefault(key, entry)
        else:
            yield alike[key].on(machine)


def first_days(study: Study, tasks: Sequence[Task]) -> dict[tuple[str, ...], date]:
    """By ids, a day for each recurring task that is no family's, needed or not: so none depends on another's record."""
    jobs = {
        task.ids: levelling.Job(
            cycle, _span(task, cycle).days, task.hours or 1, (task.owner or "").casefold(), where.casefold()
        )
        for task in tasks
        if (cycle := task.cycle) and not task.scope.shared and task.scope.size
        for where in [task.scope.now[0].code if task.scope.now else task.equipment or ""]
    }
    origin = day_of(study.setting("plan_start")) or _EPOCH
    return dict(zip(jobs, _levelled(study, tuple(jobs.values()), origin), strict=True))


def spread(study: Study, entries: Sequence[Entry], given: date | None, first: date | None, today: date) -> list[Entry]:
    """One task's jobs, where each that had no date has the one that it was `given` before, or a new one.

    That of a lone task follows from its `first` day. For a family's, what is given is the day on which its machines
    began to take turns, in the same order for every task.
    """
    begins, found = day_of(study.setting("plan_start")), []
    start, turns = max(begins or today, today), _turns(study)
    if entries and not first and (loose := sorted(one for one in entries[0].task.scope.ever if not one.family)):
        turns = turns | {machine.id: _turn(place) for place, machine in enumerate(loose)}
    alike: dict[tuple[object, ...], Entry] = {}
    for entry in entries:
        if not entry.cycle or entry.rule or entry.undated:
            found.append(entry)
            continue
        span, since, own = _span(entry.task, entry.cycle), start, first
        held = given if given and (begins or given) <= given <= span.nth(start, 1) else None
        if entry.machine and not own:
            days = min(28 if 28 < span.days < 31 else span.days, _FIRST_YEAR.days - 1)
            own = (begins or _EPOCH) + timedelta(days=int(days * turns[entry.machine.id]))
            since, held = max(held or start, day_of(entry.machine.since) or date.min), None
        if (key := (own, since, *entry[3:])) in alike:
            found.append(alike[key].on(entry.machine))
            continue
        if not (day := held):
            day = span.nth(own or since, span.before(own or since, since))
            day = back if (back := entry.week.back(day)) >= since else entry.week.forward(day)
        found.append(alike.setdefault(key, entry._replace(rule=day, due_by="calendar", spread=True)))
    return found
