"""From experts' words to a crisp value, a rank and an index (Z-numbers).

Source: Arenas Cardona (2025). A trapezoid is the last axis of an array: (a, b, c, d).
Answers are indices into the scale's terms, with `SKIPPED` where there is none.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rbm.methods.limits import Floats, denoise_all

SKIPPED = -1
Answers = NDArray[np.int8]


def centroid(trapezoids: ArrayLike) -> Floats:
    """((c+d)² − cd − (a+b)² + ab) / (3(c+d−a−b)); a trapezoid with no width is its own centroid.

    >>> round(float(centroid([0.2, 0.3, 0.4, 0.5])), 12)
    0.35
    """
    a, b, c, d = np.moveaxis(np.asarray(trapezoids, dtype=float), -1, 0)
    # Measured from a, so that a narrow trapezoid loses no digits.
    b, c, d = b - a, c - a, d - a
    width = c + d - b
    return a + ((c + d) ** 2 - c * d - b**2) / (3 * np.where(width > 0, width, 1))


def reliability(confidence: Answers, scale: Floats) -> Floats:
    """√(centroid of the confidence term), and 1 where no confidence was given."""
    return np.append(np.sqrt(centroid(scale)), 1.0)[confidence]


def contributions(
    answers: Answers, confidence: Answers, weights: Floats, scale: Floats, confidence_as_weight: bool = False
) -> tuple[Floats, Floats]:
    """Each expert's share of each question, and the factor on their trapezoid: two arrays of modes × experts.

    Whoever skipped a question has no share of it, and the other shares are scaled up to 1.
    A question that nobody answered has NaN shares.
    """
    factor = reliability(confidence, scale)
    share = np.where(answers == SKIPPED, 0.0, weights)
    if confidence_as_weight:
        share, factor = share * factor, np.ones_like(factor)
    total = share.sum(axis=-1, keepdims=True)
    return share / np.where(total > 0, total, np.nan), factor


def aggregate(
    answers: Answers, confidence: Answers, weights: Floats, scale: Floats, confidence_as_weight: bool = False
) -> Floats:
    """Σ share × factor × trapezoid for each mode: modes × 4, NaN where nobody answered."""
    if not answers.shape[1]:
        return np.full((len(answers), 4), np.nan)
    share, factor = contributions(answers, confidence, weights, scale, confidence_as_weight)
    share *= factor
    return np.stack([(share * corner[answers]).sum(axis=1) for corner in scale.T], axis=1)


def rank(crisp: ArrayLike, starts: ArrayLike, ranks: ArrayLike) -> Floats:
    """The highest rank whose start the crisp value reaches; NaN stays NaN.

    >>> rank([0.19, 0.7999999999999998], [0, 0.2, 0.8], [2, 3, 9]).tolist()
    [2.0, 9.0]
    """
    values = denoise_all(crisp)
    band = np.maximum(np.searchsorted(np.asarray(starts), values, side="right") - 1, 0)
    return np.where(np.isnan(values), np.nan, np.asarray(ranks, dtype=float)[band])


def probability_index(crisp: ArrayLike) -> Floats:
    """Onisawa's index, which compares modes and is no rate: 10^−K with K = 2.301 (1/x − 1)^(1/3), and 0 where x = 0.

    >>> probability_index([0, 0.5]).round(4).tolist()
    [0.0, 0.005]
    """
    with np.errstate(divide="ignore"):
        return 10 ** (-2.301 * np.cbrt(1 / np.asarray(crisp, dtype=float) - 1))
