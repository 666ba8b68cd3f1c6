"""The strategies as a crew would work them. These are what people read, and what the budget and the plan go by.

`choice` gives each policy its ideal interval. Here it gets one that can be worked to, or that of today's task where
this stays, and the cost at that interval; and the policies are compared again.
"""

import math
from collections.abc import Mapping

from rbm.analysis.ranking import ranking
from rbm.analysis.strategy.choice import TASK_POLICIES, Kept, Policy, Strategy, decide, ideal_strategies
from rbm.analysis.strategy.existing import Existing, carrying_out, job_cost
from rbm.analysis.strategy.facts import Facts, dangerous, facts_of
from rbm.methods.limits import denoise
from rbm.methods.policies import FLAT
from rbm.study.intervals import Period, periods
from rbm.study.lookups.plan import calendar_period, cycle_of
from rbm.study.model import Study, step

# The intervals that a crew works to, shortest first.
_WORKING = sorted(
    [(1 / times, Period(1, "day", times)) for times in (24, 12, 8, 6, 4, 3, 2)]
    + [(days, Period(days, "day")) for days in (1, 2, 3, 4, 5, 6, 10)]
    + [(7 * weeks, Period(weeks, "week")) for weeks in (1, 2, 3, 4, 5, 6, 7, 8, 10)]
    + [(months * 365 / 12, Period(months, "month")) for months in (*range(1, 12), *range(13, 24), 27, 30, 33, 42, 54)]
    + [(365 * years, Period(years, "year")) for years in range(1, 101)]
)


def _total(policy: Policy) -> float:
    return math.inf if policy.yearly.total is None else denoise(policy.yearly.total)


def _at(study: Study, facts: Facts, policy: Policy, every: tuple[Period, ...]) -> Policy:
    cycle, model = cycle_of(study, every), facts.model(policy.name)
    days = cycle.days if cycle else policy.interval
    return policy._replace(interval=days, yearly=model.at(days) if model and days else policy.yearly, every=every)


def _kept(study: Study, facts: Facts, policy: Policy, action: Existing, why: str) -> Policy:
    return _at(study, facts, policy, periods(action.cells["every"]))._replace(kept=Kept(action.cells["action"], why))


