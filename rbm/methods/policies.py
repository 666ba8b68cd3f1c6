"""What each maintenance policy costs a year, and its best interval. Times are in days, and rates in events a year.

They are standard results of reliability-centred maintenance: docs/methods/strategy.md has the sources.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rbm.methods.limits import denoise
from rbm.methods.recurrence import YEAR_DAYS

SHORTEST = 1 / 24  # No task is advised more often than hourly.
LEAST_CHECKS = 2  # Within the warning.
MOST_MISSED = 0.01  # Of the warnings of a failure that harms people or the environment.
LEAST_AVAILABILITY = 0.95  # Below it, the failure-finding formula does not hold.
FLAT = 0.05  # Above the lowest cost, for the range of intervals that are as good.
_ALL_FAILED = 40  # The cumulative hazard at which no part is left, to floating point.


class Yearly(NamedTuple):
    """What is spent on the task a year, and the expected cost of what still breaks. None where an input is missing."""

    spend: float | None
    loss: float | None

    @property
    def total(self) -> float | None:
        return None if self.spend is None or self.loss is None else self.spend + self.loss


def _root(excess: Callable[[float], float], low: float, high: float) -> float:
    """Where a function that has opposite signs at two times is zero. Sought in logarithms, as they may be far apart."""
    from scipy.optimize import brentq

    return math.exp(brentq(lambda x: excess(math.exp(x)), math.log(low), math.log(high), xtol=1e-14))


class Life(NamedTuple):
    """A Weibull life: R(t) = exp(−(t/η)^β), with `shape` β and `scale` η."""

    shape: float
    scale: float

    @classmethod
    def of_median(cls, median: float, shape: float) -> "Life":
        """η = median / (ln 2)^(1/β).

        >>> round(Life.of_median(100, 1).mean, 2)
        144.27
        """
        return cls(shape, median / math.log(2) ** (1 / shape))

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def oldest(self) -> float:
        """The age that no part reaches."""
        return float(self.scale * _ALL_FAILED ** (1 / self.shape))

    def _hazard_to(self, age: float) -> float:
        return float((min(age, self.oldest) / self.scale) ** self.shape)

    def failed_by(self, age: float) -> float:
        return -math.expm1(-self._hazard_to(age))

    def served(self, age: float) -> float:
        """The mean service of a part that is replaced at that age: M(T) = η Γ(1 + 1/β) P(1/β, (T/η)^β)."""
        from scipy.special import gammainc

        hazard = self._hazard_to(age)
        return age if hazard < 1e-16 else self.mean * float(gammainc(1 / self.shape, hazard))

    def failures(self, age: float) -> float:
        """A year, when replacing at that age: 365 F(T) / M(T)."""
        return YEAR_DAYS * self.failed_by(age) / self.served(age)


class Replacing(NamedTuple):
    """Replacing a part at an age, or at failure if that comes first: 365 (c_p R(T) + L F(T)) / M(T) a year."""

    life: Life
    planned_cost: float | None
    loss: float | None

    def at(self, age: float) -> Yearly:
        failed, renewals = self.life.failed_by(age), YEAR_DAYS / self.life.served(age)
        return Yearly(
            None if self.planned_cost is None else self.planned_cost * (1 - failed) * renewals,
            None if self.loss is None else self.loss * failed * renewals,
        )

    def cheapest(self) -> float | None:
        """The T that solves h(T) M(T) − F(T) = c_p / (L − c_p). None where no age is cheaper than failing.

        >>> round(Replacing(Life(2.5, 1000), 1, 5).cheapest(), 2)
        493.05
        """
        life, planned, loss = self
        if planned is None or loss is None or life.shape <= 1 or loss <= planned:
            return None

        def excess(age: float) -> float:
            hazard = life.shape / life.scale * (age / life.scale) ** (life.shape - 1)
            return float(hazard * life.served(age) - life.failed_by(age) - planned / (loss - planned))

        if excess(life.oldest) <= 0:
            return None
        return SHORTEST if excess(SHORTEST) >= 0 else _root(excess, SHORTEST, life.oldest)


def safe_age(lives: Sequence[Life], tolerable: float) -> float:
    """The longest age that keeps failures a year to `tolerable` under each of those lives, none with a shape under 1.

    It is infinite if any age does, and 0 if none does.
    """

    def excess(age: float) -> float:
        return max(life.failures(age) for life in lives) - tolerable

    oldest = max(life.oldest for life in lives)
    if excess(oldest) <= 0:
        return math.inf
    return 0 if excess(SHORTEST) > 0 else _root(excess, SHORTEST, oldest)


class Checking(NamedTuple):
    """n checks within the `window` w between a warning and the last moment to act, each seeing it with `chance` θ.

    It costs n c_check × 365 / w + λ (c_p + (L − c_p)(1 − θ)ⁿ) a year.

    >>> [round(part) for part in Checking(42, 0.9, 50, 0.5, 1000, 60_000).at(21)]
    [869, 795]
    """

    window: float
    chance: float
    check_cost: float | None
    rate: float | None
    planned_cost: float | None
    loss: float | None

    def missed(self, interval: float) -> float:
        """The chance that no check sees the warning. Where n is not whole, the last check falls inside it or not."""
        whole, part = divmod(denoise(self.window / interval), 1)
        return float((1 - self.chance) ** whole * (1 - part * self.chance))

    def at(self, interval: float) -> Yearly:
        spend = None if self.check_cost is None else self.check_cost * YEAR_DAYS / interval
        if self.rate is None or self.planned_cost is None or self.loss is None:
            return Yearly(spend, None)
        return Yearly(spend, self.rate * (self.planned_cost + (self.loss - self.planned_cost) * self.missed(interval)))

    def safe(self, most_missed: float = MOST_MISSED) -> float:
        """w / n, for the least n ≥ 2 that misses at most 1% of warnings, and at most that share.

        >>> Checking(56, 0.9, None, None, None, None).safe(0.0001 / 0.5)
        14.0
        """
        most = min(most_missed, MOST_MISSED)
        needed = 0 if self.chance == 1 else denoise(math.log(most) / math.log1p(-self.chance))
        return self.window / max(LEAST_CHECKS, math.ceil(needed))

    def cheapest(self) -> float:
        """w / n, for the cheapest n ≥ 2. Without costs n is 2; free checks have no cheapest n, and get the safe one."""
        window, chance, check, rate, planned, loss = self
        if check is None or rate is None or planned is None or loss is None or loss <= planned or chance == 1:
            return window / LEAST_CHECKS
        if check == 0:
            return max(self.safe(), SHORTEST)
        # One more check pays while λ (L − c_p) θ (1 − θ)ⁿ is above its cost.
        ratio = math.log(check * YEAR_DAYS / window) - math.log(rate) - math.log(loss - planned) - math.log(chance)
        checks = min(math.ceil(denoise(ratio / math.log1p(-chance))), math.floor(window / SHORTEST))
        return window / max(LEAST_CHECKS, checks)


class Routine(NamedTuple):
    """A job whose effect on the `loss` a year is not known: a hidden failure's test, or what the law demands."""

    cost: float | None
    loss: float | None = None

    def at(self, interval: float) -> Yearly:
        return Yearly(None if self.cost is None else self.cost * YEAR_DAYS / interval, self.loss)


def failure_finding_interval(rate: float, availability: float) -> float:
    """2 (1 − A) / λ years, for A ≥ 95%.

    >>> round(failure_finding_interval(0.1, 0.99), 6)
    73.0
    """
    return 2 * (1 - availability) / rate * YEAR_DAYS


def unavailability(rate: float, interval: float) -> float:
    """The share of the time in which a hidden function is failed, when it is tested so often: λ T / 2, at most.

    >>> round(unavailability(0.1, 73), 6)
    0.01
    """
    return min(rate * interval / YEAR_DAYS / 2, 1)


def flat_range(policy: Checking | Replacing, best: float, longest: float) -> tuple[float, float] | None:
    """The intervals around `best`, and up to `longest`, that cost at most 5% more than it."""
    if not (lowest := policy.at(best).total):
        return None

    def excess(interval: float) -> float:
        return (policy.at(interval).total or 0) - lowest * (1 + FLAT)

    low, high = (end if excess(end) <= 0 else _root(excess, best, end) for end in (min(SHORTEST, best), longest))
    return low, high
