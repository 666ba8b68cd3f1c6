"""Book value under the three depreciation methods. A year's depreciation is the fall in book value over it."""

import numpy as np
from numpy.typing import ArrayLike

from rbm.methods.limits import Floats


def straight_line(cost: ArrayLike, salvage: ArrayLike, life: float, years: ArrayLike) -> Floats:
    """Book value after so many years: it loses (cost − salvage)/life a year while life remains.

    Depreciation by units of production is the same, with life = lifetime units / units a year.

    >>> (-np.diff(straight_line(30_000, 7_500, 2.5, range(5)))).round().tolist()
    [9000.0, 9000.0, 4500.0, -0.0]
    """
    floor = np.clip(salvage, 0, cost)
    return floor + (cost - floor) * np.maximum(1 - np.asarray(years) / life, 0)


def declining_balance(cost: ArrayLike, salvage: ArrayLike, life: float, years: ArrayLike) -> Floats:
    """Book value after so many years: it loses 2/life of itself a year while life remains, never going below salvage.

    This is Excel's DDB, whose manual gives 480.00 for the first year and 22.12 for the tenth:

    >>> (-np.diff(declining_balance(2_400, 300, 10, range(11)))).round(2)[[0, 9]].tolist()
    [480.0, 22.12]
    """
    kept = max(1 - 2 / life, 0.0) ** np.minimum(years, life)
    return np.maximum(np.clip(salvage, 0, cost), np.asarray(cost) * kept)
