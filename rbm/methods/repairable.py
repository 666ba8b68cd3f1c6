"""Machines that are repaired and run on: their MTBF, whether they are getting worse, and what to expect.

Every function takes many machines at once. `machine` numbers each failure's machine from 0.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
FOR_A_TREND = 5  # Failures.
SIGNIFICANCE = 0.05
_NORMAL_FROM = 20  # Failures. With fewer, the gaps' spread is a rough estimate, and Student's t allows for that.
_PHASE = 0.6  # Evenly spaced failures are off centre by up to half a gap, which is no trend however even they are.


def mtbf_bounds(time: ArrayLike, failures: ArrayLike, confidence: float = 0.9) -> tuple[Floats, Floats]:
    """Two-sided and time-terminated: 2T/χ²((1 + C)/2; 2n + 2) and 2T/χ²((1 − C)/2; 2n). With no failure, no upper.

    >>> [round(float(bound)) for bound in mtbf_bounds(19520, 7, 0.8)]  # The reliability package's manual: 1658.
    [1658, 5012]
    """
    from scipy.special import gammaincinv

    span, count, tail = np.asarray(time, float), np.asarray(failures, float), (1 - confidence) / 2
    return span / gammaincinv(count + 1, 1 - tail), span / gammaincinv(np.where(count > 0, count, np.nan), tail)


def laplace(machine: Ints, ages: Floats, spans: Floats) -> Floats:
    """U = (mean failure age / T − ½) √(12 n): above 0 where failures crowd towards the end."""
    count = np.bincount(machine, minlength=len(spans))
    with np.errstate(divide="ignore", invalid="ignore"):
        return (np.bincount(machine, ages, len(spans)) / count / spans - 0.5) * np.sqrt(12 * count)


def lewis_robinson(machine: Ints, ages: Floats, spans: Floats) -> Floats:
    """Laplace's U over the gaps' coefficient of variation, so that bunched failures are not taken for a trend.

    Failures are sorted by machine and age.
    """
    size = len(spans)
    gaps = np.where(np.diff(machine, prepend=-1) != 0, ages, np.diff(ages, prepend=0))
    count = np.bincount(machine, minlength=size)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = np.bincount(machine, gaps, size) / count
        spread = np.sqrt(np.bincount(machine, (gaps - mean[machine]) ** 2, size) / (count - 1))
        return laplace(machine, ages, spans) * mean / spread


def discoveries(chances: Floats, level: float = SIGNIFICANCE) -> NDArray[np.bool_]:
    """Benjamini and Hochberg: the k smallest of m p-values, for the largest k whose k-th is at most level × k/m.

    >>> discoveries(np.array([0.03, 0.2, 0.01])).tolist()
    [True, False, True]
    """
    ordered = np.sort(chances)
    passing = ordered[ordered <= level * np.arange(1, len(ordered) + 1) / max(len(ordered), 1)]
    return chances <= (passing[-1] if len(passing) else -1)


def trends(machine: Ints, ages: Floats, spans: Floats) -> list[str]:
    """For each machine: worsening, improving, none or too-few. Two-sided at 5%, across all that can be tested."""
    from scipy.special import ndtr, stdtr

    count = np.bincount(machine, minlength=len(spans))
    tested = (count >= FOR_A_TREND) & (spans > 0)
    score = np.nan_to_num(lewis_robinson(machine, ages, spans))
    score[np.abs(laplace(machine, ages, spans)) * np.sqrt(count / 12) <= _PHASE] = 0
    found = np.zeros(len(spans), bool)
    tails = np.where(count < _NORMAL_FROM, stdtr(count - 1, -np.abs(score)), ndtr(-np.abs(score)))
    found[tested] = discoveries(2 * tails[tested])
    return list(np.select([~tested, ~found, score > 0], ["too-few", "none", "worsening"], "improving").tolist())


def power_law_shape(machine: Ints, ages: Floats, spans: Floats) -> Floats:
    """Crow-AMSAA, time-terminated: β = n / Σ ln(T/tᵢ). Ages are above 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.bincount(machine, np.log(spans[machine] / ages), len(spans))
        return np.bincount(machine, minlength=len(spans)) / logs


def expected_failures(failures: ArrayLike, span: ArrayLike, shape: ArrayLike, ahead: float) -> Floats:
    """λ((T + Δ)^β − T^β) with λ = n/T^β. A shape of 1 is the steady rate.

    >>> float(expected_failures(8, 730, 2, 365))  # 8 × (1.5² − 1)
    10.0
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.asarray(failures) * ((1 + ahead / np.asarray(span, float)) ** np.asarray(shape) - 1)


def covered(group: Ints, starts: Floats, hours: Floats, size: int) -> Floats:
    """Each group's hours: the union of the stops that have a start by the clock, and all those whose start is NaN.

    >>> covered(np.array([0, 0, 0, 1]), np.array([8, 10, np.nan, 8]), np.array([4, 4, 1, np.nan]), 2).tolist()
    [7.0, nan]
    """
    timed = np.flatnonzero(~np.isnan(starts) & ~np.isnan(hours))
    timed, new = timed[np.lexsort((starts[timed], group[timed]))], hours.copy()
    ends = starts[timed] + hours[timed]
    for place in np.flatnonzero(group[timed][1:] == group[timed][:-1]).tolist():
        row, beyond = timed[place + 1], ends[place + 1] - ends[place]
        new[row], ends[place + 1] = min(round(max(beyond, 0), 6), hours[row]), max(ends[place : place + 2])
    return sums(group, new, size)


def sums(group: Ints, values: Floats, size: int) -> Floats:
    """Each group's sum of the values that are known; NaN where none is."""
    known = ~np.isnan(values)
    return np.where(np.bincount(group[known], minlength=size), np.bincount(group[known], values[known], size), np.nan)
