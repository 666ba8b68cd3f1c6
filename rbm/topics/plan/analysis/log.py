"""The record of work done, and of the dates given. Each row points to its task by id; its words are for people."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from rbm.study import ids
from rbm.study.declare import TASK_IDS
from rbm.study.edits import with_cells
from rbm.study.intervals import interval_text
from rbm.study.model import Study, step
from rbm.study.table import Cells, Name, Row, Table
from rbm.study.text import short
from rbm.topics.actions.tables import Status
from rbm.topics.fleet.edits import with_readings
from rbm.topics.fleet.lookups import Machine
from rbm.topics.plan.analysis.tasks import Task


class Done(NamedTuple):
    """The last `day` on which a job was done, with the `hours` noted then, and the due dates that it has met."""

    day: date
    hours: float | None
    were_due: frozenset[date]


def cells(task: Task, language: str = "en", machine: Machine | None = None) -> Cells:
    return {
        "task": task.action.of(language),
        "codes": task.codes or None,
        "equipment": machine.code if machine else task.equipment,
        "every": interval_text(task.every, "en") or None,
        "owner": task.owner,
        "policy": task.duties[0].task if task.origin == "strategy" else None,
        TASK_IDS: task.ids_on(machine),
    }


def summary(task: Task, machine: Machine | None = None) -> str:
    where = [machine.code, "·"] if machine and task.scope.shared else []
    return short(" ".join((*where, *task.action.en.split())), 300)


def by_task(table: Table[Name]) -> dict[str, list[Row[Name]]]:
    found: dict[str, list[Row[Name]]] = {}
    for row in table.rows:
        for task_id in row[TASK_IDS] or ():
            found.setdefault(task_id, []).append(row)
    return found


@step
def done(study: Study, today: date) -> dict[str, Done]:
    """By id. A day that has not come is a slip, and counts for nothing."""
    found = {}
    for task_id, rows in by_task(study.table("done_tasks")).items():
        if jobs := [job for job in rows if job["done_on"] <= today.isoformat()]:
            latest = max(reversed(jobs), key=lambda job: job["done_on"])
            were_due = frozenset(date.fromisoformat(job["was_due"]) for job in jobs if job["was_due"])
            found[task_id] = Done(date.fromisoformat(latest["done_on"]), latest["hours"], were_due)
    return found


@step
def done_by_task(study: Study, today: date) -> dict[str, dict[str, Done]]:
    """The same, under each task's own id, whatever the machine."""
    found: dict[str, dict[str, Done]] = {}
    for one, job in done(study, today).items():
        found.setdefault(ids.without_machine(one), {})[one] = job
    return found


def last(known: Mapping[str, Done], task_ids: Sequence[str]) -> Done | None:
    """A proof test was last done when the subsystem that has waited longest was, and never if one has no record."""
    parts = [known[one] for one in task_ids if one in known]
    if len(parts) < len(task_ids):
        return None
    return min(parts, key=lambda part: part.day)._replace(were_due=frozenset().union(*(p.were_due for p in parts)))


@step
def first_dates(study: Study) -> dict[tuple[str, str | None], date]:
    """By id and interval."""
    table = study.table("first_dates")
    rows = zip(table[TASK_IDS], table["every"], table["first_due"], strict=True)
    return {(one, every): date.fromisoformat(day) for own, every, day in rows for one in own or ()}


def with_done(
    study: Study,
    task: Task,
    day: date,
    was_due: date | None = None,
    language: str = "en",
    machine: Machine | None = None,
    hours: float | None = None,
) -> Study:
    """The study with that job on record, and `hours` as a reading. It moves on, or is closed if a one-off."""
    job = {"done_on": day.isoformat(), **cells(task, language, machine), "was_due": was_due and was_due.isoformat()}
    table, job["hours"] = study.table("done_tasks"), hours
    if not any(own == job[TASK_IDS] and dict(table.take([n]).rows[0]) == job for n, own in enumerate(table[TASK_IDS])):
        study = with_cells(study, "done_tasks", None, job)
    if hours is not None and job["equipment"]:
        study = with_readings(study, [(job["equipment"], day, hours)])
    if task.origin == "measure" and task.measure and not task.scope.shared:
        return with_cells(study, "measures", task.measure.row, {"status": Status.DONE})
    if task.row is None or task.scope.shared:
        return study
    # Without its date, a task with a blank status could pass for one of today's plan.
    changes = {"due": None, "status": task.status} if task.every else {"status": Status.DONE}
    return with_cells(study, "actions", task.row, {"last_done": day.isoformat(), "last_done_hours": hours, **changes})
