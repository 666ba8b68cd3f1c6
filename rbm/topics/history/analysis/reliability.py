"""Each asset's failures, MTBF, repair time, availability and trend; and the few assets that cause most of the harm."""

import math
from typing import Any, NamedTuple

import numpy as np

from rbm.methods import repairable
from rbm.methods.recurrence import YEAR_DAYS
from rbm.methods.repairable import sums
from rbm.study.model import Study, step
from rbm.study.text import caseless, natural
from rbm.topics.history.analysis.cleaning import failures, log, orders

MEASURES = ("downtime_hours", "failure_cost", "failures", "cost", "orders")
_RECORDED = (
    *("asset", "orders", "cost", "corrective_orders", "failures"),
    *("mtbf_days", "mtbf_low_days", "mtbf_high_days", "mttr_hours", "downtime_hours", "trend"),
)
_STEEP = 3  # Laplace's U, uncorrected.
_MOST = 0.6  # The share that the worst assets are counted up to.


class Asset(NamedTuple):
    """None is unknown. `cost` is of all its orders. `timed`, `stopped` and `costed` count the failures that say so.

    `lately` is its failures in the second half of its record, where they rose steeply and yet no trend is proven.
    """

    place: int
    asset: str | None
    name: str | None
    days: int
    orders: int
    cost: float | None
    corrective_orders: int | None = None
    failures: int | None = None
    failure_cost: float | None = None
    mtbf_days: float | None = None
    mtbf_low_days: float | None = None
    mtbf_high_days: float | None = None
    mttr_hours: float | None = None
    median_hours: float | None = None
    downtime_hours: float | None = None
    availability: float | None = None
    trend: str | None = None
    expected: float | None = None
    timed: int = 0
    stopped: int = 0
    costed: int = 0
    lately: int = 0

    @property
    def per_year(self) -> float | None:
        return self.failures * YEAR_DAYS / self.days if self.failures is not None and self.days else None


class Worst(NamedTuple):
    """These assets have that share of the measure."""

    measure: str
    assets: list[Asset]
    share: float


def known(values: Any) -> list[Any]:
    return [value if math.isfinite(value) else None for value in np.asarray(values).tolist()]


