"""What the orders say of each failure mode, over all the machines that could have had it."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from rbm.methods import failure_rate
from rbm.methods.recurrence import YEAR_DAYS
from rbm.methods.repairable import Flags, Floats, Ints, sums
from rbm.study.model import Study, step
from rbm.topics.history.analysis.cleaning import log, orders
from rbm.topics.history.analysis.failures import mode_failures
from rbm.topics.history.analysis.matching import Tie, claimed, matched, scopes, ties
from rbm.topics.history.analysis.reliability import known


class ModeRecord(NamedTuple):
    """`years` add up over `machines`, which are `all` that the study knows where the mode names none.

    `cost` and `downtime` are the means of one breakdown. `planned_cost` is that of the repairs that came before one.
    """

    code: str
    orders: int
    failures: int
    machines: int
    years: float
    all: bool
    cost: float | None
    downtime: float | None
    planned_cost: float | None

    @property
    def per_year(self) -> float:
        return self.failures / self.years

    @property
    def interval(self) -> tuple[float, float]:
        return failure_rate.interval(self.failures, self.years)


def _means(group: Ints, values: Floats, size: int) -> list[float | None]:
    return known(sums(group, values, size) / np.maximum(np.bincount(group[~np.isnan(values)], minlength=size), 1))


def _last_tests(study: Study, tied: tuple[Tie, ...], place: int) -> Ints:
    """For each asset, the last day on which that hidden failure would have been found."""
    found, mode = log(study), claimed(study, tied)[0]
    rows = found.kept & ((mode == place) | (found.finding & (mode < 0)))
    last = found.since.copy()
    np.maximum.at(last, found.asset[rows], found.day[rows])
    return last


@step
def _records(study: Study, tied: tuple[Tie, ...], hidden: frozenset[str]) -> dict[str, ModeRecord]:
    found, failed, size, every = log(study), mode_failures(study, tied), len(tied), matched(study, tied)
    mode, asset = np.divmod(failed.group, len(found.assets))
    counts, within = np.bincount(every[found.corrective & (every >= 0)], minlength=size), scopes(study, tied)
    cost, downtime = (
        _means(mode[~failed.caught], part[~failed.caught], size) for part in (failed.cost, failed.downtime)
    )
    renewals = np.flatnonzero(~found.corrective & (every >= 0))
    costs = np.concatenate((failed.cost[failed.caught], orders(study).cost[renewals]))
    planned = _means(np.concatenate((mode[failed.caught], every[renewals])), np.where(costs > 0, costs, np.nan), size)
    named: Flags = np.array([name is not None or len(found.assets) == 1 for name in found.assets], bool)
    records = {}
    for place, tie in enumerate(tied):
        own, scope = asset[slice(*np.searchsorted(mode, [place, place + 1]))], within[place]
        exposed = named if scope is None else named & (scope | np.isin(np.arange(len(named)), own))
        until = _last_tests(study, tied, place) if tie.code in hidden else found.until
        days = (until - found.since)[exposed]
        if years := float(days.sum() / YEAR_DAYS):
            figures = int(counts[place]), len(own), int((days > 0).sum()), years, scope is None
            records[tie.code] = ModeRecord(tie.code, *figures, cost[place], downtime[place], planned[place])
    return records


@step
def mode_records(study: Study) -> dict[str, ModeRecord]:
    """By code, for the modes that orders can be tied to."""
    if not (study.has("work_orders") and ties(study) and log(study).known):
        return {}
    hidden = frozenset(row["code"] for row in study.table("strategy").rows if row["hidden"])
    return _records(study, ties(study), hidden)


@step
def of_asset(study: Study, place: int) -> dict[str, int]:
    """By code, that asset's failures in each mode; most first."""
    tied = ties(study)
    mode, asset = np.divmod(mode_failures(study, tied).group, len(log(study).assets))
    return dict(Counter(tied[one].code for one in mode[asset == place].tolist()).most_common())
