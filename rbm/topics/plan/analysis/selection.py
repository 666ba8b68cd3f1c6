"""A part of the plan: the jobs of one machine, site or owner, in one week or month; and their groups."""

import heapq
from collections.abc import Iterator
from datetime import date
from itertools import chain, count, takewhile
from typing import NamedTuple

from rbm.methods.recurrence import add_months
from rbm.study.model import Study, step
from rbm.study.text import natural
from rbm.topics.fleet.lookups import fleet
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import WEEK, Jobs, Schedule, monday, urgency
from rbm.topics.plan.analysis.tasks import Task

ALL = "ALL"  # No name is in capitals once it is a key.
GROUPS = ("priority", "equipment", "owner", "week")


class Span(NamedTuple):
    """A week or a calendar month: from `first` up to, and not on, `end`."""

    first: date
    end: date

    @property
    def is_week(self) -> bool:
        return self.end - self.first == WEEK


class Selection(NamedTuple):
    """`equipment`, `owner` and `site` are names without their capitals, or `ALL`. With no `span`, all the jobs."""

    equipment: str = ALL
    owner: str = ALL
    site: str = ALL
    span: Span | None = None


def first_week(plan: Schedule) -> Span:
    return Span(monday(plan.start), monday(plan.start) + WEEK)


def spans(plan: Schedule) -> list[Span]:
    """Its first two weeks and months, which most people want; then its other weeks, and its other months."""
    mondays = takewhile(lambda day: day < plan.end, (monday(plan.start) + n * WEEK for n in count()))
    weeks, months = [Span(day, day + WEEK) for day in mondays], [Span(day, add_months(day, 1)) for day in plan.months]
    return [*weeks[:2], *months[:2], *weeks[2:], *months[2:]]


def _names(entry: Entry, column: str) -> dict[str, str]:
    if column == "site":
        site = entry.machine.site if entry.machine else None
        return {(site or "").casefold(): site or ""}
    names = entry.machines if column == "equipment" else (entry.task.owner or "",)
    return {name.casefold(): name for name in names or ("",)}


def _in_order(found: dict[str, str]) -> dict[str, str]:
    return {key: found[key] for key in sorted(found, key=lambda key: (not key, natural(key)))}


def named(plan: Schedule, column: str) -> dict[str, str]:
    """The machines, sites or owners by key, in order, and a blank one last. Capitals make no difference."""
    if column == "owner":
        return _in_order({(task.owner or "").casefold(): task.owner or "" for task, _ in reversed(plan.tasks)})
    return _in_order({key: name for entry in reversed(plan.entries) for key, name in _names(entry, column).items()})


@step
def _sites(study: Study) -> dict[str, str]:
    return {(one.site or "").casefold(): one.site or "" for one in reversed(fleet(study).machines)}


def sites(study: Study, plan: Schedule) -> dict[str, str]:
    """As `named`, from the list of machines, which is far shorter than the plan."""
    return _in_order(_sites(study) | ({"": ""} if any(not task.scope.ever for task, _ in plan.tasks) else {}))


def _falls_in(plan: Schedule, entry: Entry, span: Span) -> bool:
    """What was due before the plan's first day belongs to that day, even if it is not on the calendar. So does an
    open job with no date.
    """
    if entry.due is None:
        return entry.undated != "done" and span.first <= plan.start < span.end
    if entry.due and (entry.days_overdue or entry.due < plan.start) and span.first <= plan.start < span.end:
        return True
    return any(entry.times(span)) or (entry.due is not None and span.first <= entry.due < span.end > plan.start)


def _is_of(entry: Entry, selection: Selection) -> bool:
    columns = ("equipment", "owner", "site")
    return all((key := getattr(selection, column)) == ALL or key in _names(entry, column) for column in columns)


def grouped(plan: Schedule, selection: Selection, group: str) -> dict[str | date | int | None, list[Entry]]:
    """By priority, name or Monday, in order. A task on several machines is under each, and by week under its next."""
    found: dict[str | date | int | None, list[Entry]] = {}
    names = named(plan, group) if group in ("equipment", "owner", "site") else {}
    for entry in plan.entries:
        if not _is_of(entry, selection) or (selection.span and not _falls_in(plan, entry, selection.span)):
            continue
        keys: list[str | date | int | None] = [entry.task.priority]
        if names:
            keys = [names[key] or None for key in _names(entry, group) if getattr(selection, group) in (ALL, key)]
        elif group == "week":
            keys = [entry.next and monday(entry.next)]
        for key in keys:
            found.setdefault(key, []).append(entry)
    return dict(sorted(found.items(), key=lambda item: (item[0] is None, natural(str(item[0])))))


def day_in(plan: Schedule, entry: Entry, span: Span | None) -> date | None:
    """The day that a job is listed under: when it is due, or else when it first falls in a later span."""
    if span is None or entry.due is None or entry.due >= span.first or span.first <= plan.start:
        return entry.due
    return next((day for day in plan.dates(entry) if day >= span.first), entry.due)


def to_do(plan: Schedule, selection: Selection) -> Iterator[Entry]:
    """The open jobs, the most pressing first. Those with no date may be late, and so are in the plan's first span.

    They come one at a time, so the first hundred of a large fleet cost little.
    """
    span = selection.span
    now = span is None or span.first <= plan.start

    def own(number: int, task: Task, jobs: Jobs) -> Iterator[tuple[tuple[object, ...], Entry]]:
        for place in jobs.this_week if span == first_week(plan) else jobs.open:
            entry = Entry(number + place, task, *jobs.entries[place][2:])
            if _is_of(entry, selection) and (span is None or (_falls_in(plan, entry, span) if entry.due else now)):
                rank, day = urgency(entry) if now else (0, day_in(plan, entry, span))
                yield (rank, task.priority, day, entry.number), entry

    each = [
        own(number, task, jobs)
        for number, task, jobs in plan.numbered()
        if selection.owner in (ALL, (task.owner or "").casefold())
    ]
    return (entry for _, entry in (heapq.merge(*each) if now else sorted(chain(*each))))
