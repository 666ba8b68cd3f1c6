"""A machine's meter: which readings can be believed, how much it is used, and when it reaches a figure.

Days are ordinals. Hours stand for whatever the meter counts.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from rbm.methods.limits import denoise

USE_FROM, USE_OVER = 14, 90  # Days: the fewest that give a use, and those that it is taken over.
_PACES = 8  # Times its usual pace: the most in a day, for a meter with no close natural limit.


class Reading(NamedTuple):
    """On a change of meter, `hours` is the old dial's last and `restarts_at` the new one's first."""

    day: int
    hours: float
    restarts_at: float | None = None


class Meter(NamedTuple):
    """`days` and lifetime `hours` are those of the readings that are kept. `aside` are places among all the readings.

    `changes` has the day of each change of meter, with what must be added to the dial from then on. `doubt` has the
    places of the readings on either side of what looks like a change that nobody has noted.
    """

    days: tuple[int, ...]
    hours: tuple[float, ...]
    changes: tuple[tuple[int, float], ...]
    aside: tuple[int, ...]
    doubt: tuple[int, int] | None

    @property
    def use(self) -> float | None:
        """A day, from the latest reading that is at least 90 days before the last, or else from the first."""
        start = max(bisect_right(self.days, self.days[-1] - USE_OVER) - 1, 0)
        span = self.days[-1] - self.days[start]
        return (self.hours[-1] - self.hours[start]) / span if span >= USE_FROM else None

    def lifetime(self, dial: float, day: int | None) -> float:
        """Of a figure on that day's dial. With no day, of the latest dial that has shown so much."""
        added = [0.0, *(offset for _, offset in self.changes)]
        if day is None:
            return next((dial + more for more in reversed(added) if dial + more <= self.hours[-1]), dial + added[-1])
        first, last = (find([at for at, _ in self.changes], day) for find in (bisect_left, bisect_right))
        return min((dial + more for more in added[first : last + 1]), key=lambda hours: abs(hours - self.at(day, 0)))

    def at_most(self, day: int) -> float:
        """The hours of the first reading from that day on."""
        return self.hours[after] if (after := bisect_left(self.days, day)) < len(self.days) else math.inf

    def on_dial(self, hours: float) -> float:
        return hours - (self.changes[-1][1] if self.changes else 0)

    def at(self, day: int, use: float) -> float:
        """The hours on that day. After the last reading they are its own, so that what follows is due early."""
        if day < self.days[0]:
            return max(self.hours[0] - use * (self.days[0] - day), 0)
        return float(np.interp(day, self.days, self.hours))

    def reaches(self, hours: float, use: float | None) -> int | None:
        """The day, rounded down. It is counted from the last reading, and not from today."""
        after = bisect_left(self.hours, hours)
        if 0 < after < len(self.hours):
            share = (hours - self.hours[after - 1]) / (self.hours[after] - self.hours[after - 1])
            return self.days[after - 1] + math.floor(denoise(share * (self.days[after] - self.days[after - 1])))
        known = 0 if after == 0 else -1
        if not use:
            return self.days[0] if after == 0 else None
        return self.days[known] + math.floor(denoise((hours - self.hours[known]) / use))


def meter(readings: Sequence[Reading], most_a_day: float = 24, paced_from: float | None = None) -> Meter:
    """From at least one reading, in the order of their entry. Of one day's, the last stands.

    With `paced_from`, a rise above that much a day must also be within some times the machine's usual pace.

    >>> found = meter([Reading(0, 4210), Reading(30, 44_000), Reading(60, 4630, 0), Reading(100, 280)])
    >>> found.hours, found.aside, found.use
    ((4210.0, 4630.0, 4910.0), (1,), 7.0)
    """
    added, changes, by_day = 0.0, [], {}
    for place, (day, dial, restarts_at) in sorted(enumerate(readings), key=lambda pair: pair[1].day):
        by_day[day] = place, dial + added
        if restarts_at is not None:
            changes.append((day, added := added + dial - restarts_at))
    days, places, hours = list(by_day), [place for place, _ in by_day.values()], [h for _, h in by_day.values()]
    most = most_a_day if paced_from is None else min(most_a_day, max(paced_from, _usual_limit(days, hours)))

    def agree(first: int, second: int) -> bool:
        return 0 <= denoise(hours[second] - hours[first]) <= most * (days[second] - days[first])

    if all(agree(*pair) for pair in pairwise(range(len(days)))):
        return Meter(tuple(days), tuple(hours), tuple(changes), (), None)
    kept = _longest_chain(np.array(days), np.array(hours), most)
    falls = (n for n in range(1, len(days) - 1) if hours[n + 1] < hours[n - 1] and agree(n, n + 1))
    fall = next((n for n in falls if not any(agree(earlier, n) for earlier in range(max(n - 3, 0), n))), None)
    aside = tuple(sorted(places[n] for n in set(range(len(days))) - set(kept)))
    doubt = None if fall is None else (places[fall - 1], places[fall])
    return Meter(tuple(days[n] for n in kept), tuple(hours[n] for n in kept), tuple(changes), aside, doubt)


def _usual_limit(days: list[int], hours: list[float]) -> float:
    paces = [(b - a) / (end - start) for (start, a), (end, b) in pairwise(zip(days, hours, strict=True)) if b > a]
    return _PACES * median(paces) if len(paces) > 2 else math.inf


def _longest_chain(days: np.ndarray, hours: np.ndarray, most: float) -> list[int]:
    """Of equal chains, that with the higher hours, compared from the last reading back."""
    length, before = np.ones(len(days), int), np.full(len(days), -1)

    def back_from(last: int) -> list[int]:
        chain = [last]
        while before[chain[-1]] >= 0:
            chain.append(int(before[chain[-1]]))
        return chain

    def best(ends: np.ndarray) -> int:
        ends = ends[length[ends] == length[ends].max()]
        ends = ends[hours[ends] == hours[ends].max()]
        return int(ends[0] if len(ends) == 1 else max(ends[::-1], key=lambda end: hours[back_from(end)].tolist()))

    for last in range(1, len(days)):
        rise = np.round(hours[last] - hours[:last], 9)
        if len(ends := np.flatnonzero((rise >= 0) & (rise <= most * (days[last] - days[:last])))):
            before[last] = best(ends)
            length[last] = length[before[last]] + 1
    return back_from(best(np.arange(len(days))))[::-1]
