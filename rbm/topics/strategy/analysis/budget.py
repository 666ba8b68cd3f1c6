"""The best policies for the money, at the intervals that people will work to.

Safety, the environment, hidden failures and the law come first.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from rbm.methods import knapsack
from rbm.methods.limits import Floats, denoise
from rbm.study.model import Study, step
from rbm.topics.risk.analysis.harm import GRAVE
from rbm.topics.risk.lookups.machines import scope_of
from rbm.topics.strategy.analysis.choice import Policy, Strategy
from rbm.topics.strategy.analysis.sharing import Choice
from rbm.topics.strategy.analysis.working import Unit, strategies, units

_TIE = 1e-6  # Of the spend given up: enough to prefer the shorter of two intervals that are weighed alike.


class Funding(NamedTuple):
    """Each mode's policy within a `budget`, by code. `spend` and `loss` add up what is known, over all the machines.

    For lack of money, the modes `left_out` are left to fail, and those `cut` get less than is advised.
    `first` is the least that can be spent, even beyond the budget.
    """

    budget: float | None
    policies: Mapping[str, Policy]
    left_out: tuple[str, ...]
    cut: tuple[str, ...]
    spend: float
    loss: float
    first: float

    @property
    def shortfall(self) -> float:
        return 0 if self.budget is None or denoise(self.first) <= self.budget else self.first - self.budget


class Frontier(NamedTuple):
    """Spend a year, rising; the expected loss a year that the best plan at that spend leaves; and what it weighs."""

    spends: Floats
    losses: Floats
    weights: Floats


class Rival(NamedTuple):
    """A unit that can do with less than its advice. `group` has each choice's weight, and its spend over the least."""

    choices: tuple[Choice, ...]
    least: float
    group: knapsack.Group


def _spend(study: Study, policies: Choice) -> float:
    return math.fsum((policy.yearly.spend or 0) * scope_of(study, code).size for code, policy in policies.items())


def _loss(study: Study, policies: Choice) -> float:
    return math.fsum((policy.yearly.loss or 0) * scope_of(study, code).size for code, policy in policies.items())


def _rival(study: Study, unit: Unit) -> Rival | None:
    """A choice weighs its total cost, but never less than the advice.

    A single check in the warning can look cheaper than two, by trusting it more than anyone should by choice.
    """
    (advice, lowest), most = unit.advice, _spend(study, unit.advice.choice)
    if not most or lowest == math.inf:
        return None
    count = max(scope_of(study, code).size for code in advice)
    found = ((one, _spend(study, one), cost * count) for one, cost in unit.within_less(study) if cost < math.inf)
    lowest *= count
    if not (cheaper := [(choice, spend, cost) for choice, spend, cost in found if denoise(spend) < denoise(most)]):
        return None
    least, every = min(spend for _, spend, _ in cheaper), [(advice, most, lowest), *cheaper]
    group = [(spend - least, max(cost, lowest + _TIE * (most - spend))) for _, spend, cost in every]
    return Rival(tuple(choice for choice, _, _ in every), least, group)


@step
def rivals(study: Study) -> tuple[Rival, ...]:
    return tuple(filter(None, (_rival(study, unit) for unit in units(study))))


@step
def competing(study: Study) -> frozenset[str]:
    """The modes that get less if money is short. The others come first."""
    return frozenset(code for rival in rivals(study) for code in rival.choices[0])


@step
def _fixed(study: Study) -> tuple[float, float]:
    """The least that can be spent, and the loss of the modes that do not compete."""
    others = competing(study)
    policies = {code: strategy.chosen for code, strategy in strategies(study).items() if code not in others}
    return _spend(study, policies) + math.fsum(rival.least for rival in rivals(study)), _loss(study, policies)


@step
def funding(study: Study, budget: float | None) -> Funding:
    advice = {code: strategy.chosen for code, strategy in strategies(study).items()}
    policies, first = dict(advice), 0.0 if budget is None else _fixed(study)[0]
    if budget is not None and denoise(_spend(study, advice)) > budget:
        places = knapsack.best([rival.group for rival in rivals(study)], max(budget * (1 + 1e-12) - first, 0))
        for rival, place in zip(rivals(study), places, strict=True):
            policies |= rival.choices[place]
    changed = [code for code, policy in policies.items() if not policy.is_like(advice[code])]
    left_out, cut = (tuple(code for code in changed if bool(policies[code].task) == has) for has in (False, True))
    return Funding(budget, policies, left_out, cut, _spend(study, policies), _loss(study, policies), first)


def funded(study: Study) -> Funding:
    """Within the study's own budget."""
    return funding(study, study.setting("budget"))


@step
def frontier(study: Study) -> Frontier:
    found, (first, loss) = rivals(study), _fixed(study)
    each = [[_loss(study, choice) for choice in rival.choices] for rival in found]
    spends, weights, losses = knapsack.frontier([rival.group for rival in found], each)
    return Frontier(first + spends, loss + losses, weights)


def next_step(study: Study, now: Funding) -> Funding | None:
    """Of the better plans beyond this budget, the one that saves most for what it adds to the spend."""
    if now.budget is None or not (now.left_out or now.cut):
        return None
    spends, losses, weights = frontier(study)
    weight = math.fsum(
        next(cost for choice, (_, cost) in pairs if all(now.policies[code] is one for code, one in choice.items()))
        for pairs in (zip(rival.choices, rival.group, strict=True) for rival in rivals(study))
    )
    better = (spends > now.budget) & (weights < weight * (1 - 1e-13)) & (losses < now.loss * (1 - 1e-9))
    returns = (now.loss - losses[better]) / (spends[better] - now.spend)
    return funding(study, float(spends[better][returns.argmax()])) if better.any() else None


def unpriced(study: Study) -> list[Strategy]:
    """The strategies that need money, and lack the figures to say how much or what it buys."""
    return [
        strategy
        for strategy in strategies(study).values()
        if (strategy.decided or strategy.chosen.task)
        and (strategy.chosen.yearly.spend if strategy.facts.hidden else strategy.chosen.yearly.total) is None
    ]


def records(study: Study) -> list[dict[str, object]]:
    if not study.has("strategy"):
        return []
    found, within = strategies(study), funded(study)
    return [
        {
            "code": code,
            "machines": facts.scope.size,
            "policy": policy.name,
            "interval_days": policy.interval,
            "best_interval_days": found[code].chosen.best,
            "spend": policy.yearly.spend,
            "yearly_cost": policy.yearly.spend if facts.hidden else policy.yearly.total,
            "run_to_failure_cost": facts.run_to_failure,
            "remaining_per_year": facts.remaining(policy.task, policy.interval) if facts.harm in GRAVE else None,
            "provisional": bool(facts.fit and facts.fit.provisional),
            "left_out": code in within.left_out,
            "missing": list(found[code].missing),
        }
        for code, policy in within.policies.items()
        for facts in [found[code].facts]
    ]
