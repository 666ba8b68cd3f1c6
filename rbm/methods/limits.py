"""Comparing with limits, free of floating-point noise."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def denoise(value: float) -> float:
    """The value to 12 significant digits, which is what a limit is compared with.

    >>> denoise(0.7999999999999998), denoise(0.1 * 0.1 * 0.1 / 1e-5)
    (0.8, 100.0)
    """
    return float(f"{value:.12g}")


def denoise_all(values: ArrayLike) -> Floats:
    """`denoise` for arrays of moderate size, such as crisp values and NPRs: 10 decimals."""
    return np.round(np.asarray(values, dtype=float), 10)


def positions(scores: ArrayLike) -> NDArray[np.intp]:
    """Position of each score, highest first. Equal scores share one, and the next is skipped.

    >>> positions([5, 9, 9, 1]).tolist()
    [3, 1, 1, 4]
    """
    falling = -denoise_all(scores)
    return np.searchsorted(np.sort(falling), falling, side="left") + 1


def adds_up(weights: tuple[float, ...]) -> bool:
    """Whether the weights make 100%, give or take what rounding loses: three of 0.33 do."""
    return abs(sum(weights) - 1) < 0.0101
