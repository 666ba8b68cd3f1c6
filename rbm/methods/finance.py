"""Discounting, tax and payback. Flows run along the last axis, from year 0, which is not discounted.

An NPV is the sum of flows × factors, because `npf.npv` takes one rate a call: 45 ms for 10,000 draws, against 6 ms.
"""

import numpy as np
import numpy_financial as npf
from numpy.typing import ArrayLike

from rbm.methods.limits import Floats

_NEAR_ZERO = 1e-6  # Nearer to 0 than this rate, numpy-financial's annuity has fewer than ten right digits.


def discount_factors(rate: ArrayLike, years: int) -> Floats:
    """(1 + rate)^−t for t = 0…years. A column of rates gives a row for each.

    >>> discount_factors(0.25, 2).tolist()
    [1.0, 0.8, 0.64]
    """
    with np.errstate(invalid="ignore"):  # numpy-financial divides by a rate of 0, and then discards the result.
        return npf.fv(rate, -np.arange(years + 1.0), pmt=0, pv=-1)  # What 1 is worth t years earlier.


def present_value(flows: Floats, factors: Floats) -> Floats:
    """Σ flow × discount factor.

    >>> float(present_value(np.array([-100, 125, 100]), discount_factors(0.25, 2)))
    64.0
    """
    return np.einsum("...t,...t->...", flows, factors)


def annuity_factor(rate: ArrayLike, years: float | Floats) -> Floats:
    """The present value of 1 at each year's end: (1 − (1 + rate)^−years) / rate, and its Taylor series near 0.

    >>> annuity_factor([0.25, 0], 2).tolist()
    [1.44, 2.0]
    """
    rate = np.asarray(rate)
    series = years * (1 - (years + 1) * rate / 2 * (1 - (years + 2) * rate / 3))
    with np.errstate(invalid="ignore"):
        return np.where(abs(rate) < _NEAR_ZERO, series, npf.pv(rate, years, pmt=-1))


def annual_value(present: ArrayLike, rate: ArrayLike, years: int) -> Floats:
    """The level yearly amount with that present value. A column of rates goes with a row of present values.

    >>> float(annual_value(144, 0.25, 2)), float(annual_value(144, 0, 2))
    (100.0, 72.0)
    """
    return np.asarray(present) / annuity_factor(np.squeeze(rate), years)


def growth_factors(growth: ArrayLike, years: int) -> Floats:
    """(1 + growth)^(t−1) in each year t, and 0 in year 0.

    >>> growth_factors(0.5, 3).tolist()
    [0.0, 1.0, 1.5, 2.25]
    """
    year = np.arange(years + 1)
    return (1.0 + np.asarray(growth)) ** (year - 1.0) * (year > 0)


def tax(taxable: Floats, rate: ArrayLike, loss_offset: bool) -> Floats:
    """rate × taxable profit. A loss gives a credit only if it offsets other profits.

    >>> tax(np.array([100, -40]), 0.25, True).tolist(), tax(np.array([100, -40]), 0.25, False).tolist()
    ([25.0, -10.0], [25.0, 0.0])
    """
    return np.asarray(rate) * (taxable if loss_offset else np.maximum(taxable, 0))


def income_needed(
    gain: float, shape: Floats, taxable: Floats, factors: Floats, rate: float, loss_offset: bool
) -> float:
    """The x for which x × shape more income before tax changes the NPV by `gain`.

    The NPV is concave and piecewise linear in x, with a corner where a year turns from loss to profit, so Newton's
    method ends exactly, in a step for each corner at most.

    >>> income_needed(80, np.array([0, 1]), np.array([0, -20]), np.ones(2), 0.5, loss_offset=False)
    140.0
    """
    x, before = 0.0, tax(taxable, rate, loss_offset)
    for _ in range(1 if loss_offset else len(shape) + 2):
        profit = taxable + x * shape
        reached = present_value(x * shape - tax(profit, rate, loss_offset) + before, factors)
        x += float((gain - reached) / present_value(shape * (1 - rate * (loss_offset | (profit > 0))), factors))
    return x


def payback(flows: Floats) -> float | None:
    """Years until the running total stops being negative for good, interpolated within that year; None if never.

    >>> payback(np.array([-100, 60, 80])), payback(np.array([-100, 150, -80, 60])), payback(np.array([-100, 60]))
    (1.5, 2.5, None)
    """
    total = np.cumsum(flows)
    short = np.flatnonzero(total < -1e-12 * np.cumsum(np.abs(flows)))
    if not len(short):
        return 0.0
    last = int(short[-1])
    return None if last == len(flows) - 1 else float(last - total[last] / flows[last + 1])


def real_rate(rate: ArrayLike, inflation: float) -> Floats:
    """(1 + rate)/(1 + inflation) − 1.

    >>> round(float(real_rate(0.155, 0.05)), 12)
    0.1
    """
    return (np.asarray(rate) - inflation) / (1 + inflation)
