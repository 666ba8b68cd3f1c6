"""Records that name their task only in words, as typed ones and those of format 1 do, are tied to it once."""

from collections.abc import Iterator

from rbm.study.declare import TASK_IDS
from rbm.study.edits import Edit
from rbm.study.ids import task_id
from rbm.study.model import Study
from rbm.study.table import Cells, Table
from rbm.study.text import LANGUAGES, fold
from rbm.topics.fleet.lookups import fleet
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.tasks import Task, tasks
from rbm.topics.risk.edits.lasting_keys import keys
from rbm.topics.risk.lookups.machines import scope_of

_SAID = ("task", "codes", "equipment", "policy", TASK_IDS)
_TELLING = ("equipment", "every", "owner")


def follow(study: Study, edit: Edit) -> Study:
    """A record whose words were typed over is about the task that they now name."""
    if edit.table != "done_tasks" or edit.followed:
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
    own, modes, listed = study.table("actions")["equipment"], keys(study, "modes"), fleet(study)
    shared = [(fold(words), task) for task in tasks(study) if task.scope.shared for words in set(task.action)]
    for row in table.rows:
        unit = listed.one(row["equipment"])
        if row[TASK_IDS]:
            yield row[TASK_IDS]
        elif row["policy"]:
            codes = ((code, scope_of(study, code).shared) for code in row["codes"] or () if code in modes)
            yield (
                tuple(task_id(modes[c], row["policy"], unit.id if unit and many else None) for c, many in codes) or None
            )
        elif unit and (theirs := [t for words, t in shared if words == fold(row["task"]) and unit in t.scope.ever]):
            yield theirs[0].ids_on(unit)
        else:
            alike, machine = known.get(_words(row), []), listed.key(row["equipment"] or "")
            if len(alike) > 1:
                alike = [t for t in alike if all(row[n] in (None, log.cells(t)[n]) for n in _TELLING)]
                alike = [t for t in alike if len(alike) == 1 or all(row[n] == log.cells(t)[n] for n in _TELLING)]
            here = (t for t in alike if t.row is None or not machine or listed.key(own[t.row] or "") in ("", machine))
            yield tuple(one for task in here if not task.scope.shared for one in task.ids) or None


def _of_events(study: Study, table: Table) -> Iterator[tuple[str, ...] | None]:
    """Among tasks that read the same, a wrong match does no harm, since the whole event is written anew."""
    taken = {one for cell in table[TASK_IDS] for one in cell or ()}
    free: dict[str, list[Task]] = {}
    for task in (task for task in tasks(study) if taken.isdisjoint(task.ids)):
        free.setdefault(log.summary(task), []).append(task)
    for row in table.rows:
        yield row[TASK_IDS] or (alike.pop(0).ids if (alike := free.get(row["summary"])) else None)
