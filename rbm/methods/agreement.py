"""How far a panel agrees. Answers are modes × experts, as indices into the scale's terms."""

import numpy as np
from numpy.typing import NDArray

from rbm.methods.fuzzy import SKIPPED, Answers
from rbm.methods.limits import Floats


def term_counts(answers: Answers, axis: int, terms: int = 7) -> NDArray[np.intp]:
    """How often each term is given: modes × terms along axis 1, experts × terms along axis 0."""
    return np.stack([(answers == term).sum(axis=axis) for term in range(terms)], axis=-1)


def extremes(answers: Answers) -> tuple[Answers, Answers]:
    """Each mode's lowest and highest answer; both `SKIPPED` where there is none."""
    highest = answers.max(axis=1, initial=SKIPPED)
    return np.minimum(highest, answers.min(axis=1, initial=127, where=answers != SKIPPED)), highest


def concordance(answers: Answers) -> Floats:
    """Experts behind each mode's commonest answer / those who answered; NaN with fewer than two.

    >>> concordance(np.array([[1, 1, 1, 4], [2, 3, -1, -1], [2, -1, -1, -1]])).tolist()
    [0.75, 0.5, nan]
    """
    counts = term_counts(answers, axis=1)
    answered = counts.sum(axis=1)
    return counts.max(axis=1) / np.where(answered > 1, answered, np.nan)


def kendall_w(answers: Answers) -> float | None:
    """Kendall's coefficient of concordance with ties, for m experts who all answered n modes.

    W = 12 S / (m² (n³ − n) − m Σ (t³ − t)), where S is the sum of squared deviations of the modes' rank sums and t
    the size of each expert's each group of ties. None where nobody tells any two modes apart.

    >>> kendall_w(np.array([[0, 1], [3, 2], [3, 6]]))  # Rank sums 2, 4.5, 5.5: 78 / (96 − 12).
    0.9285714285714286
    """
    modes, experts = answers.shape
    ties = term_counts(answers, axis=0).astype(float)
    most = experts**2 * (modes**3 - modes) - experts * float((ties**3 - ties).sum())
    if experts < 2 or most <= 0:
        return None
    mid_ranks = ties.cumsum(axis=1) - (ties - 1) / 2
    sums = mid_ranks[np.arange(experts), answers].sum(axis=1)
    return 12 * float(((sums - sums.mean()) ** 2).sum()) / most
