"""First days for recurring jobs, so that each owner's weeks are even and a machine is visited once for several jobs."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

import numpy as np

from rbm.methods.recurrence import Cycle, add_months

HORIZON = 364  # Days.
VISIT = 8  # Hours: the most that one owner is given on a day for the sake of keeping a machine's jobs together.
_WEEKS_A_MONTH, _DAYS_A_WEEK = 4.35, 7


class Job(NamedTuple):
    """It is to be first done `within` that many days. `machine` may be empty."""

    cycle: Cycle
    within: float
    hours: float
    owner: str
    machine: str


def first_days(jobs: Sequence[Job], origin: date) -> list[date]:
    """Each job's first day, from `origin` on. The most frequent are placed first, each where its owner has least.

    >>> jobs = [Job(Cycle(14), 14, 8, "Ana", machine) for machine in ("Fan", "Pump")]
    >>> [day.isocalendar().week for day in first_days(jobs, date(2024, 1, 1))]
    [1, 2]
    """
    days = [origin + timedelta(days=n) for n in range(HORIZON)]
    week = np.array([(n + origin.weekday()) // 7 for n in range(HORIZON)])
    month = np.array([(day.year - origin.year) * 12 + day.month - origin.month for day in days])
    loads: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(HORIZON))
    visited: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(HORIZON, dtype=bool))

    @cache
    def falls(cycle: Cycle, first: date) -> np.ndarray:
        """The days of the horizon on which it falls, were its rhythm always the same."""
        if cycle.months:
            apart = (first.year - origin.year) * 12 + first.month - origin.month
            first = add_months(first, -(apart // cycle.months) * cycle.months)
        else:
            first = origin + timedelta(days=math.floor((first - origin).days % max(cycle.days, 1)))
        return np.array([(day - origin).days for day in cycle.dates(first, origin, origin + timedelta(HORIZON))], int)

    @cache
    def candidates(cycle: Cycle, within: float) -> tuple[np.ndarray, np.ndarray]:
        """First days, on weekdays that every month has if it can be; and each one's days, the first as padding."""
        every = range(min(max(math.floor(within), 1), 28 if within < 31 else HORIZON))  # A month may have 28.
        firsts = [n for n in every if days[n].weekday() < 5 and (days[n].day <= 28 or not cycle.months)] or list(every)
        rows = [falls(cycle, days[n]) for n in firsts]
        width = max(map(len, rows))
        return np.array(firsts), np.array([np.pad(row, (0, width - len(row)), constant_values=row[0]) for row in rows])

    def book(job: Job, first: date) -> None:
        on = falls(job.cycle, first)
        loads[job.owner][on] += job.hours / min(job.cycle.days, 1)
        if job.machine and job.cycle.days >= _DAYS_A_WEEK:  # A daily round is no reason to choose a day.
            visited[job.machine][on] = True

    def choose(job: Job) -> date:
        (firsts, on), load = candidates(job.cycle, job.within), loads[job.owner]
        # A week or a month that the horizon cuts short is weighed as if it were whole.
        weekly, monthly = (np.bincount(part, load) / np.bincount(part) * _DAYS_A_WEEK for part in (week, month))
        busy = (weekly[week] + _WEEKS_A_MONTH * monthly[month] + load / _DAYS_A_WEEK)[on].mean(1).round(9)
        together = visited[job.machine][firsts] & (load[firsts] + job.hours <= VISIT)
        return days[firsts[np.where(together, busy, np.inf).argmin() if together.any() else busy.argmin()]]

    found = [origin] * len(jobs)
    for place in sorted(range(len(jobs)), key=lambda n: (jobs[n].within, jobs[n].cycle, -jobs[n].hours)):
        found[place] = choose(jobs[place])
        book(jobs[place], found[place])
    return found
