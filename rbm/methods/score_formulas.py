"""Which usual formula gives a plant's scores from its factors, and which limits give its classes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise

import numpy as np


def _forms(size: int) -> Iterator[tuple[list[int], list[int]]]:
    """The factors that are multiplied, and those whose sum they multiply."""
    every = list(range(size))
    yield from (([], every), (every, []))
    yield from (([one], [other for other in every if other != one]) for one in every if size > 2)
    yield from ((list(two), []) for two in combinations(every, 2) if size > 2)


def formula_of(
    rows: Iterable[Sequence[float | None]], names: Sequence[str], stated: Iterable[Sequence[float | None]] = ()
) -> str | None:
    """The sum, product or weighted sum that gives every score. Each row has the factors, and then the score.

    Weights are one of the `stated` sets, as shares or percentages; or else the least-squares fit, to two decimals,
    where there are two more rows than factors. A weighted sum need agree only to the decimals that the scores show.

    >>> formula_of([(2, 3, 6), (4, 5, 20)], "AB"), formula_of([(5, 4, 4.3), (2, 3, 2.7)], "AB", [(30, 70)])
    ('A × B', '0.3 × A + 0.7 × B')
    """
    table = np.array([row for row in rows if row[-1] is not None], float)
    if len(table) < 2 or not 1 < len(names) <= 30:
        return None
    factors, scores = table[:, :-1], table[:, -1]
    for times, added in _forms(len(names)):
        if np.allclose(factors[:, times].prod(1) * (factors[:, added].sum(1) if added else 1), scores, 1e-9, 0):
            total = " + ".join(names[at] for at in added)
            return " × ".join([*(names[at] for at in times), *[f"({total})"] * bool(added)]) if times else total
    if np.isnan(factors).any():
        return None
    given = (np.array(row, float) for row in stated if None not in row)
    tried = [weights / over for weights in given for over in (1, 100, weights.sum() or 1)]
    fitted, _, rank, _ = np.linalg.lstsq(factors, scores, rcond=None)
    tried += [fitted.round(2)] if rank == len(names) < len(table) - 1 else []
    shown = max(1, *(len(f"{score:.4f}".rstrip("0").partition(".")[2]) for score in scores))
    for weights in tried:
        if (abs(factors @ weights - scores) <= 0.51 * 10**-shown).all() and weights.min() >= 0:
            return _written(weights.tolist(), names)
    return None


def _written(weights: Iterable[float], names: Sequence[str]) -> str:
    return " + ".join(f"{weight:.6g} × {name}" for weight, name in zip(weights, names, strict=True))


def weighted_sum(names: Sequence[str], stated: Iterable[Sequence[float | None]]) -> str | None:
    """The formula of the first set of weights that adds up to 1, or to 100.

    >>> weighted_sum("AB", [(None, 3), (40, 60)])
    '0.4 × A + 0.6 × B'
    """
    for weights in ([*filter(None, row)] for row in stated):
        if len(weights) == len(names) > 1 and np.isclose(sum(weights), [1, 100]).any():
            return _written((weight / sum(weights) for weight in weights), names)
    return None


def class_limits(scores: Mapping[str, Sequence[float]]) -> dict[str, float]:
    """Each class's lowest score, halfway down to the next class; none where their scores overlap.

    >>> class_limits({"B": [2, 3], "A": [4]})
    {'A': 3.5, 'B': 0}
    """
    ranked = sorted(scores, key=lambda own: -max(scores[own]))
    gaps = [(min(scores[above]), max(scores[below])) for above, below in pairwise(ranked)]
    if not gaps or any(low <= high for low, high in gaps):
        return {}
    return dict(zip(ranked, (*(sum(gap) / 2 for gap in gaps), 0), strict=True))
