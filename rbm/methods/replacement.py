"""When to replace a machine. Standard results: see Jardine and Tsang, or any textbook of engineering economy.

`costs[n − 1]` is the present value of keeping a machine n years and then selling it: what it would sell for today,
plus its running costs, less its resale value then. The rate is real where amounts are wanted in today's money.
"""

import numpy as np

from rbm.methods.finance import annuity_factor
from rbm.methods.limits import Floats

FLAT = 0.05  # Costs within this share of the lowest are as good as it.


def yearly_costs(costs: Floats, rate: float) -> Floats:
    """The level yearly cost of keeping it 1, 2… years. A pump that costs 1,200 and then loses 0, 300, 600 and 1,100:

    >>> yearly_costs(np.array([1200, 1500, 2100, 3200]), 0).tolist()
    [1200.0, 750.0, 700.0, 800.0]
    """
    return costs / annuity_factor(rate, np.arange(1.0, len(costs) + 1))


def _last_lowest(values: Floats) -> int:
    """Of equal costs the later is taken: nothing is gained by replacing sooner."""
    return int(np.flatnonzero(values <= values.min() + 1e-11 * np.abs(values).max())[-1])


def economic_life(yearly: Floats) -> int:
    """The years with the lowest yearly cost.

    >>> economic_life(np.array([1200, 750, 700, 800]))
    3
    """
    return _last_lowest(yearly) + 1


def flat_range(yearly: Floats) -> tuple[int, int]:
    """The run of years around the economic life that cost about the same.

    >>> flat_range(np.array([1200, 730, 700, 800]))
    (2, 3)
    """
    near, first = yearly <= yearly.min() + FLAT * abs(yearly.min()), economic_life(yearly)
    last = first
    while first > 1 and near[first - 2]:
        first -= 1
    while last < len(yearly) and near[last]:
        last += 1
    return first, last


def extra_costs(costs: Floats, challenger: float, rate: float) -> Floats:
    """The present value of keeping it k = 0, 1… more years, less that of a challenger at that yearly cost meanwhile.

    It is Σ (marginal cost − the challenger's) discounted, so one dear year of overhaul does not end the search.
    """
    return np.append(0.0, costs - challenger * annuity_factor(rate, np.arange(1.0, len(costs) + 1)))


def years_to_keep(costs: Floats, challenger: float, rate: float) -> int:
    """The k with the lowest extra cost.

    >>> years_to_keep(np.array([5, 17, 22, 40]), challenger=8, rate=0)  # Year 2 costs 12, and year 3 only 5.
    1
    >>> years_to_keep(np.array([5, 14, 19, 40]), challenger=8, rate=0)
    3
    """
    return _last_lowest(extra_costs(costs, challenger, rate))
