"""Tying a task that the plan already has to a mode."""

from rbm.study.edits import with_cells, with_row
from rbm.study.model import Study
from rbm.study.text import fold
from rbm.topics.actions.edits import with_mode_covered
from rbm.topics.plan.analysis.tasks import Task, tasks
from rbm.topics.strategy.analysis.existing import KINDS, near_demand
from rbm.topics.strategy.tables import PolicyName


def _words(*texts: str | None) -> set[str]:
    return {word for text in texts for word in fold(text or "").split() if len(word) > 3}


def stand_ins(study: Study, task: Task) -> list[Task]:
    """The recurring actions that could do a strategy's own task: its mode's first, then by the words they share.

    Any kind of work may: a cleaning renews an electrode. But not one that another strategy counts on as another kind.
    """
    strategy, _, name, _ = task.duties[0]
    mode = strategy.facts.mode
    about = _words(mode.equipment, mode.item, mode.failure_mode, strategy.facts.cells["sign"])
    actions = (other for other in tasks(study) if other.origin == "action" and other.every and task.every)
    free = [other for other in actions if not other.duties or other.work in KINDS[name]]
    if name == PolicyName.DEMANDED:
        free = [other for other in free if near_demand(strategy.facts, other.cycle.days if other.cycle else None)]
    return sorted(
        free, key=lambda other: (mode.code not in other.codes, -len(about & _words(other.equipment, other.action.en)))
    )


def with_link(study: Study, row: int, code: str) -> Study:
    """The study with that action covering that mode too. A task of today's plan stays one."""
    status = next(task.status for task in tasks(study) if task.row == row)
    return with_cells(with_mode_covered(study, row, code), "actions", row, {"status": status})


def with_stand_in(study: Study, row: int, task: Task) -> Study:
    """The study with that action doing a strategy's own task, and so counting as that kind of work."""
    (code,), work = task.codes, next(other.work for other in tasks(study) if other.row == row)
    kind = work if work in KINDS[task.duties[0].task] else task.kind
    linked = with_cells(with_link(study, row, code), "actions", row, {"kind": kind})
    return with_row(linked, "strategy", {"code": code}, {"separate": None})
