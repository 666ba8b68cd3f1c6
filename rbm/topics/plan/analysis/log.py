"""The record of work done, and of the dates given: which of their rows is about which task of today's plan."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from rbm.study.edits import with_cells
from rbm.study.intervals import interval_text
from rbm.study.model import Study, step
from rbm.study.table import Row
from rbm.study.text import LANGUAGES, fold
from rbm.topics.plan.analysis.tasks import Task, tasks


class Done(NamedTuple):
    """The last `day` on which a task was done, and the due dates that its jobs have met."""

    day: date
    were_due: frozenset[date]


def cells(task: Task, language: str = "en") -> Row:
    """What a task is known again by. A strategy's goes by its policy, since its words follow the register's."""
    every = interval_text(task.every, "en") or None
    return {
        "task": task.action.of(language),
        "codes": task.codes or None,
        "equipment": task.equipment,
        "every": every,
        "owner": task.owner,
        "policy": task.duties[0].task if task.origin == "strategy" else None,
    }


def _identity(row: Row) -> tuple[object, ...]:
    return row["policy"] or fold(row["task"]), frozenset(row["codes"] or ()) or fold(row["equipment"] or "")


def _about(study: Study, table: str) -> Iterator[tuple[int, Row, Row]]:
    """Each row with the place and the cells of its task. Tasks that read the same must agree in everything else too."""
    if not study.has(table):
        return
    known: dict[tuple[object, ...], list[tuple[int, Row]]] = {}
    for place, task in enumerate(tasks(study)):
        for identity in {_identity(cells(task, language)) for language in LANGUAGES}:
            known.setdefault(identity, []).append((place, cells(task)))
    for row in study.table(table).rows:
        alike = known.get(_identity(row), [])
        for place, own in alike:
            if len(alike) == 1 or all(row[name] == own[name] for name in ("equipment", "every", "owner")):
                yield place, own, row


@step
def done(study: Study, today: date) -> dict[int, Done]:
    """By the task's place in the plan. A day that has not come is a slip, and counts for nothing."""
    rows: dict[int, list[Row]] = {}
    for place, _, row in _about(study, "done_tasks"):
        if row["done_on"] <= today.isoformat():
            rows.setdefault(place, []).append(row)
    return {
        place: Done(
            date.fromisoformat(max(job["done_on"] for job in jobs)),
            frozenset(date.fromisoformat(job["was_due"]) for job in jobs if job["was_due"]),
        )
        for place, jobs in rows.items()
    }


@step
def first_dates(study: Study) -> dict[int, date]:
    """By the task's place in the plan. A date that was given for another interval does not hold."""
    about = _about(study, "first_dates")
    return {place: date.fromisoformat(row["first_due"]) for place, own, row in about if row["every"] == own["every"]}


def with_done(study: Study, task: Task, day: date, was_due: date | None = None, language: str = "en") -> Study:
    """The study with that job on record. A recurring task moves on, and a one-off is closed."""
    job = {"done_on": day.isoformat(), **cells(task, language), "was_due": was_due and was_due.isoformat()}
    if not any(dict(row) == job for row in study.table("done_tasks").rows):
        study = with_cells(study, "done_tasks", None, job)
    if task.row is None:
        return study
    # Without its date, a task with a blank status could pass for one of today's plan.
    changes = {"due": None, "status": task.status} if task.every else {"status": "done"}
    return with_cells(study, "actions", task.row, {"last_done": day.isoformat(), **changes})
