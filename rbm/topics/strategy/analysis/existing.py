"""The tasks that the plan already has for each strategy, and what they cost and leave."""

from collections.abc import Iterable
from typing import NamedTuple

from rbm.methods.limits import denoise
from rbm.methods.policies import Yearly
from rbm.study.model import Study, step
from rbm.topics.actions.lookups import days_of, kind_of
from rbm.topics.actions.tables import ActionRow, Status
from rbm.topics.strategy.analysis.choice import TASK_POLICIES, Policy, Strategy
from rbm.topics.strategy.analysis.facts import Facts
from rbm.topics.strategy.tables import PolicyName

KINDS = {
    PolicyName.ON_CONDITION: ("inspection", "test"),
    PolicyName.REPLACE_AT_AGE: ("replacement",),
    PolicyName.FAILURE_FINDING: ("test",),
    PolicyName.REDESIGN: ("redesign",),
    PolicyName.DEMANDED: ("inspection", "test", "replacement", "service"),
}


class Existing(NamedTuple):
    """A row of `actions`, with its interval in days."""

    row: int
    cells: ActionRow
    kind: str | None
    days: float | None

    @property
    def modes(self) -> int:
        """How many it covers."""
        return len(self.codes)

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.cells["codes"] or ()))


@step
def actions_by_mode(study: Study) -> dict[str, list[Existing]]:
    """The actions that are not cancelled, the most frequent first."""
    found: dict[str, list[Existing]] = {}
    for place, row in enumerate(study.table("actions").rows):
        if row["codes"] and row["status"] != Status.CANCELLED:
            action = Existing(place, row, kind_of(row), days_of(study, row["every"]))
            for code in row["codes"]:
                found.setdefault(code, []).append(action)
    return {code: sorted(actions, key=lambda a: (a.days is None, a.days or 0)) for code, actions in found.items()}


def near_demand(facts: Facts, days: float | None) -> bool:
    """Whether an action so often can be the one demanded: a daily look is not the yearly examination."""
    return not (days and facts.longest) or 0.5 <= denoise(days / facts.longest) <= 2


def alike(study: Study, facts: Facts, task: PolicyName) -> Existing | None:
    """The action for that mode that is of the task's kind. An inspection finds a hidden failure if no test does."""
    actions = [
        a for a in actions_by_mode(study).get(facts.mode.code, ()) if a.cells["every"] or task == PolicyName.REDESIGN
    ]
    found = [action for action in actions if action.kind in KINDS.get(task, ())]
    found += [action for action in actions if action.kind == "inspection" and task == PolicyName.FAILURE_FINDING]
    return next((action for action in found if task != PolicyName.DEMANDED or near_demand(facts, action.days)), None)


def carrying_out(study: Study, facts: Facts, task: PolicyName | None) -> Existing | None:
    """The action that carries out that task, unless the user has said that it needs one of its own."""
    return None if facts.cells["separate"] or not task else alike(study, facts, task)


def action_of(study: Study, facts: Facts, policy: Policy) -> Existing | None:
    """The action that carries out that policy."""
    action = carrying_out(study, facts, policy.task)
    return None if action and action.modes > 1 and policy.apart else action


def todays_tasks(study: Study, strategy: Strategy) -> dict[PolicyName, Existing]:
    """The actions that a strategy has a view on, by task."""
    facts = strategy.facts
    names = [PolicyName.DEMANDED] * (strategy.chosen.task == PolicyName.DEMANDED)
    names += TASK_POLICIES[2:] if facts.hidden else TASK_POLICIES[:2]
    return {name: action for name in names if (action := carrying_out(study, facts, name))}


def job_cost(action: Existing, served: Iterable[tuple[Facts, PolicyName]]) -> float | None:
    """Its own cost, or else the first that the answers of the modes that it serves give for their task."""
    known = (action.cells["cost"], *(facts.cells[facts.cost_column(task)] for facts, task in served))
    return next((cost for cost in known if cost is not None), None)


def yearly_of(facts: Facts, task: PolicyName, action: Existing) -> Yearly:
    """What an action costs and leaves at its own interval, and at its own cost where it has one."""
    own = None if action.cells["cost"] is None else {task: action.cells["cost"]}
    model = facts._replace(job_costs=own).model(task)
    return model.at(action.days) if model and action.days else Yearly(None, None)


def today(study: Study, strategies: Iterable[Strategy]) -> Yearly:
    """What the plan's own actions spend on those modes, and the loss that they leave. A shared one is paid once.

    A check or a replacement that the mode's answers give no use for costs its money and saves nothing.
    """
    spends: dict[int, float | None] = {}
    loss = 0.0
    for strategy in strategies:
        facts, left = strategy.facts, []
        for task, action in todays_tasks(study, strategy).items():
            yearly, own = yearly_of(facts, task, action), action.cells["cost"]
            plain = own * 365 / action.days if own is not None and action.days else None
            spends[action.row] = spends.get(action.row) or (plain if yearly.spend is None else yearly.spend)
            left += [] if yearly.loss is None else [yearly.loss]
        if strategy.chosen.yearly.loss is not None:
            loss += min(left, default=facts.run_to_failure or 0)
    return Yearly(None if None in spends.values() else sum(filter(None, spends.values()), 0.0), loss)
