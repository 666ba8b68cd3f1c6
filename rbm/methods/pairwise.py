"""Pairwise comparison matrices: priorities and consistency (Saaty), for experts and for assets alike."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rbm.methods.limits import Floats

# Saaty's 2005 series for n = 3…15. The older .58/.90 series passes matrices that this one fails.
RANDOM_INDEX = (0.52, 0.89, 1.11, 1.25, 1.35, 1.40, 1.45, 1.49, 1.52, 1.54, 1.56, 1.58, 1.59)


class Revision(NamedTuple):
    """A judgement to look at again, and what the other judgements imply for it."""

    row: int
    column: int
    given: float
    implied: float
    ratio_after: float


def priorities(matrix: ArrayLike) -> tuple[Floats, float]:
    """The principal eigenvector, scaled to sum to 1, and its eigenvalue λmax.

    >>> priorities([[1, 3], [1 / 3, 1]])[0].round(12).tolist()
    [0.75, 0.25]
    """
    values, vectors = np.linalg.eig(np.asarray(matrix, dtype=float))
    top = np.argmax(values.real)
    vector = np.abs(vectors[:, top].real)
    return vector / vector.sum(), float(values[top].real)


def consistency_ratio(matrix: ArrayLike) -> float:
    """CR = (λmax − n)/(n − 1)/RI, and 0 for n ≤ 2."""
    n = len(np.asarray(matrix))
    if n <= 2:
        return 0.0
    return max(0.0, (priorities(matrix)[1] - n) / (n - 1) / RANDOM_INDEX[min(n, 15) - 3])


def revision(matrix: ArrayLike) -> Revision | None:
    """The one judgement whose change lowers the consistency ratio most; None if no change helps.

    Its implied value is the geometric mean of the routes through each third item, put on the 1-9 scale.
    Only the 20 judgements furthest from their implied values are tried, so a panel of 100 stays quick.
    """
    given = np.asarray(matrix, dtype=float)
    n = len(given)
    if n <= 2:
        return None
    logs = np.log(given)
    implied = (logs.sum(axis=1)[:, None] + logs.sum(axis=0)[None, :] - 2 * logs) / (n - 2)
    rows, columns = np.triu_indices(n, 1)
    best, lowest = None, consistency_ratio(given)
    for pair in np.argsort(-np.abs(implied - logs)[rows, columns], kind="stable")[:20]:
        i, j = int(rows[pair]), int(columns[pair])
        value = float(min(9, round(np.exp(abs(implied[i, j])))) ** np.sign(implied[i, j]))
        trial = given.copy()
        trial[i, j], trial[j, i] = value, 1 / value
        if (ratio := consistency_ratio(trial)) < lowest - 1e-9:
            best, lowest = Revision(i, j, float(given[i, j]), value, ratio), ratio
    return best
