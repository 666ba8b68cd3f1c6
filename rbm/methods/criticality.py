"""The small calculations of asset criticality."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rbm.methods.limits import Floats, denoise


def holding(limits: Sequence[float], value: float) -> float:
    """The matrix row or column that holds the value. Each is labelled by its upper limit; the last takes all above.

    >>> holding([10, 20, 30], 20), holding([1, 2, 3], 0.2 * 15), holding([10, 20], 99)
    (20, 3, 20)
    """
    return next((limit for limit in limits if denoise(value) <= denoise(limit)), limits[-1])


class Consensus(NamedTuple):
    answer: float
    votes: int
    concordance: float
    tied: bool


def consensus(answers: Iterable[float], experts: int) -> Consensus:
    """A Delphi question's commonest answer; of tied ones, the highest.

    Concordance = experts behind it / all experts (del Castillo-Serpa and others 2009).

    >>> consensus([3, 3, 4, 3], experts=5)
    Consensus(answer=3, votes=3, concordance=0.6, tied=False)
    """
    counts = Counter(answers)
    votes, answer = max((votes, answer) for answer, votes in counts.items())
    return Consensus(answer, votes, votes / experts, list(counts.values()).count(votes) > 1)


def turning_weight(part: Floats, rest: Floats, weight: float) -> tuple[float, int] | None:
    """The weight nearest to the present one past which another asset leads, and that asset; None if there is none.

    `part` is what one criterion adds to each score and `rest` what the others add. The others keep their proportions:
    score(w) = w × part / weight + (1 − w) × rest / (1 − weight), a straight line in w.

    >>> turning_weight(np.array([0.6, 0.15]), np.array([0.05, 0.2]), 0.75)[1]
    1
    """
    if not 0 < denoise(weight) < 1:
        return None
    first = int(np.argmax(part + rest))
    at_one, at_zero = (np.round(side[first] - side, 13) for side in (part / weight, rest / (1 - weight)))
    rivals = np.flatnonzero((at_one < 0) | (at_zero < 0))
    rivals = rivals[at_zero[rivals] != at_one[rivals]]
    if not len(rivals):
        return None
    crossings = at_zero[rivals] / (at_zero[rivals] - at_one[rivals])
    nearest = int(np.argmin(np.abs(crossings - weight)))
    return float(crossings[nearest]), int(rivals[nearest])


def mean_ranks(values: ArrayLike) -> Floats:
    """Ranks from 1, lowest first; equal values share the mean of theirs."""
    ordered = np.sort(np.asarray(values, dtype=float))
    return (np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right") + 1) / 2


def rank_correlation(one: ArrayLike, other: ArrayLike) -> float | None:
    """Spearman's ρ, Pearson's r of the mean ranks. None where either list has no order.

    >>> round(rank_correlation([1, 2, 3, 4], [1, 3, 2, 4]), 12)
    0.8
    """
    a, b = mean_ranks(one), mean_ranks(other)
    return float(np.corrcoef(a, b)[0, 1]) if len(a) > 1 and np.ptp(a) and np.ptp(b) else None
