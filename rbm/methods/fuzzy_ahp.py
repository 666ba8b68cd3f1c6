"""Expert weights by fuzzy AHP (Arenas Cardona 2025). A triangle is the last axis of an array: (l, m, u)."""

import numpy as np

from rbm.methods.limits import Floats


def triangle(strength: float, inverse: bool = False, spread: float = 2) -> tuple[float, float, float]:
    """The judgement k as (k − spread, k, k + spread) kept within 1-9; `inverse` gives 1/k.

    >>> triangle(1), triangle(5), triangle(9)
    ((1, 1, 3), (3, 5, 7), (7, 9, 9))
    >>> triangle(3, inverse=True) == (1 / 5, 1 / 3, 1)
    True
    """
    low, high = max(1, strength - spread), min(9, strength + spread)
    return (1 / high, 1 / strength, 1 / low) if inverse else (low, strength, high)


def synthesis(matrices: Floats) -> Floats:
    """Geometric mean over the criteria, cell by cell: criteria × n × n × 3 → n × n × 3."""
    return np.exp(np.log(matrices).mean(axis=0))


def fuzzy_weights(matrix: Floats, buckley: bool = False) -> Floats:
    """(l/Σl, m/Σm, u/Σu) of each row's geometric mean; Buckley's (l/Σu, m/Σm, u/Σl) as an option."""
    rows = np.exp(np.log(matrix).mean(axis=1))
    totals = rows.sum(axis=0)
    return rows / (totals[::-1] if buckley else totals)


def crisp_weights(triangles: Floats) -> Floats:
    """(l + m + u)/3, scaled to sum to 1."""
    means = triangles.mean(axis=1)
    return means / means.sum()
