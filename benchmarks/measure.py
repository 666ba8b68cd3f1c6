"""Timing, and the one kind of result: a ratio of two things measured in the same run."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Ratio(NamedTuple):
    """measured / reference, against a target that it should stay `at_most` or reach `at_least`."""

    name: str
    measured: float
    reference: float
    at_most: float | None = None
    at_least: float | None = None
    unit: str = "s"

    def __str__(self) -> str:
        ratio, target = self.measured / self.reference, ""
        if self.at_most is not None:
            target = f"at most {self.at_most:g}: {'met' if ratio <= self.at_most else 'MISSED'}"
        elif self.at_least is not None:
            target = f"at least {self.at_least:g}: {'met' if ratio >= self.at_least else 'MISSED'}"
        parts = f"({self.measured:.3g} / {self.reference:.3g} {self.unit})"
        return f"{self.name:<68} {ratio:7.2f}  {parts:<26} {target}"


def best_time(work: Callable[[], object], repeats: int = 7, clock: Callable[[], float] = time.perf_counter) -> float:
    """Seconds that the quickest of several runs took."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)
