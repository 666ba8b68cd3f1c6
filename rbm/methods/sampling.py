"""Drawing from fuzzy numbers, and reading percentiles from counts."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rbm.methods.limits import Floats


def trapezoid_quantile(corners: ArrayLike, chance: ArrayLike) -> Floats:
    """The inverse distribution function of the density shaped like the trapezoid (a, b, c, d) on the last axis.

    With area A = (c + d − a − b)/2 and s = chance × A: a + √(2 s (b − a)) on the rise, d − √(2 (A − s)(d − c)) on the
    fall, and (a + b)/2 + s between. A triangle has b = c.

    >>> trapezoid_quantile([0, 1, 2, 3], [0, 1 / 16, 0.5, 15 / 16]).tolist()
    [0.0, 0.5, 1.5, 2.5]
    """
    a, b, c, d = np.moveaxis(np.asarray(corners, dtype=float), -1, 0)
    area = (c + d - a - b) / 2
    left, right = np.asarray(chance) * area, (1 - np.asarray(chance)) * area
    sides = [a + np.sqrt(2 * left * (b - a)), d - np.sqrt(2 * right * (d - c))]
    return np.select([left < (b - a) / 2, right < (d - c) / 2], sides, (a + b) / 2 + left)


def percentiles(values: Floats, counts: NDArray[np.intp], shares: tuple[float, ...]) -> list[Floats]:
    """For each share, the least value of each row that at least that share of the row's count is at or under.

    >>> [p.tolist() for p in percentiles(np.array([[9.0, 4, 6]]), np.array([[10, 4, 86]]), (0.05, 0.95))]
    [[6.0], [9.0]]
    """
    order, rows = np.argsort(values, axis=1), np.arange(len(values))
    running = np.take_along_axis(counts, order, axis=1).cumsum(axis=1)
    return [values[rows, order[rows, (running / running[:, -1:] >= share).argmax(axis=1)]] for share in shares]
