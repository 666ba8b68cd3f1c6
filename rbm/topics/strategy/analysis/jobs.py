"""A mode's task at the intervals that a crew can work to: the advised one, today's, and those of a short budget."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from rbm.methods.limits import denoise
from rbm.methods.policies import FLAT, LEAST_CHECKS, Checking, Replacing, Yearly
from rbm.study.intervals import Period, periods
from rbm.study.model import Study
from rbm.topics.actions.lookups import cycle_of
from rbm.topics.strategy.analysis.choice import LEAST_SAVING, Kept, Policy
from rbm.topics.strategy.analysis.existing import Existing
from rbm.topics.strategy.analysis.facts import Facts, dangerous
from rbm.topics.strategy.tables import PolicyName

Every = tuple[Period, ...]

# The usual intervals, shortest first.
_WORKING = sorted(
    [(1 / times, Period(1, "day", times)) for times in (24, 12, 8, 6, 4, 3, 2)]
    + [(days, Period(days, "day")) for days in (1, 2, 3, 4, 5, 6, 10)]
    + [(7 * weeks, Period(weeks, "week")) for weeks in (1, 2, 3, 4, 5, 6, 7, 8, 10)]
    + [(months * 365 / 12, Period(months, "month")) for months in (*range(1, 12), *range(13, 24), 27, 30, 33, 42, 54)]
    + [(365 * years, Period(years, "year")) for years in range(1, 101)]
)
_IN_DAYS_UNDER, _NEAR = 182, 0.98  # A safe interval under half a year is whole days, unless a usual one is so near.


def total(policy: Policy | None) -> float:
    """Its spend and its losses a year; infinite where they are not known."""
    return math.inf if policy is None or policy.yearly.total is None else denoise(policy.yearly.total)


def failing(facts: Facts) -> Policy:
    return Policy(PolicyName.RUN_TO_FAILURE, None, Yearly(0.0, facts.run_to_failure))


def between(first: float, last: float) -> list[Every]:
    """The working intervals that are longer than the first, up to the last."""
    return [(period,) for days, period in _WORKING if first * (1 + 1e-9) < days <= last * (1 + 1e-9)]


def at(study: Study, facts: Facts, policy: Policy, every: Every) -> Policy:
    cycle, model = cycle_of(study, every, facts.use), facts.model(policy.task)
    days, cost = cycle.days if cycle else None, facts.job_cost(policy.task)
    yearly = model.at(days) if model and days else policy.yearly
    return policy._replace(interval=days, yearly=yearly, every=every, cost=cost)


def rounded(study: Study, facts: Facts, policy: Policy) -> Policy:
    """At the nearest working interval that is not longer. A legal one stays as it was written.

    Where cost decides, rounding may neither add over 5% nor use up the saving: whole weeks are tried, and then days.
    """
    at_least = policy.basis == "availability" and not facts.longest and dangerous(study, facts)
    policy = policy._replace(best=policy.interval, at_least=at_least)
    if policy.basis == "limit":
        return at(study, facts, policy, periods(facts.cells["longest_interval"]))
    if policy.interval is None:
        return policy
    most = denoise(policy.interval) * (1 + 1e-9)
    days, usual = next((pair for pair in reversed(_WORKING) if pair[0] <= most), _WORKING[0])
    if facts.protected and most < _IN_DAYS_UNDER and days < _NEAR * (whole := most // 1):
        usual = Period(whole, "day") if whole % 7 else Period(whole // 7, "week")
    offer = at(study, facts, policy, (usual,))
    for unit, length in (("week", 7), ("day", 1)) if policy.basis == "cost" else ():
        cost, lowest = offer.yearly.total or 0, policy.yearly.total or 0
        dear = cost > lowest * (1 + FLAT) or cost >= (facts.run_to_failure or math.inf)
        if dear and most // length * length > (offer.interval or 0):
            offer = at(study, facts, policy, (Period(most // length, unit),))
    return offer


class Job(NamedTuple):
    """One kind of task for one mode, and the `action` of today's plan that does it for this mode alone.

    The `offer` is at the nearest working interval; it has none where the mode would not ask for that task.
    """

    facts: Facts
    offer: Policy
    action: Existing | None = None

    @property
    def limit(self) -> float:
        """The longest interval that safety, the law or the maker allows."""
        limits = (self.facts.longest, self.offer.best if self.facts.protected else None)
        return denoise(min(filter(None, limits), default=math.inf))

    @property
    def reach(self) -> float:
        """The longest interval at which it is of any use."""
        model = self.facts.model(self.offer.task)
        if isinstance(model, Checking):
            return model.window
        return model.life.oldest if isinstance(model, Replacing) else self.offer.interval or 0

    def guards(self, study: Study) -> bool:
        """Whether today's action is never made rarer: a formula knows nothing of the law, the maker or the insurer."""
        return self.offer.task == PolicyName.DEMANDED or dangerous(study, self.facts)

    def as_today(self, study: Study, why: str) -> Policy | None:
        """None where there is no such action, or it is beyond the limit."""
        if not (action := self.action) or not action.days or denoise(action.days) > self.limit:
            return None
        found = at(study, self.facts, self.offer, periods(action.cells["every"]))
        return found._replace(kept=Kept(action.cells["action"], why))

    def advised(self, study: Study) -> Policy | None:
        """The offer; but today's action where that should stay, or changing it would save no more than 5%."""
        new, now = self.offer if self.offer.every else None, self.action and self.action.days
        if now and denoise(now) <= denoise(self.offer.best or math.inf):
            if self.guards(study):
                return self.as_today(study, "guard")
            if new and denoise(now) >= denoise(new.interval or 0):
                return self.as_today(study, "fits")
        today = self.as_today(study, "cheap")
        return today if total(today) < math.inf and total(today) <= total(new) * (1 + FLAT) else new

    def _longer(self, study: Study) -> list[Every]:
        """From the offer to the last interval that is allowed. One check within the warning is the least."""
        checks, now = self.offer.task == PolicyName.ON_CONDITION, self.action and self.action.days
        first = self.offer.interval or (self.reach / LEAST_CHECKS if checks else math.inf)
        last = min(self.reach, self.limit, now if now and self.guards(study) else math.inf)
        ends = [periods(self.facts.cells["longest_interval"])] if last == self.facts.longest else []
        ends += [(Period(last // 1, "day"),)] if checks and last == self.reach and last // 1 > first else []
        return [*between(first, last), *ends] if first < last else []

    def within_less(self, study: Study, optional: bool) -> Iterator[Policy]:
        """What a short budget can choose from, beside the advice. An `optional` task must still beat failing."""
        if self.facts.protected or self.offer.task == PolicyName.DEMANDED:
            return
        if today := self.as_today(study, "budget"):
            yield today
        most = (self.facts.run_to_failure or 0) * (1 - LEAST_SAVING * (self.offer.task == PolicyName.REPLACE_AT_AGE))
        seen = {denoise(today.interval or 0) if today else 0}
        for every in filter(None, (self.offer.every, *self._longer(study))):
            found = at(study, self.facts, self.offer._replace(basis="budget"), every)
            days = denoise(found.interval or 0)
            rarer = today and self.guards(study) and days > (today.interval or 0)
            if days not in seen and not rarer and (not optional or total(found) < most):
                seen.add(days)
                yield found