def _of_failures(study: Study) -> dict[str, list[Any]]:
    found, failed = log(study), failures(study)
    size, days, machine = len(found.assets), (found.until - found.since).astype(float), failed.group
    count, span = np.bincount(machine, minlength=size), np.where(days > 0, days, np.nan)
    timed, stopped, costed = (
        np.bincount(machine[~np.isnan(values)], minlength=size)
        for values in (failed.repair, failed.downtime, failed.cost)
    )
    downtime, cost = (
        np.where((count == 0) & given.any(), 0, sums(machine, values, size))
        for values, given in ((failed.downtime, stopped), (failed.cost, costed))
    )
    ages = (failed.day - found.since[machine]).astype(float)
    trend = repairable.trends(machine, ages, days)
    shape = repairable.power_law_shape(machine, np.maximum(ages, 0.5), days)
    # A curve is not followed further ahead than the record goes back, nor against the trend that was found.
    follows = np.where(shape > 1, "worsening", "improving") == np.array(trend)
    shape = np.where(np.isin(trend, ("none", "too-few")), 1, np.where(follows & (days >= YEAR_DAYS - 1), shape, np.nan))
    expected = repairable.expected_failures(count, span, shape, YEAR_DAYS)
    # A steep rise widens the gaps' spread, and so can hide itself from the test.
    late = np.bincount(machine[ages > days[machine] / 2], minlength=size)
    steep = (np.array(trend) == "none") & (repairable.laplace(machine, ages, days) > _STEEP) & (3 * late >= 2 * count)
    expected = np.where(steep, np.nan, expected)
    low, high = repairable.mtbf_bounds(span, count)
    available = 1 - downtime / (span * study.setting("required_hours") / 7)
    unnamed = np.array([name is None for name in found.assets], bool) & (size > 1)
    ordered = np.append(failed.repair[np.lexsort((failed.repair, machine))], np.nan)  # Unknown ones sort last.
    start = np.cumsum(count) - count
    median = (ordered[start + np.maximum(timed - 1, 0) // 2] + ordered[start + timed // 2]) / 2
    figures = {
        "corrective_orders": np.bincount(found.asset[found.corrective], minlength=size),
        "failures": count,
        "failure_cost": cost,
        "mtbf_days": span / np.where(count, count, np.nan),
        "mtbf_low_days": low,
        "mtbf_high_days": high,
        "mttr_hours": sums(machine, failed.repair, size) / np.maximum(timed, 1),
        "median_hours": np.where(timed, median, np.nan),
        "downtime_hours": downtime,
        "availability": np.where((available >= 0) & ~unnamed, available, np.nan),
        "expected": np.where((count >= repairable.FOR_A_TREND) & (expected < 100 * count), expected, np.nan),
        "timed": timed,
        "stopped": stopped,
        "costed": costed,
        "lately": late * steep,
    }
    return {name: known(values) for name, values in figures.items()} | {"trend": trend}


@step
def assets(study: Study) -> list[Asset]:
    """Those that have an order that counts: most failures first."""
    if not study.has("work_orders"):
        return []
    found, listed = log(study), study.table("asset_list")
    size, asset = len(found.assets), found.asset[found.kept]
    names = {caseless(code): name for code, name in zip(listed["asset"], listed["name"], strict=True)}
    counts, costs = (
        np.bincount(asset, minlength=size).tolist(),
        known(sums(asset, orders(study).cost[found.kept], size)),
    )
    more, days = _of_failures(study) if found.known else {}, (found.until - found.since).tolist()
    every = (
        Asset(
            i,
            code,
            names.get(caseless(code or "")),
            days[i],
            counts[i],
            costs[i],
            **{k: v[i] for k, v in more.items()},
        )
        for i, code in enumerate(found.assets)
        if counts[i]
    )
    return sorted(every, key=lambda one: (-(one.failures or 0), -one.orders, natural(one.asset or "")))


@step
def by(study: Study, measure: str) -> list[Asset]:
    """The assets that have any of that measure, the worst first."""
    having = (one for one in assets(study) if (getattr(one, measure) or 0) > 0)
    return sorted(having, key=lambda one: -getattr(one, measure))


@step
def measures(study: Study) -> list[str]:
    """What assets can be compared by. Downtime and cost come first if at least half of the failures give them."""
    if not log(study).known or not len(failures(study).day):
        return [name for name in MEASURES[3:] if by(study, name)]
    given = {"downtime_hours": failures(study).downtime, "failure_cost": failures(study).cost}
    thin = {name for name, values in given.items() if np.isnan(values).mean() > 0.5}
    return sorted((name for name in MEASURES[:3] if by(study, name)), key=thin.__contains__)


@step
def worst(study: Study) -> Worst | None:
    """The fewest named assets that reach 60% of the first measure; but no more than a third of them, or one."""
    if not measures(study):
        return None
    measure = measures(study)[0]
    total = sum(getattr(one, measure) for one in by(study, measure))
    if not (named := [one for one in by(study, measure) if one.asset]):
        return None
    shares = np.cumsum([getattr(one, measure) for one in named]) / total
    count = min(int(np.searchsorted(shares, _MOST - 1e-9)) + 1, len(named), max(1, len(assets(study)) // 3))
    return Worst(measure, named[:count], float(shares[count - 1]))


@step
def yearly_costs(study: Study, place: int) -> list[tuple[int, float]]:
    """An asset's repair cost in each whole year back from the end of its record, oldest first, by its last day."""
    found, failed = log(study), failures(study)
    until, own = int(found.until[place]), (failed.group == place) & ~np.isnan(failed.cost)
    years = int((until - found.since[place] + 15) // YEAR_DAYS)  # A log of three years seldom starts on its first day.
    totals = np.bincount(((until - failed.day[own]) // YEAR_DAYS).astype(int), failed.cost[own], years)[:years]
    return (
        [(until - int(YEAR_DAYS * back), float(totals[back])) for back in reversed(range(years))] if own.any() else []
    )


def records(study: Study) -> list[dict[str, Any]]:
    return [{name: getattr(one, name) for name in _RECORDED} for one in assets(study)]
