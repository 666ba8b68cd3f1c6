"""A failure rate from a count of failures, and the same combined with an earlier estimate. Rates are a year."""

import math
from functools import lru_cache

import numpy as np

LEVEL = 0.95


def interval(failures: int, years: float) -> tuple[float, float]:
    """The exact two-sided 95% interval of a Poisson rate (Garwood's): χ²(2.5%, 2k)/2T to χ²(97.5%, 2k + 2)/2T.

    >>> [round(limit, 3) for limit in interval(2, 2)]  # χ² tables: 0.484 and 14.449, over 4.
    [0.121, 3.612]
    """
    tail = (1 - LEVEL) / 2
    return (_mean(failures - 1, 1 - tail) / years if failures else 0.0), _mean(failures, tail) / years


@lru_cache(maxsize=4096)
def _mean(count: int, chance: float) -> float:
    """The Poisson mean under which `count` events or fewer have that chance, by bisection."""
    reach = 4 * math.sqrt(count) + 8
    counts = np.arange(max(0, int(count - 4 * reach)), count + 1)  # Fewer than these have no chance to speak of.
    log_factorials = np.array([math.lgamma(n + 1) for n in counts.tolist()])
    low, high = max(0.0, count - reach), count + reach
    for _ in range(48):
        mean = (low + high) / 2
        too_small = np.exp(counts * math.log(mean) - mean - log_factorials).sum() > chance
        low, high = (mean, high) if too_small else (low, mean)
    return (low + high) / 2


def combined(estimate: float, prior_years: float, failures: int, years: float) -> float:
    """The gamma-Poisson posterior mean, (estimate × β + k)/(β + T): the prior is a gamma of that mean, and rate β.

    >>> combined(0.05, 2, 2, 2)
    0.525
    """
    return (estimate * prior_years + failures) / (prior_years + years)
