"""Records that name their task only in words, as typed ones and those of format 1 do, are tied to it once."""

from collections.abc import Iterator

from rbm.study.declare import TASK_IDS
from rbm.study.edits import Edit
from rbm.study.model import Study
from rbm.study.table import Cells, Table
from rbm.study.text import LANGUAGES, fold
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.tasks import Task, strategy_id, tasks
from rbm.topics.risk.edits.lasting_keys import keys

_SAID = ("task", "codes", "equipment", "policy", TASK_IDS)
_TELLING = ("equipment", "every", "owner")


def follow(study: Study, edit: Edit) -> Study:
    """A record whose words were typed over is about the task that they now name."""
    if edit.table != "done_tasks":
        return study
    table = study.table("done_tasks")
    known = {tuple(row[name] for name in _SAID) for row in edit.before.table("done_tasks").rows}
    kept = [row[TASK_IDS] if tuple(row[name] for name in _SAID) in known else None for row in table.rows]
    return study.replace({"done_tasks": table.with_columns({TASK_IDS: kept})})


def settle(study: Study) -> Study:
    ties = {"done_tasks": _of_jobs, "first_dates": _of_jobs, "calendar_events": _of_events}
    loose = {name: table for name in ties if None in (table := study.table(name))[TASK_IDS]}
    return study.replace({n: t.with_columns({TASK_IDS: list(ties[n](study, t))}) for n, t in loose.items()})


def _words(row: Cells) -> tuple[object, ...]:
    return fold(row["task"]), frozenset(row["codes"] or ()) or fold(row["equipment"] or "")


def _of_jobs(study: Study, table: Table) -> Iterator[tuple[str, ...] | None]:
    """A job on another machine is never this task's. Tasks that read the same are told apart by what else it says."""
    known: dict[tuple[object, ...], list[Task]] = {}
    for task in tasks(study):
        for words in {_words(log.cells(task, language)) for language in LANGUAGES}:
            known.setdefault(words, []).append(task)
    own, modes = study.table("actions")["equipment"], keys(study, "modes")
    for row in table.rows:
        if row[TASK_IDS] or row["policy"]:
            codes = (code for code in row["codes"] or () if code in modes)
            yield row[TASK_IDS] or tuple(strategy_id(modes[code], row["policy"]) for code in codes) or None
            continue
        alike, machine = known.get(_words(row), []), fold(row["equipment"] or "")
        if len(alike) > 1:
            alike = [t for t in alike if all(row[n] in (None, log.cells(t)[n]) for n in _TELLING)]
            alike = [t for t in alike if len(alike) == 1 or all(row[n] == log.cells(t)[n] for n in _TELLING)]
        here = (t for t in alike if t.row is None or not machine or fold(own[t.row] or "") in ("", machine))
        yield tuple(task_id for task in here for task_id in task.ids) or None


def _of_events(study: Study, table: Table) -> Iterator[tuple[str, ...] | None]:
    """Among tasks that read the same, a wrong match does no harm, since the whole event is written anew."""
    taken = {task_id for cell in table[TASK_IDS] for task_id in cell or ()}
    free: dict[str, list[Task]] = {}
    for task in (task for task in tasks(study) if taken.isdisjoint(task.ids)):
        free.setdefault(log.summary(task), []).append(task)
    for row in table.rows:
        yield row[TASK_IDS] or (alike.pop(0).ids if (alike := free.get(row["summary"])) else None)
