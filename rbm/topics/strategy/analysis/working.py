"""The strategies as a crew would work them. These are what people read, and what the budget and the plan go by.

`choice` gives each policy the interval of its formula. Here it gets one that can be worked to, or that of today's task
where this stays, and the cost at that interval; and the policies are compared again.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rbm.methods.policies import FLAT
from rbm.study.intervals import periods
from rbm.study.model import Study, step
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.strategy.analysis.choice import TASK_POLICIES, Policy, Strategy, decide
from rbm.topics.strategy.analysis.existing import Existing, carrying_out, job_cost, todays_tasks
from rbm.topics.strategy.analysis.facts import Facts, facts_of, studied
from rbm.topics.strategy.analysis.jobs import Job, at, failing, rounded, total
from rbm.topics.strategy.analysis.sharing import Shared, Together, Weighed
from rbm.topics.strategy.tables import PolicyName

_DEAR = {PolicyName.ON_CONDITION: "checks_dear", PolicyName.REPLACE_AT_AGE: "replacing_dear"}


class _Mode(NamedTuple):
    """A strategy with the `jobs` that it could have by itself. It is `optional` if it may be left to fail."""

    strategy: Strategy
    jobs: tuple[Job, ...]
    optional: bool

    def advised(self, study: Study) -> list[Policy]:
        """Each job at its advised interval, without those that do not pay. The cheapest is first, but for a task of
        today's that it beats by no more than 5%.
        """
        found, left = list(filter(None, (job.advised(study) for job in self.jobs))), failing(self.strategy.facts)
        found.sort(key=lambda policy: total(policy) * (1 if policy.kept else 1 + FLAT))
        if not self.optional:
            return found
        return [*(policy for policy in found if not total(left) <= total(policy) < math.inf), left]

    def choices(self, study: Study) -> list[Policy]:
        return [*self.advised(study), *(one for job in self.jobs for one in job.within_less(study, self.optional))]

    def with_policies(self, policies: Sequence[Policy]) -> Strategy:
        strategy, names = self.strategy, {policy.name for policy in policies}
        dear = [_DEAR[job.offer.name] for job in self.jobs if job.offer.name in _DEAR and job.offer.every]
        dear = dear if PolicyName.RUN_TO_FAILURE in names else []
        ruled_out = (why for why in (*strategy.ruled_out, *dear) if why not in map(_DEAR.get, names))
        facts = strategy.facts.at_cost(policies[0].task, policies[0].cost)
        return Strategy(facts, tuple(policies), strategy.missing, tuple(dict.fromkeys(ruled_out)))


class Unit(NamedTuple):
    """One mode, or those that `shared` actions tie together. A budget takes one choice for each unit."""

    strategies: Mapping[str, Strategy]
    advice: Weighed
    modes: Mapping[str, _Mode]
    shared: tuple[Shared, ...] = ()

    def within_less(self, study: Study) -> Iterator[Weighed]:
        own = {code: mode.choices(study) for code, mode in self.modes.items()}
        if self.shared:
            return Together(study, self.shared, own, short=True).within_less()
        return (Weighed({code: policy}, total(policy)) for code, policies in own.items() for policy in policies)


def _priced(study: Study, found: Mapping[str, Strategy]) -> Iterator[tuple[str, Strategy]]:
    """Decided again at what today's actions cost. A shared one only fills in an answer that is blank."""
    for code, strategy in found.items():
        facts = strategy.facts
        for task, action in todays_tasks(study, strategy).items():
            if action.modes == 1 or facts.job_cost(task) is None:
                facts = facts.at_cost(task, job_cost(action, _served(study, found, action)))
        yield code, strategy if facts is strategy.facts else decide(facts)


def _served(study: Study, found: Mapping[str, Strategy], action: Existing) -> list[tuple[Facts, PolicyName]]:
    covered = (found[code] for code in action.codes if code in found)
    ranked = sorted(covered, key=lambda one: one.facts.mode.position or math.inf)
    return [(one.facts, task) for one in ranked for task, own in todays_tasks(study, one).items() if own == action]


