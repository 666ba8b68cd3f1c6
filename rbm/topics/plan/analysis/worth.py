"""What the plan costs and saves in a year, and its life-cycle cost lines."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from rbm.study.kinds import AMOUNT
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.study.text import Label, fold
from rbm.topics.history.analysis import rates
from rbm.topics.history.analysis.figures import losses
from rbm.topics.plan.analysis.tasks import Task, tasks
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.lookups.machines import scope_of
from rbm.topics.strategy.analysis.choice import TASK_POLICIES
from rbm.topics.strategy.analysis.existing import carrying_out, team, yearly_of
from rbm.topics.strategy.analysis.working import strategies
from rbm.topics.strategy.tables import PolicyName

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
    """The mean machine's yearly loss under the best of each mode's tasks; and the places of those weighed."""
    found, weighed = tasks(study), set[int]()
    places = {task.row: place for place, task in enumerate(found)}
    figures: dict[tuple[str, PolicyName, bool], list[tuple[int, float | None, int]]] = {}
    for place, task in enumerate(found):
        for duty in (duty for duty in task.duties if duty.task in TASK_POLICIES):
            if task.cycle and (model := duty.strategy.facts.model(duty.task)):
                key = duty.strategy.facts.mode.code, duty.task, True
                figures.setdefault(key, []).append((place, model.at(task.cycle.days).loss, duty.machines))
    for code, strategy in strategies(study).items():
        for policy in (policy for policy in TASK_POLICIES if carrying_out(study, strategy.facts, policy)):
            actions = team(study, strategy.facts, policy).actions
            figures[code, policy, False] = [
                (places[a.row], yearly_of(strategy.facts, policy, a).loss, n) for a, n in actions
            ]
    left: dict[str, float] = {}
    for (code, *_), parts in figures.items():
        facts = strategies(study)[code].facts
        if (known := [(place, loss, n) for place, loss, n in parts if loss is not None]) and facts.scope.size:
            rest = (facts.scope.size - sum(n for *_, n in known)) * (facts.run_to_failure or 0)
            mean = (sum(loss * n for _, loss, n in known) + rest) / facts.scope.size
            left[code] = min(mean, left.get(code, mean))
            weighed.update(place for place, *_ in known)
    return left, weighed


@step
def worth(study: Study, only: tuple[str, ...] = (), each: bool = False) -> Worth:
    """Of the whole plan, or `only` of some machines or families; with `each`, for one machine of a family.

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
        if task.every and task.scope.size and (counts(*task.machines or [None]) or theirs.intersection(task.codes))
    }
    left, weighed = _left(study) if study.has("strategy") else ({}, set())
    costs, often, own = losses(study), rates(study), strategies(study) if study.has("strategy") else {}

    def failing(code: str) -> float | None:
        if code in own:
            return None if own[code].facts.hidden else own[code].facts.run_to_failure
        return often[code].per_year * costs[code] if code in often and code in costs else None

    def of_modes(figure: float | None, code: str) -> float | None:
        return figure if figure is None or each else figure * scope_of(study, code).size

    def of_tasks(figure: float | None, task: Task) -> float | None:
        """A task that one machine has in its family's place is its share of the mean machine's."""
        family = max((scope_of(study, code).size for code in task.codes), default=1)
        return figure if figure is None or not each else figure / max(task.scope.size, family)

    avoided = total(of_modes((failing(code) or 0) - left[code], code) for code in modes if code in left).amount
    return Worth(
        total(of_tasks(task.yearly_cost, task) for task in recurring.values()),
        total(of_tasks(task.a_year(task.hours), task) for task in recurring.values()),
        Total(avoided, len(recurring.keys() - weighed)),
        total(of_modes(left[code] if code in left else failing(code), code) for code in modes),
    )


@step
def machine_count(study: Study) -> int:
    """The listed machines that the plan is for."""
    scopes = {id(task.scope.now): task.scope.now for task in tasks(study)}
    return len({machine.id for machines in scopes.values() for machine in machines})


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
    found, rows = worth(study, only, each=True), [dict(row) for row in study.table("costs").rows]
    for category, amount in (("maintenance", found.cost.amount), ("failures", found.remaining.amount)):
        sent = [row for row in rows if row["option"] == option and row["name"] in LINES[category]]
        line = sent[0] if sent else {"option": option, "name": LINES[category].of(language), "category": category}
        rows = [row for row in rows if not any(row is earlier for earlier in sent)]
        rows += [] if amount is None else [{**line, "amount": AMOUNT.parse(min(round(amount, 2), 9e17))}]
    return study.replace({"costs": Table.from_rows(rows)})
