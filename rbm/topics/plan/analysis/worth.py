"""What the plan costs and saves in a year, and its life-cycle cost lines."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from rbm.study.kinds import AMOUNT
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.study.text import Label, fold
from rbm.topics.history.analysis import rates
from rbm.topics.plan.analysis.tasks import tasks
from rbm.topics.risk.analysis.consequences import losses
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.strategy.analysis.choice import TASK_POLICIES
from rbm.topics.strategy.analysis.existing import carrying_out, yearly_of
from rbm.topics.strategy.analysis.working import strategies

LINES = {
    "maintenance": Label("Maintenance plan: recurring tasks", "Plan de mantenimiento: tareas recurrentes"),
    "failures": Label("Maintenance plan: losses that remain", "Plan de mantenimiento: pérdidas que quedan"),
}


class Total(NamedTuple):
    """The sum of what is known, None if nothing is; and how many lack the figure."""

    amount: float | None
    lacking: int


class Worth(NamedTuple):
    """A year of the recurring tasks. `remaining` counts modes, and the others tasks."""

    cost: Total
    hours: Total
    avoided: Total
    remaining: Total


def total(figures: Iterable[float | None]) -> Total:
    figures = list(figures)
    known = [figure for figure in figures if figure is not None]
    return Total(math.fsum(known) if known else None, len(figures) - len(known))


@step
def _left(study: Study) -> tuple[dict[str, float], set[int]]:
    """Each mode's yearly loss under the best of its tasks, at their own intervals; and the places of those weighed."""
    found, weighed = tasks(study), set[int]()
    places = {task.row: place for place, task in enumerate(found)}
    figures = [
        (duty.strategy.facts.mode.code, place, model.at(task.cycle.days).loss)
        for place, task in enumerate(found)
        for duty in task.duties
        if task.cycle and duty.task in TASK_POLICIES and (model := duty.strategy.facts.model(duty.task))
    ]
    figures += [
        (code, places[action.row], yearly_of(strategy.facts, policy, action).loss)
        for code, strategy in strategies(study).items()
        for policy in TASK_POLICIES
        if (action := carrying_out(study, strategy.facts, policy))
    ]
    left: dict[str, float] = {}
    for code, place, loss in figures:
        if loss is not None:
            left[code] = min(loss, left.get(code, loss))
            weighed.add(place)
    return left, weighed


@step
def worth(study: Study, only: tuple[str, ...] = ()) -> Worth:
    """Of the whole plan, or `only` of some machines.

    Loss is avoided against leaving each mode to fail. A hidden failure's loss is not known.
    """
    wanted = set(map(fold, only))

    def counts(*names: str | None) -> bool:
        return not wanted or any(fold(name or "") in wanted for name in names)

    modes = [mode.code for mode in ranking(study).modes if counts(mode.equipment)]
    theirs = set(modes if wanted else ())
    recurring = {
        place: task
        for place, task in enumerate(tasks(study))
        if task.every and (counts(*task.machines or [None]) or theirs.intersection(task.codes))
    }
    left, weighed = _left(study) if study.has("strategy") else ({}, set())
    each, often, own = losses(study), rates(study), strategies(study) if study.has("strategy") else {}

    def failing(code: str) -> float | None:
        if code in own:
            return None if own[code].facts.hidden else own[code].facts.run_to_failure
        return often[code].per_year * each[code] if code in often and code in each else None

    avoided = total((failing(code) or 0) - left[code] for code in modes if code in left).amount
    return Worth(
        total(task.yearly_cost for task in recurring.values()),
        total(task.a_year(task.hours) for task in recurring.values()),
        Total(avoided, len(recurring.keys() - weighed)),
        total(left[code] if code in left else failing(code) for code in modes),
    )


def machines(study: Study) -> list[str]:
    """Those of the modes and of the recurring tasks, which may name one machine in two ways."""
    names = [mode.equipment for mode in ranking(study).modes]
    names += [name for task in tasks(study) if task.every for name in task.machines]
    return [name for _, name in sorted({fold(name): name for name in reversed(names) if name}.items())]


def is_line(name: str | None) -> bool:
    return any(name in label for label in LINES.values())


def lines_sent(study: Study, option: str) -> list[float]:
    """Their amounts."""
    return sorted(
        row["amount"] for row in study.table("costs").rows if row["option"] == option and is_line(row["name"])
    )


def with_cost_lines(study: Study, option: str, language: str, only: tuple[str, ...] = ()) -> Study:
    """The study with the plan's yearly cost and the losses that remain as lines of that option.

    Lines sent before take the new amounts, and keep what was typed in them since, such as their growth.
    """
    found, rows = worth(study, only), [dict(row) for row in study.table("costs").rows]
    for category, amount in (("maintenance", found.cost.amount), ("failures", found.remaining.amount)):
        sent = [row for row in rows if row["option"] == option and row["name"] in LINES[category]]
        line = sent[0] if sent else {"option": option, "name": LINES[category].of(language), "category": category}
        rows = [row for row in rows if not any(row is earlier for earlier in sent)]
        rows += [] if amount is None else [{**line, "amount": AMOUNT.parse(min(round(amount, 2), 9e17))}]
    return study.replace({"costs": Table.from_rows(rows)})
