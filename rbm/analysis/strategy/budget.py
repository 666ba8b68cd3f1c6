"""The best policies for the money. Safety, the environment and hidden failures come first.

It chooses by `Policy.weighed`, and adds up the tasks as they would be worked. The records are `ideal`: from the answers
alone, and unrounded.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rbm.analysis.strategy.choice import Policy, Strategy, ideal_strategies
from rbm.analysis.strategy.working import strategies
from rbm.methods import knapsack
from rbm.methods.limits import Floats, denoise
from rbm.methods.policies import Yearly
from rbm.study.model import Study, step


class Funding(NamedTuple):
    """Each mode's policy within a `budget`, by code. `spend` and `loss` add up the figures that are known.

    `first` is what is funded before the rest, even beyond the budget.
    """

    budget: float | None
    policies: Mapping[str, Policy]
    left_out: tuple[str, ...]
    spend: float
    loss: float
    first: float

    @property
    def shortfall(self) -> float:
        return 0 if self.budget is None or denoise(self.first) <= self.budget else self.first - self.budget


class Frontier(NamedTuple):
    """Spend a year, rising, and the expected loss a year that the best plan at that spend leaves."""

    spends: Floats
    losses: Floats


def _strategies(study: Study, ideal: bool) -> dict[str, Strategy]:
    return ideal_strategies(study) if ideal else strategies(study)


@step
def competing(study: Study, *, ideal: bool) -> dict[str, tuple[Policy, ...]]:
    """The modes that may be left to fail if money is short, with their policies. The others come first."""
    weighed = {
        code: tuple(policy for policy in strategy.policies if policy.yearly.total is not None)
        for code, strategy in _strategies(study, ideal).items()
        if strategy.chosen.interval and strategy.chosen.yearly.total is not None
    }
    return {code: policies for code, policies in weighed.items() if policies[-1].name == "run-to-failure"}


@step
def _groups(study: Study, *, ideal: bool) -> list[knapsack.Group]:
    groups = competing(study, ideal=ideal).values()
    return [[(p.weighed.spend or 0, p.weighed.total or 0) for p in group] for group in groups]


def _sums(figures: Sequence[Yearly]) -> tuple[float, float]:
    return math.fsum(yearly.spend or 0 for yearly in figures), math.fsum(yearly.loss or 0 for yearly in figures)


@step
def _first(study: Study, *, ideal: bool) -> list[Policy]:
    rivals = competing(study, ideal=ideal)
    return [strategy.chosen for code, strategy in _strategies(study, ideal).items() if code not in rivals]


@step
def funding(study: Study, budget: float | None, ideal: bool = False) -> Funding:
    policies = {code: strategy.chosen for code, strategy in _strategies(study, ideal).items()}
    first, rivals = _first(study, ideal=ideal), competing(study, ideal=ideal)
    if budget is not None:
        rest = budget * (1 + 1e-12) - _sums([policy.weighed for policy in first])[0]
        places = knapsack.best(_groups(study, ideal=ideal), max(rest, 0))
        policies |= {code: group[place] for (code, group), place in zip(rivals.items(), places, strict=True)}
    left_out = tuple(code for code in rivals if policies[code].name == "run-to-failure")
    spend, loss = _sums([policy.yearly for policy in policies.values()])
    return Funding(budget, policies, left_out, spend, loss, _sums([policy.yearly for policy in first])[0])


def funded(study: Study) -> Funding:
    """Within the study's own budget."""
    return funding(study, study.setting("budget"))


@step
def frontier(study: Study) -> Frontier:
    spends, costs = knapsack.frontier(_groups(study, ideal=False))
    first, loss = _sums([policy.weighed for policy in _first(study, ideal=False)])
    return Frontier(first + spends, loss + np.maximum(costs - spends, 0))


def next_step(study: Study, now: Funding) -> Funding | None:
    """The plan at the next spend on the frontier that is beyond this budget and costs less in all."""
    spends, losses = frontier(study)
    total = sum(_sums([policy.weighed for policy in now.policies.values()]))
    better = (spends > (now.budget or 0)) & (spends + losses < total * (1 - 1e-9))
    return funding(study, float(spends[better][0])) if now.budget is not None and better.any() else None


def unpriced(study: Study) -> list[Strategy]:
    """The strategies that need money, and lack the figures to say how much or what it buys."""
    return [
        strategy
        for strategy in strategies(study).values()
        if strategy.decided
        and (strategy.chosen.yearly.spend if strategy.facts.hidden else strategy.chosen.yearly.total) is None
    ]


def records(study: Study) -> list[dict[str, Any]]:
    if not study.has("strategy"):
        return []
    found, within = ideal_strategies(study), funding(study, study.setting("budget"), ideal=True)
    return [
        {
            "code": code,
            "policy": policy.name,
            "interval_days": policy.interval,
            "spend": policy.yearly.spend,
            "yearly_cost": policy.yearly.spend if found[code].facts.hidden else policy.yearly.total,
            "run_to_failure_cost": found[code].facts.run_to_failure,
            "left_out": code in within.left_out,
            "missing": list(found[code].missing),
        }
        for code, policy in within.policies.items()
    ]
