"""Giving one machine a task or a failure mode of its own, in place of its family's."""

from rbm.study import edits
from rbm.study.declare import ID
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.study.text import fold
from rbm.topics.actions.tables import Status
from rbm.topics.fleet.lookups import Machine
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.risk.analysis.harm import harms
from rbm.topics.risk.tables.surveys import SURVEY_NAMES


def can_differ(entry: Entry) -> bool:
    """A proof test's interval belongs to its design."""
    return bool(entry.machine and entry.task.every) and entry.task.origin in ("action", "strategy")


def with_own_interval(study: Study, entry: Entry, every: str | None, language: str) -> Study:
    """The study in which that job's machine has the task at an interval of its own. With none, it has its family's."""
    task, machine = entry.task, entry.machine
    if task.row is not None and not task.scope.shared:
        if every is None and (task.family_id or task.duties):
            return edits.without_row(study, "actions", task.row)
        return edits.with_cells(study, "actions", task.row, {"every": every}) if every else study
    if every is None or machine is None:
        return study
    cells: dict[str, object] = {
        "action": task.action.of(language),
        "codes": task.codes or None,
        "kind": task.kind or task.work,
    }
    cells |= {"owner": task.owner, "hours": task.hours, "cost": task.cost}
    own = {"equipment": machine.code, "every": every, "status": Status.EXISTING}
    last = {"last_done": entry.last_done and entry.last_done.isoformat()}
    return edits.with_cells(study, "actions", None, cells | own | last)


def with_own_mode(study: Study, code: str, machine: Machine) -> Study:
    """The study with a copy of a family's mode for that machine alone: its ratings, its answers and its tasks."""
    modes, used = study.table("modes"), set(map(fold, study.table("modes")["code"]))
    new = next(name for n in range(2, len(used) + 3) if fold(name := f"{code}-{n}") not in used)
    row = dict(modes.rows[modes["code"].index(code)]) | {ID: None, "family": None, "equipment": machine.code}
    tables: dict[str, Table] = {"modes": modes.with_rows([row | {"code": new}])}
    for name in ("strategy", "consequences", *SURVEY_NAMES):
        table = study.table(name)
        tables[name] = table.with_rows(dict(own) | {"code": new} for own in table.rows if own["code"] == code)
    actions = study.table("actions")
    covers = [(*codes, new) if codes and code in codes else codes for codes in actions["codes"]]
    changed = study.replace(tables | {"actions": actions.with_columns({"codes": covers})})
    # The HAZOP stays with the family's mode, and the harm that it shows holds here too.
    harm = harms(study).get(code)
    return edits.with_row(changed, "strategy", {"code": new}, {"harm": harm[0]}) if harm and harm[0] else changed
