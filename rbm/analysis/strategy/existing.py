"""The tasks that the plan already has for each strategy, and what they cost and leave."""

from collections.abc import Iterable
from typing import NamedTuple

from rbm.analysis.strategy.choice import TASK_POLICIES, Strategy
from rbm.methods.policies import Yearly
from rbm.study.lookups.plan import days_of, kind_of
from rbm.study.model import Study, step
from rbm.study.table import Row

KINDS = {
    "on-condition": ("inspection", "test"),
    "replace-at-age": ("replacement",),
    "failure-finding": ("test",),
    "redesign": ("redesign",),
}


class Existing(NamedTuple):
    """A row of `actions`, with its interval in days."""

    row: int
    cells: Row
    kind: str | None
    days: float | None


@step
def actions_by_mode(study: Study) -> dict[str, list[Existing]]:
    """The actions that are not cancelled, the most frequent first."""
    found: dict[str, list[Existing]] = {}
    for place, row in enumerate(study.table("actions").rows):
        if row["codes"] and row["status"] != "cancelled":
            action = Existing(place, row, kind_of(row), days_of(study, row["every"]))
            for code in row["codes"]:
                found.setdefault(code, []).append(action)
    return {code: sorted(actions, key=lambda a: (a.days is None, a.days or 0)) for code, actions in found.items()}


def alike(study: Study, code: str, policy: str) -> Existing | None:
    """The action for that mode that is of the policy's kind. An inspection finds a hidden failure if no test does."""
    actions = [a for a in actions_by_mode(study).get(code, ()) if a.cells["every"] or policy == "redesign"]
    found = [action for action in actions if action.kind in KINDS.get(policy, ())]
    found += [action for action in actions if action.kind == "inspection" and policy == "failure-finding"]
    return found[0] if found else None


def carrying_out(study: Study, strategy: Strategy, policy: str) -> Existing | None:
    """The action that carries out that policy, unless the user has said that it needs a task of its own."""
    return None if strategy.facts.cells["separate"] else alike(study, strategy.facts.mode.code, policy)


def job_cost(strategy: Strategy, policy: str) -> float | None:
    """By the answers."""
    return None if policy == "redesign" else strategy.facts._replace(job_costs=None).job_cost(policy)


def yearly_of(strategy: Strategy, policy: str, action: Existing) -> Yearly:
    """What an action costs and leaves at its own interval, and at its own cost where it has one."""
    own = None if action.cells["cost"] is None else {policy: action.cells["cost"]}
    model = strategy.facts._replace(job_costs=own).model(policy)
    return model.at(action.days) if model and action.days else Yearly(None, None)


def today(study: Study, strategies: Iterable[Strategy]) -> Yearly:
    """What the plan's own actions spend on those modes, and the loss that they leave. A shared one is paid once.

    A check or a replacement that the mode's answers give no use for costs its money and saves nothing.
    """
    spends: dict[int, float | None] = {}
    loss = 0.0
    for strategy in strategies:
        facts, left = strategy.facts, []
        if facts.hidden and facts.proof_test:
            spends[-1 - facts.mode.row] = strategy.chosen.yearly.spend
            continue
        for policy in TASK_POLICIES[2:] if facts.hidden else TASK_POLICIES[:2]:
            if action := carrying_out(study, strategy, policy):
                yearly, own = yearly_of(strategy, policy, action), action.cells["cost"]
                plain = own * 365 / action.days if own is not None and action.days else None
                spends[action.row] = spends.get(action.row) or (plain if yearly.spend is None else yearly.spend)
                left += [] if yearly.loss is None else [yearly.loss]
        if strategy.chosen.yearly.loss is not None:
            loss += min(left, default=facts.run_to_failure or 0)
    return Yearly(None if None in spends.values() else sum(filter(None, spends.values()), 0.0), loss)
