"""What the funded strategies change in today's plan. Nothing is changed until the user takes it."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from rbm.methods.limits import denoise
from rbm.study.edits import with_cells, with_row
from rbm.study.intervals import Period, interval_text
from rbm.study.model import Study, step
from rbm.topics.actions.lookups import cycle_of
from rbm.topics.actions.tables import Status
from rbm.topics.history.analysis import rates
from rbm.topics.strategy.analysis.budget import funding
from rbm.topics.strategy.analysis.choice import Policy, Strategy
from rbm.topics.strategy.analysis.existing import Existing, action_of, job_cost, team, todays_tasks
from rbm.topics.strategy.analysis.facts import dangerous
from rbm.topics.strategy.analysis.working import strategies
from rbm.topics.strategy.tables import PolicyName


class Stake(NamedTuple):
    """A mode for which an action is that `task`, with the policy that it gets."""

    strategy: Strategy
    task: PolicyName
    policy: Policy


class Change(NamedTuple):
    """An action takes the interval `every`, or is cancelled if that is empty. The first stake is what asks for it."""

    action: Existing
    every: tuple[Period, ...]
    stakes: tuple[Stake, ...]

    @property
    def too_rare(self) -> list[Stake]:
        """The stakes for which it is not done often enough today."""
        now = denoise(self.action.days or 0)
        return [s for s in self.stakes if self.every and now > denoise(s.policy.interval or now)]


def _can_go(study: Study, stake: Stake) -> bool:
    """Whether the figures show that the mode does better without the action.

    A rate on record is the one under today's plan, so it is no argument against the task that holds it down.
    """
    strategy, task, policy = stake
    facts, rate = strategy.facts, rates(study).get(strategy.facts.mode.code)
    held_down = not strategy.chosen.task and not facts.life and rate is not None and rate.source != "typed"
    weighed = facts.model(task) and policy.yearly.total is not None and (strategy.chosen.task or not strategy.missing)
    return bool(weighed) and not (held_down or facts.protected or facts.longest or dangerous(study, facts))


def _like(study: Study, action: Existing, stake: Stake) -> list[Existing]:
    """It, and those that do the same as often on the mode's other machines. A machine that differs is left so."""
    others = (other for other, _ in team(study, stake.strategy.facts, stake.task).actions)
    return [other for other in others if (other.cells["every"], other.codes) == (action.cells["every"], action.codes)]


def _unsafe(study: Study, stake: Stake) -> list[Existing]:
    """But no machine may differ by going beyond what safety, the law or the maker allows."""
    facts, policy = stake.strategy.facts, stake.policy
    limit = min(filter(None, (facts.longest, policy.best if facts.protected else None)), default=None)
    others = (other for other, _ in team(study, facts, stake.task).actions[1:])
    return [other for other in others if limit and denoise(other.days or 0) > max(denoise(limit), policy.interval or 0)]


@step
def changes(study: Study, budget: float | None) -> dict[int, Change]:
    """By the action's row, within that budget."""
    if not study.has("strategy"):
        return {}
    stakes: dict[int, tuple[Existing, list[Stake]]] = {}
    for code, policy in funding(study, budget).policies.items():
        for task, action in todays_tasks(study, strategy := strategies(study)[code]).items():
            stakes.setdefault(action.row, (action, []))[1].append(Stake(strategy, task, policy))
    found = dict[int, Change]()
    for action, held in stakes.values():
        using = sorted(
            (s for s in held if s.task == s.policy.task and action_of(study, s.strategy.facts, s.policy)),
            key=lambda s: s.policy.interval or 0,
        )
        if not using:
            if len(held) == action.modes and all(_can_go(study, stake) for stake in held):
                found |= {one.row: Change(one, (), tuple(held)) for one in _like(study, action, held[0])}
        elif days := using[0].policy.interval:
            changed = _like(study, action, using[0]) if action.days and denoise(days) != denoise(action.days) else []
            found |= {
                one.row: Change(one, using[0].policy.every, tuple(using))
                for one in (*changed, *_unsafe(study, using[0]))
            }
    return found


def pending(study: Study) -> dict[int, Change]:
    """Within the study's own budget."""
    return changes(study, study.setting("budget"))


def _cancelled(study: Study, change: Change, reason: str) -> Study:
    """What the action cost stays with its modes' answers, so that a later budget can weigh it again."""
    cost = job_cost(change.action, [(stake.strategy.facts, stake.task) for stake in change.stakes])
    for strategy, task, _ in change.stakes:
        facts = strategy.facts
        if cost is not None and facts.cells[column := facts.cost_column(task)] is None:
            study = with_row(study, "strategy", {"code": facts.mode.code}, {column: cost})
    return with_cells(study, "actions", change.action.row, {"status": Status.CANCELLED, "reason": reason})


def with_changes(study: Study, reasoned: Iterable[tuple[Change, str]], today: date) -> Study:
    """The study with each change and its reason. A due date further off than one new interval is dropped."""
    for change, reason in reasoned:
        if cycle := cycle_of(study, change.every, change.stakes[0].strategy.facts.use):
            due = change.action.cells["due"]
            due = due if due and date.fromisoformat(due) <= cycle.nth(today, 1) else None
            cells = {"every": interval_text(change.every, "en"), "reason": reason, "due": due}
            study = with_cells(study, "actions", change.action.row, cells)
        else:
            study = _cancelled(study, change, reason)
    return study
