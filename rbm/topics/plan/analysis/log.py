"""The record of work done, and of the dates given. Each row points to its task by id; its words are for people."""

from datetime import date
from typing import NamedTuple

from rbm.study.declare import TASK_IDS
from rbm.study.edits import with_cells
from rbm.study.intervals import interval_text
from rbm.study.model import Study, step
from rbm.study.table import Cells, Name, Row, Table
from rbm.study.text import short
from rbm.topics.actions.tables import Status
from rbm.topics.plan.analysis.tasks import Task, tasks


class Done(NamedTuple):
    """The last `day` on which a task was done, and the due dates that its jobs have met."""

    day: date
    were_due: frozenset[date]


def cells(task: Task, language: str = "en") -> Cells:
    return {
        "task": task.action.of(language),
        "codes": task.codes or None,
        "equipment": task.equipment,
        "every": interval_text(task.every, "en") or None,
        "owner": task.owner,
        "policy": task.duties[0].task if task.origin == "strategy" else None,
        TASK_IDS: task.ids,
    }


def summary(task: Task) -> str:
    return short(" ".join(task.action.en.split()), 300)


def by_task(table: Table[Name]) -> dict[str, list[Row[Name]]]:
    found: dict[str, list[Row[Name]]] = {}
    for row in table.rows:
        for task_id in row[TASK_IDS] or ():
            found.setdefault(task_id, []).append(row)
    return found


@step
def done(study: Study, today: date) -> dict[int, Done]:
    """By the task's place in the plan. A day that has not come is a slip, and counts for nothing.

    A proof test was last done when the subsystem that has waited longest was, and never if one has no record.
    """
    known, found = by_task(study.table("done_tasks")), {}
    for place, task in enumerate(tasks(study) if known else ()):
        parts = [[job for job in known.get(one, ()) if job["done_on"] <= today.isoformat()] for one in task.ids]
        if all(parts):
            found[place] = Done(
                date.fromisoformat(min(max(job["done_on"] for job in jobs) for jobs in parts)),
                frozenset(date.fromisoformat(job["was_due"]) for jobs in parts for job in jobs if job["was_due"]),
            )
    return found


@step
def first_dates(study: Study) -> dict[int, date]:
    """By the task's place in the plan. A date that was given for another interval does not hold."""
    known, found = by_task(study.table("first_dates")), {}
    for place, task in enumerate(tasks(study) if known else ()):
        rows = (row for one in task.ids for row in known.get(one, ()))
        if days := [row["first_due"] for row in rows if row["every"] == cells(task)["every"]]:
            found[place] = date.fromisoformat(min(days))
    return found


def with_done(study: Study, task: Task, day: date, was_due: date | None = None, language: str = "en") -> Study:
    """The study with that job on record. A recurring task moves on, and a one-off is closed."""
    job = {"done_on": day.isoformat(), **cells(task, language), "was_due": was_due and was_due.isoformat()}
    if not any(dict(row) == job for row in study.table("done_tasks").rows):
        study = with_cells(study, "done_tasks", None, job)
    if task.row is None:
        return study
    # Without its date, a task with a blank status could pass for one of today's plan.
    changes = {"due": None, "status": task.status} if task.every else {"status": Status.DONE}
    return with_cells(study, "actions", task.row, {"last_done": day.isoformat(), **changes})