def _job(study: Study, strategy: Strategy, task: PolicyName, action: Existing | None = None) -> Job:
    offer = next((policy for policy in strategy.policies if policy.task == task), Policy(task, basis="cost"))
    return Job(strategy.facts, rounded(study, strategy.facts, offer), action)


def _mode(study: Study, strategy: Strategy) -> _Mode:
    facts, chosen = strategy.facts, strategy.chosen
    fixed = facts.protected or not strategy.decided or chosen.task == PolicyName.DEMANDED
    tasks = list(filter(None, [chosen.task]) if fixed else filter(facts.model, TASK_POLICIES))
    actions = {task: action for task in tasks if (action := carrying_out(study, facts, task))}
    alone = {task: action for task, action in actions.items() if action.modes == 1}
    jobs = tuple(_job(study, strategy, task, alone.get(task)) for task in tasks)
    guarded = any(job.guards(study) and job.offer.task in actions for job in jobs)
    optional = any(policy.name == PolicyName.RUN_TO_FAILURE and not policy.task for policy in strategy.policies)
    return _Mode(strategy, jobs, optional and not guarded)


def _shared(study: Study, modes: Mapping[str, _Mode]) -> list[Shared]:
    """The actions for several modes, each with those that could use it."""
    found, strategies = (
        dict[int, tuple[Existing, dict[str, Job], set[str]]](),
        {c: m.strategy for c, m in modes.items()},
    )
    for code, (strategy, jobs, _) in modes.items():
        for job in jobs:
            if (action := carrying_out(study, job.facts, task := job.offer.task)) and action.modes > 1:
                facts = job.facts.at_cost(task, job_cost(action, _served(study, strategies, action)))
                weighed = total(at(study, facts, job.offer, periods(action.cells["every"]))) < math.inf
                free = (
                    weighed
                    and total(strategy.chosen) < math.inf
                    and not facts.protected
                    and task != PolicyName.DEMANDED
                )
                if free or task == strategy.chosen.task:
                    _, able, tied = found.setdefault(action.row, (action, {}, set()))
                    able[code] = job._replace(facts=facts)
                    tied |= set() if free else {code}
    return [Shared(action, jobs, frozenset(tied)) for action, jobs, tied in found.values()]


def _groups(actions: Sequence[Shared]) -> list[tuple[Shared, ...]]:
    """Actions that have a mode in common are in one group."""
    groups: list[tuple[set[str], tuple[Shared, ...]]] = []
    for shared in actions:
        met = [group for group in groups if not group[0].isdisjoint(shared.jobs)]
        joined = set(shared.jobs).union(*(codes for codes, _ in met)), (*(one for _, own in met for one in own), shared)
        groups = [*(group for group in groups if group[0].isdisjoint(shared.jobs)), joined]
    return [group for _, group in groups]


@step
def units(study: Study) -> tuple[Unit, ...]:
    first = {mode.code: decide(facts_of(study, mode)) for mode in studied(study)}
    modes, found = {code: _mode(study, strategy) for code, strategy in _priced(study, first)}, []
    for group in _groups(_shared(study, modes)):
        own = {code: modes[code] for shared in group for code in shared.jobs}
        if advice := Together(study, group, {c: mode.advised(study) for c, mode in own.items()}, short=False).advised():
            worked = {code: modes.pop(code).with_policies([advice.choice[code]]) for code in own}
            found.append(Unit(worked, advice, own, group))
    for code, mode in modes.items():
        strategy = mode.with_policies(policies) if (policies := mode.advised(study)) else mode.strategy
        found.append(Unit({code: strategy}, Weighed({code: strategy.chosen}, total(strategy.chosen)), {code: mode}))
    return tuple(found)


@step
def strategies(study: Study) -> dict[str, Strategy]:
    """By code and in rank order, whatever the budget: for the modes that matter, and any other with answers."""
    found = {code: strategy for unit in units(study) for code, strategy in unit.strategies.items()}
    return {mode.code: found[mode.code] for mode in studied(study)}


def strategy_of(study: Study, code: str) -> Strategy:
    """That of any mode of the register. One with no answers is undecided."""
    return strategies(study).get(code) or decide(facts_of(study, ranking(study).by_code[code]))
