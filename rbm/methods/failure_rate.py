"""A failure rate from a count of failures, and the same combined with an earlier estimate. Rates are a year."""

import math
from functools import lru_cache

import numpy as np

LEVEL = 0.95
GUESS_FAILURES = 0.5  # What a guess counts as. In years, the same weight would say nothing of a rare failure.
_REFUTED, _PROVEN = 0.025, 0.95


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


def refutes(guess: float, failures: int, years: float) -> bool:
    """Whether so many failures had under a 2.5% chance by that guess. Their count is negative binomial.

    >>> refutes(0.05, 1, 2), refutes(0.05, 2, 2)  # With p = 10/12: 1 − √p = 8.7%, less √p (1 − p)/2 leaves 1.1%.
    (False, True)
    """
    from scipy.special import betainc

    return failures > 0 and bool(betainc(failures, GUESS_FAILURES, years / (GUESS_FAILURES / guess + years)) < _REFUTED)


def _gamma(guess: float, failures: int, years: float) -> tuple[float, float]:
    return GUESS_FAILURES + failures, years + (0 if refutes(guess, failures, years) else GUESS_FAILURES / guess)


def corrected(guess: float, failures: int, years: float) -> float:
    """The guess corrected by the record, or dropped if that refutes it.

    >>> corrected(0.05, 0, 30), corrected(0.05, 2, 2)
    (0.0125, 1.25)
    """
    shape, exposure = _gamma(guess, failures, years)
    return shape / exposure


def proven(guess: float, failures: int, years: float) -> float:
    """The same, but below the guess only as far as the record proves with 95% confidence.

    >>> round(proven(0.05, 0, 30), 4)  # χ²(95%; 1) = 3.841, over 2 × 40.
    0.048
    """
    from scipy.special import gammaincinv

    shape, exposure = _gamma(guess, failures, years)
    return max(shape / exposure, min(guess, float(gammaincinv(shape, _PROVEN)) / exposure))
