"""The risk priority number (NPR, or RPN) and its zones. NaN stands for a missing rank."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rbm.methods.keys import Key
from rbm.methods.limits import Floats, denoise_all


class NprZone(Key):
    """The most pressing first."""

    CRITICAL = "critical"
    SEMI_CRITICAL = "semi-critical"
    NON_CRITICAL = "non-critical"
    NOT_RATED = "not rated"


ZONES = tuple(NprZone)


def weighted_severity(severity: Floats, dimensions: Floats, weights: Floats) -> Floats:
    """Σ weight × rank over the dimensions (modes × dimensions); a blank dimension takes the severity rank.

    >>> weighted_severity(np.array([4.0]), np.array([[10, np.nan]]), np.array([0.25, 0.75])).tolist()
    [5.5]
    """
    ranks = np.where(np.isnan(dimensions), severity[..., None], dimensions)
    counted = weights > 0
    # Cleaned, so that seven ranks of 7 weigh 7 and not 7.000000000000001.
    return denoise_all(ranks[..., counted] @ (weights[counted] / weights.sum()))


def zone_index(npr: ArrayLike, semi_critical_above: float, critical_from: float) -> NDArray[np.int_]:
    """Index into `ZONES`.

    >>> [ZONES[i] for i in zone_index([30, 30.05, 50, np.nan], 30, 50)]
    ['non-critical', 'semi-critical', 'critical', 'not rated']
    """
    values = denoise_all(npr)
    return np.select([np.isnan(values), values >= critical_from, values > semi_critical_above], [3, 0, 1], 2)