def _rounded(study: Study, facts: Facts, policy: Policy) -> Policy:
    """At the nearest working interval that is not longer. A legal one stays as it was written.

    Where cost decides, rounding may neither add over 5% nor use up the saving: whole weeks are tried, and then days.
    """
    if policy.interval is None:
        return policy
    best, most = policy.interval, denoise(policy.interval) * (1 + 1e-9)
    at_least = policy.basis == "availability" and not facts.longest and dangerous(study, facts)
    policy = policy._replace(best=best, at_least=at_least, at_best=policy.yearly)
    if policy.basis == "limit":
        return _at(study, facts, policy, periods(facts.cells["longest_interval"]))
    if policy.basis == "design":
        return _at(study, facts, policy, (calendar_period(denoise(24 * best)),))
    usual = next((period for days, period in reversed(_WORKING) if days <= most), _WORKING[0][1])
    offer = _at(study, facts, policy, (usual,))
    for unit, length in (("week", 7), ("day", 1)) if policy.basis == "cost" else ():
        dear = _total(offer) > _total(policy) * (1 + FLAT) or _total(offer) >= (facts.run_to_failure or math.inf)
        if dear and most // length * length > (offer.interval or 0):
            offer = _at(study, facts, policy, (Period(most // length, unit),))
    return offer


def _sharing(study: Study, found: Mapping[str, Strategy], action: Existing) -> list[Strategy]:
    """The strategies whose chosen policy that action carries out."""
    covered = (found[code] for code in dict.fromkeys(action.cells["codes"]) if code in found)
    timed = (one for one in covered if one.chosen.interval and one.chosen.basis != "design")
    return [one for one in timed if carrying_out(study, one, one.chosen.name) == action]


def _priced(study: Study, strategy: Strategy) -> Strategy:
    """Decided at what the plan's own tasks cost, and rounded. Modes that share a task bear equal parts of it."""
    facts, costs = strategy.facts, {}
    for name in TASK_POLICIES:
        if facts.model(name) and strategy.chosen.basis != "design" and (action := carrying_out(study, strategy, name)):
            sharing = _sharing(study, ideal_strategies(study), action) if name == strategy.chosen.name else []
            sharing.sort(key=lambda one: one.facts.mode.position or math.inf)
            known = [action.cells["cost"], *(job_cost(one, one.chosen.name) for one in sharing)]
            if (cost := next((cost for cost in known if cost is not None), None)) is not None:
                costs[name] = cost / max(len(sharing), 1)
    if any(cost != job_cost(strategy, name) for name, cost in costs.items()):
        strategy = decide(facts := facts._replace(job_costs=costs))
    return strategy._replace(policies=tuple(_rounded(study, facts, policy) for policy in strategy.policies))


def _carried(study: Study, found: Mapping[str, Strategy], strategy: Strategy, action: Existing) -> Policy:
    """The chosen policy at the interval that its action has, if that is often enough and stays; else should have.

    An action is not made rarer for one mode while it also covers another, which may need it as it is.
    Nor is one that guards against a danger: a formula knows nothing of the law, the maker or the insurer.
    """
    facts, policy, sharing = strategy.facts, strategy.chosen, _sharing(study, found, action)
    shortest = min((one.chosen for one in sharing), key=lambda offer: offer.interval or 0)
    if (now := denoise(action.days or math.inf)) <= denoise(min(one.chosen.best or 0 for one in sharing)):
        if any(dangerous(study, one.facts) for one in sharing):
            return _kept(study, facts, policy, action, "guard")
        if now >= denoise(shortest.interval or 0):
            return _kept(study, facts, policy, action, "fits")
        if len(sharing) < len(set(action.cells["codes"])):
            return _kept(study, facts, policy, action, "shared")
    return _at(study, facts, policy, shortest.every)


def _as_today(study: Study, strategy: Strategy, name: str) -> Policy | None:
    """Today's task of that kind, where only money is at stake and changing it would save no more than 5%.

    A check that is rarer than its warning is never kept: a failure could come and go between two of them.
    """
    facts, action = strategy.facts, carrying_out(study, strategy, name)
    if not action or not action.days or not facts.model(name) or facts.protected or dangerous(study, facts):
        return None
    limits = (facts.longest, facts.window if name == "on-condition" else None)
    if any(limit and denoise(action.days) > denoise(limit) for limit in limits):
        return None
    offer = next((policy for policy in strategy.policies if policy.name == name), Policy(name, basis="cost"))
    today = _kept(study, facts, offer, action, "cheap")
    pays = (offer.interval and facts.longest) or _total(today) < (facts.run_to_failure or 0)
    return today if pays and today.yearly.total is not None and _total(today) <= _total(offer) * (1 + FLAT) else None


def _worked(study: Study, found: Mapping[str, Strategy], strategy: Strategy) -> Strategy:
    chosen, policies = strategy.chosen, {policy.name: policy for policy in strategy.policies}
    if not strategy.decided or chosen.basis == "design":
        return strategy
    if chosen.interval and (action := carrying_out(study, strategy, chosen.name)):
        chosen = policies[chosen.name] = _carried(study, found, strategy, action)
        # The plan pays for such a task whatever this mode would choose.
        bound = chosen.kept and chosen.kept.why in ("guard", "shared")
        if bound or len(_sharing(study, found, action)) > 1:
            dearer = (p for p in strategy.policies[1:] if not bound and _total(p) > _total(chosen))
            return strategy._replace(policies=(chosen, *dearer))
    if strategy.facts.protected:
        return strategy._replace(policies=(chosen,))
    ruled_out, failing = list(strategy.ruled_out), policies.pop("run-to-failure", None)
    for name, why in (("on-condition", "checks_dear"), ("replace-at-age", "replacing_dear")):
        if not (name in policies and policies[name].kept) and (today := _as_today(study, strategy, name)):
            policies[name], ruled_out = today, [other for other in ruled_out if other != why]
        if failing and name in policies and _total(failing) <= _total(policies[name]) < math.inf:
            del policies[name]
            ruled_out.append(why)
    ordered = (*sorted(policies.values(), key=_total), *filter(None, [failing]))
    return strategy._replace(policies=ordered, ruled_out=tuple(ruled_out))


@step
def strategies(study: Study) -> dict[str, Strategy]:
    """By code and in rank order, whatever the budget: for the modes that matter, and any other with answers."""
    priced = {code: _priced(study, strategy) for code, strategy in ideal_strategies(study).items()}
    return {code: _worked(study, priced, strategy) for code, strategy in priced.items()}


def strategy_of(study: Study, code: str) -> Strategy:
    """That of any mode of the register. One with no answers is undecided."""
    return strategies(study).get(code) or decide(facts_of(study, ranking(study).by_code[code]))
