"""Modes that share actions of today's plan, and so are decided together.

Given the actions' intervals, each mode takes the best of those actions, at no cost of its own, or goes its own way.
The intervals are improved one action at a time, starting from today's. The modes that use an action bear equal parts
of its cost.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rbm.methods.limits import denoise
from rbm.methods.policies import FLAT, LEAST_CHECKS
from rbm.study.intervals import periods
from rbm.study.model import Study
from rbm.topics.actions.lookups import cycle_of
from rbm.topics.strategy.analysis.choice import Kept, Policy
from rbm.topics.strategy.analysis.existing import Existing
from rbm.topics.strategy.analysis.jobs import Every, Job, at, between, total
from rbm.topics.strategy.tables import PolicyName

Choice = Mapping[str, Policy]  # By code.
State = tuple[Every, ...]  # Each action's interval, empty where it is cancelled.
_PRICES = (0.0, 0.1, 0.3, 1.0, 2.0, 4.0, 8.0, 16.0, 50.0, 200.0, 1e9)  # What else a unit of spend could save.
_MOST_PLANS = 200


class Weighed(NamedTuple):
    choice: Choice
    cost: float


class Shared(NamedTuple):
    """An action for several modes, with the job that it can do for each, at its whole cost.

    The modes in `tied` can do nothing else: cost does not decide for them, or is not known.
    """

    action: Existing
    jobs: Mapping[str, Job]
    tied: frozenset[str]

    @property
    def today(self) -> Every:
        return periods(self.action.cells["every"])

    def why_kept(self, study: Study) -> str:
        """Only one that is "cheap" may be made rarer, or cancelled."""
        if any(job.guards(study) for job in self.jobs.values()):
            return "guard"
        return "shared" if self.tied or len(self.jobs) < self.action.modes else "cheap"

    def intervals(self, study: Study) -> list[Every]:
        """Those that it may have: today's first, and then from the longest."""
        jobs, now, free = self.jobs.values(), self.action.days or math.inf, self.why_kept(study) == "cheap"
        limit = min((_limit(self.jobs[code]) for code in self.tied), default=math.inf)
        first = min(job.offer.interval or job.reach for job in jobs) / (2 * len(jobs))
        found = [*between(first, max(job.reach for job in jobs)), *(job.offer.every for job in jobs if job.offer.every)]
        use = next(iter(jobs)).facts.use
        days = {denoise(cycle.days): every for every in found if (cycle := cycle_of(study, every, use))}
        most = min(limit, math.inf if free else now)
        others = [days[length] for length in sorted(days, reverse=True) if length <= most and length != denoise(now)]
        return [self.today] * (denoise(now) <= limit or not others) + others + [()] * free


def _limit(job: Job) -> float:
    return min(job.limit, denoise(job.offer.best or math.inf))


class _Point(NamedTuple):
    """Each mode's policy, with the place of the action that it uses; and what that spends and costs in all."""

    state: State
    picks: dict[str, tuple[Policy, int | None]]
    spend: float
    cost: float


