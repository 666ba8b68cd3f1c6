"""When a recurring task falls."""

import calendar
import math
from datetime import date, timedelta
from typing import NamedTuple

from rbm.methods.limits import denoise

YEAR_DAYS = 365


def add_months(day: date, months: int) -> date:
    """The same day that many months on, or the last day of a month that lacks it.

    >>> add_months(date(2027, 1, 31), 1)
    datetime.date(2027, 2, 28)
    """
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


class Cycle(NamedTuple):
    """A spacing in days, which need not be whole. With `months`, it follows the calendar's months instead."""

    days: float
    months: int = 0

    def before(self, first: date, day: date) -> int:
        """How many times it falls from `first` up to, and not on, `day`.

        >>> Cycle(7).before(date(2027, 1, 1), date(2027, 1, 15))
        2
        """
        if day <= first:
            return 0
        if not self.months:
            return math.ceil(denoise((day - first).days / self.days))
        whole = ((day.year - first.year) * 12 + day.month - first.month) // self.months
        return whole + (add_months(first, whole * self.months) < day)

    def nth(self, first: date, n: int) -> date:
        """Always counted from `first`, so nothing drifts. A part of a day is dropped: never late."""
        if self.months:
            return add_months(first, n * self.months)
        return first + timedelta(days=min(math.floor(denoise(n * self.days)), (date.max - first).days))

    def dates(self, first: date, start: date, end: date) -> list[date]:
        """The days on which it falls, from `start` up to, and not on, `end`."""
        cycle = Cycle(1) if self.days < 1 else self
        return [cycle.nth(first, n) for n in range(cycle.before(first, start), cycle.before(first, end))]


class Week(NamedTuple):
    """The first `days` of each week are worked, from Monday, but for the `holidays`."""

    days: int = 7
    holidays: frozenset[date] = frozenset()

    def _nearest(self, day: date, step: int) -> date:
        while (day.weekday() >= self.days or day in self.holidays) and date.min < day < date.max:
            day += timedelta(days=step)
        return day

    def back(self, day: date) -> date:
        """That day, or else the last working day before it.

        >>> Week(5).back(date(2027, 1, 3)), Week(5).forward(date(2027, 1, 3))
        (datetime.date(2027, 1, 1), datetime.date(2027, 1, 4))
        """
        return self._nearest(day, -1)

    def forward(self, day: date) -> date:
        return self._nearest(day, 1)
