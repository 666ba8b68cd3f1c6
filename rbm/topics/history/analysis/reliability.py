"""Each asset's failures, MTBF, repair time, availability and trend; and the few assets that cause most of the harm."""

import math
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from rbm.methods import repairable
from rbm.methods.recurrence import YEAR_DAYS
from rbm.methods.repairable import sums
from rbm.study.model import Study, step
from rbm.study.text import natural
from rbm.topics.fleet.lookups import fleet
from rbm.topics.history.analysis.cleaning import as_date, late_starts, log, orders
from rbm.topics.history.analysis.failures import failures, of_assets
from rbm.topics.history.analysis.matching import Tie, ties

MEASURES = ("downtime_hours", "failure_cost", "failures", "cost", "orders")
_RECORDED = (
    *("asset", "orders", "cost", "corrective_orders", "failures"),
    *("mtbf_days", "mtbf_low_days", "mtbf_high_days", "mttr_hours", "downtime_hours", "trend"),
)
LEAST_DAYS = 90  # A shorter record is not stretched to a year.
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


def _of_failures(study: Study, tied: tuple[Tie, ...]) -> dict[str, list[Any]]:
    found, failed = log(study), of_assets(study, tied)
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
    trend, unsure = repairable.trends(machine, ages, days), np.isin(np.arange(size), list(late_starts(study)))
    shape = repairable.power_law_shape(machine, np.maximum(ages, 0.5), days)
    # A curve is not followed further ahead than the record goes back, nor against the trend that was found.
    follows = np.where(shape > 1, "worsening", "improving") == np.array(trend)
    shape = np.where(np.isin(trend, ("none", "too-few")), 1, np.where(follows & (days >= YEAR_DAYS - 1), shape, np.nan))
    expected = repairable.expected_failures(count, span, shape, YEAR_DAYS)
    # A steep rise widens the gaps' spread, and so can hide itself from the test.
    late = np.bincount(machine[ages > days[machine] / 2], minlength=size)
    steep = (np.array(trend) == "none") & (repairable.laplace(machine, ages, days) > _STEEP) & (3 * late >= 2 * count)
    expected = np.where(steep | unsure, np.nan, expected)
    # Orders that begin late look like a rise, and may only be of a machine that came late. That is asked.
    trend, steep = ["too-few" if late else one for one, late in zip(trend, unsure, strict=True)], steep & ~unsure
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


def assets(study: Study) -> list[Asset]:
    """Those that have an order that counts, or are listed and were in service: most failures first."""
    return _assets(study, ties(study)) if study.has("work_orders") else []


@step
def _assets(study: Study, tied: tuple[Tie, ...]) -> list[Asset]:
    found, names = log(study), {machine.code: machine.name for machine in fleet(study).machines}
    size, asset = len(found.assets), found.asset[found.kept]
    counts, costs = (
        np.bincount(asset, minlength=size).tolist(),
        known(sums(asset, orders(study).cost[found.kept], size)),
    )
    more, days = _of_failures(study, tied) if found.known else {}, (found.until - found.since).tolist()
    every = (
        Asset(
            i,
            code,
            names.get(code or ""),
            days[i],
            counts[i],
            costs[i],
            **{k: v[i] for k, v in more.items()},
        )
        for i, code in enumerate(found.assets)
        if counts[i] or (code in names and days[i])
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


def yearly_cost(asset: Asset) -> float | None:
    """The whole cost over the whole time."""
    return asset.cost * YEAR_DAYS / asset.days if asset.cost and asset.days >= LEAST_DAYS else None


class Year(NamedTuple):
    """A machine's costs in a calendar year, of which its record covers so many `days`."""

    year: int
    days: int
    repairs: float
    other: float


@step
def yearly_costs(study: Study, place: int) -> list[Year]:
    """Every year of its record, oldest first. They add up to its whole cost."""
    found, cost = log(study), orders(study).cost
    rows = np.flatnonzero(found.kept & (found.asset == place) & ~np.isnan(cost))
    first, last = as_date(found.since[place]), as_date(found.until[place])
    years = found.day[rows].astype("datetime64[D]").astype("datetime64[Y]").astype(int) + 1970
    return [
        Year(
            year,
            (min(last, date(year, 12, 31)) - max(first, date(year, 1, 1))).days + 1,
            *(float(cost[rows[(years == year) & (found.corrective[rows] == kind)]].sum()) for kind in (True, False)),
        )
        for year in (range(first.year, last.year + 1) if len(rows) else ())
    ]


def records(study: Study) -> list[dict[str, Any]]:
    return [{name: getattr(one, name) for name in _RECORDED} for one in assets(study)]
