"""The tasks that the plan already has for each strategy, and what they cost and leave."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from rbm.methods.limits import denoise
from rbm.methods.policies import Yearly
from rbm.study.model import Study, step
from rbm.topics.actions.lookups import days_of, kind_of
from rbm.topics.actions.lookups.machines import action_scopes, mean_use
from rbm.topics.actions.tables import ActionRow, Status
from rbm.topics.fleet.lookups import Machine
from rbm.topics.risk.lookups.machines import Scope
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
    scope: Scope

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
            scope = action_scopes(study)[place]
            days = days_of(study, row["every"], mean_use(study, scope.now, row["equipment"]))
            action = Existing(place, row, kind_of(row), days, scope)
            for code in row["codes"]:
                found.setdefault(code, []).append(action)
    return {code: sorted(actions, key=lambda a: (a.days is None, a.days or 0)) for code, actions in found.items()}


def near_demand(facts: Facts, days: float | None) -> bool:
    """Whether an action so often can be the one demanded: a daily look is not the yearly examination."""
    return not (days and facts.longest) or 0.5 <= denoise(days / facts.longest) <= 2


def _of_kind(study: Study, facts: Facts, task: PolicyName) -> list[Existing]:
    """An inspection finds a hidden failure if no test does."""
    actions = [
        a for a in actions_by_mode(study).get(facts.mode.code, ()) if a.cells["every"] or task == PolicyName.REDESIGN
    ]
    found = [action for action in actions if action.kind in KINDS.get(task, ())]
    found += [action for action in actions if action.kind == "inspection" and task == PolicyName.FAILURE_FINDING]
    return [action for action in found if task != PolicyName.DEMANDED or near_demand(facts, action.days)]


class Team(NamedTuple):
    """The `actions` that do a task for a mode, each with its number of that mode's machines; and those `left`."""

    actions: tuple[tuple[Existing, int], ...]
    left: tuple[Machine, ...]


def team(study: Study, facts: Facts, task: PolicyName) -> Team:
    """Each machine has the most frequent action of the task's kind. First is one at the interval that most have."""
    found, mine = _of_kind(study, facts, task), facts.scope.now
    if not facts.scope.shared:
        own = [a for a in found if not (mine and a.scope.ever) or mine[0] in a.scope.now]
        return Team(tuple((action, facts.scope.size) for action in own[:1]), () if own else mine)
    if not found or found[0].scope.now is mine:
        return Team(tuple((action, len(mine)) for action in found[:1]), () if found else mine)
    left, actions = {machine.id: machine for machine in mine}, []
    for action in found:
        if taken := [left.pop(machine.id) for machine in action.scope.now if machine.id in left]:
            actions.append((action, len(taken)))
    usual = Counter[str | None]()
    for action, count in actions:
        usual[action.cells["every"]] += count
    actions.sort(key=lambda pair: (-usual[pair[0].cells["every"]], -(pair[0].days or 0)))
    return Team(tuple(actions), tuple(left.values()))


def alike(study: Study, facts: Facts, task: PolicyName) -> Existing | None:
    """The action that stands for those of that kind which the mode has."""
    return next((action for action, _ in team(study, facts, task).actions), None)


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
        facts, failing, left = strategy.facts, strategy.facts.run_to_failure or 0, []
        for task in todays_tasks(study, strategy):
            (actions, without), remaining = team(study, facts, task), []
            for action, count in actions:
                yearly, own = yearly_of(facts, task, action), action.cells["cost"]
                plain = own * 365 / action.days if own is not None and action.days else None
                each = plain if yearly.spend is None else yearly.spend
                spends[action.row] = spends.get(action.row) or (each and each * count)
                remaining += [] if yearly.loss is None else [yearly.loss * count]
            left += [sum(remaining) + failing * len(without)] if len(remaining) == len(actions) else []
        if strategy.chosen.yearly.loss is not None:
            loss += min(left, default=failing * facts.scope.size)
    return Yearly(None if None in spends.values() else sum(filter(None, spends.values()), 0.0), loss)