class Together:
    """`own` has what each mode can do by itself. A `short` budget may leave one check within the warning."""

    def __init__(
        self, study: Study, actions: Sequence[Shared], own: Mapping[str, Sequence[Policy]], short: bool
    ) -> None:
        self.actions, self.own = actions, own
        self.intervals = [shared.intervals(study) for shared in actions]
        self.start = tuple(intervals[0] for intervals in self.intervals)
        self.places = {code: [n for n, shared in enumerate(actions) if code in shared.jobs] for code in own}
        self.rides = [
            {every: dict(self._rides(study, shared, every, short)) for every in intervals if every}
            for shared, intervals in zip(actions, self.intervals, strict=True)
        ]
        self._alone: dict[tuple[str, frozenset[str | None], float], Policy | None] = {}

    @staticmethod
    def _rides(study: Study, shared: Shared, every: Every, short: bool) -> Iterator[tuple[str, Policy]]:
        kept = Kept(shared.action.cells["action"], shared.why_kept(study)) if every == shared.today else None
        for code, job in shared.jobs.items():
            offer = job.offer if code in shared.tied else job.offer._replace(basis="shared")
            policy = at(study, job.facts, offer, every)._replace(kept=kept)
            reach = job.reach / (LEAST_CHECKS if policy.task == PolicyName.ON_CONDITION and not short else 1)
            if code in shared.tied or denoise(policy.interval or 0) <= min(
                job.limit, math.inf if kept else denoise(reach)
            ):
                yield code, policy

    def _by_itself(self, code: str, taken: frozenset[str | None], price: float) -> Policy | None:
        """Its best own policy, of a kind that no shared action does for it. An infinite price allows nothing new."""
        if (key := (code, taken, price)) not in self._alone:
            free = [policy for policy in self.own[code] if policy.task not in taken]
            if price == math.inf:
                free, price = [policy for policy in free if policy.kept or not policy.task] or free, 0
            self._alone[key] = min(free, key=lambda p: total(p) + price * (p.yearly.spend or 0), default=None)
        return self._alone[key]

    def _point(self, state: State, price: float) -> _Point | None:
        """None where a mode is left with no policy. An action that none uses goes if it may, or stays as it is."""
        picks: dict[str, tuple[Policy, int | None]] = {}
        spend, loss, rate = 0.0, 0.0, price if price < math.inf else 0
        for code, places in self.places.items():
            active = [n for n in places if state[n]]
            found = [(p.yearly.loss or 0, p, n) for n in active if (p := self.rides[n][state[n]].get(code))]
            tied = any(code in self.actions[n].tied for n in places)
            own = None if tied else self._by_itself(code, frozenset(self._task(n, code) for n in active), price)
            ride = min(found, key=lambda one: one[0], default=None)
            if own and (not ride or total(own) + rate * (own.yearly.spend or 0) < ride[0]):
                picks[code], spend, loss = (own, None), spend + (own.yearly.spend or 0), loss + (own.yearly.loss or 0)
            elif ride:
                picks[code], loss = ride[1:], loss + ride[0] * (not tied)
            else:
                return None
        unused = [n for n, every in enumerate(state) if every and all(place != n for _, place in picks.values())]
        for n in unused:
            if state[n] != (idle := () if () in self.intervals[n] else self.start[n]):
                return self._point(_with(state, n, idle), price)
        spend += sum(self._spend(n, every) or 0 for n, every in enumerate(state) if every)
        return _Point(state, picks, spend, spend + loss)

    def _spend(self, place: int, every: Every) -> float | None:
        """Parts that are changed together are changed as often as the one that lasts best."""
        spends = (policy.yearly.spend for policy in self.rides[place][every].values())
        return max((spend for spend in spends if spend is not None), default=None)

    def _task(self, place: int, code: str) -> str | None:
        return self.actions[place].jobs[code].offer.task

    def _search(self, price: float) -> Iterator[_Point]:
        """Every plan that is tried on the way to the best at that price, which comes last."""
        best = self._point(self.start, price)

        def value(point: _Point | None) -> float:
            return point.cost + price * point.spend if point else math.inf

        improved = True
        while improved:
            improved = False
            for place, intervals in enumerate(self.intervals):
                for every in intervals:
                    if point := self._point(_with(best.state if best else self.start, place, every), price):
                        yield point
                        if value(point) < value(best) * (1 - 1e-9):
                            best, improved = point, len(self.actions) > 1
        if best:
            yield best

    def _weighed(self, point: _Point) -> Weighed:
        users = Counter(place for _, place in point.picks.values())

        def part(policy: Policy, place: int) -> Policy:
            wholes = self._spend(place, point.state[place]), policy.cost
            spend, cost = (None if whole is None else whole / users[place] for whole in wholes)
            return policy._replace(yearly=policy.yearly._replace(spend=spend), cost=cost)

        picks = point.picks.items()
        return Weighed(
            {code: p._replace(apart=True) if n is None else part(p, n) for code, (p, n) in picks}, point.cost
        )

    def advised(self) -> Weighed | None:
        """The cheapest plan; but the actions stay as they are where changing them would save no more than 5%."""
        if not (tried := list(self._search(0))):
            return None
        best, today = tried[-1], self._point(self.start, 0)
        return self._weighed(today if today and today.cost <= best.cost * (1 + FLAT) else best)

    def _apart(self) -> list[_Point]:
        """With every action cancelled, if all may be: the best that the modes can do at each spend."""
        if any(() not in intervals for intervals in self.intervals):
            return []
        found = [_Point(((),) * len(self.actions), {}, 0.0, 0.0)]
        for code, policies in self.own.items():
            found = _undominated(
                _Point(state, {**picks, code: (own, None)}, spend + (own.yearly.spend or 0), cost + total(own))
                for state, picks, spend, cost in found
                for own in policies
            )
            found = found[:: math.ceil(len(found) / _MOST_PLANS) or 1]
        return found

    def within_less(self) -> Iterator[Weighed]:
        tried = [point for price in _PRICES for point in self._search(price)]
        today = filter(None, [self._point(self.start, math.inf)])
        return map(self._weighed, _undominated([*tried, *today, *self._apart()]))


def _undominated(points: Iterable[_Point]) -> list[_Point]:
    """By rising spend, the plans that cost less than every one before."""
    kept: list[_Point] = []
    for point in sorted(points, key=lambda point: point[2:]):
        if not kept or point.cost < kept[-1].cost:
            kept.append(point)
    return kept


def _with(state: State, place: int, every: Every) -> State:
    return (*state[:place], every, *state[place + 1 :])
