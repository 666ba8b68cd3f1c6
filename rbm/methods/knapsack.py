"""The multiple-choice knapsack: one choice from each group, for the lowest cost within a limit on spend.

Taking the best ratio first is not optimal, so more money can drop a choice that less money made.

The page needs the whole curve of spend against loss, which takes a tenth of the time of one `scipy.optimize.milp`.
"""

import math
from collections.abc import Sequence

import numpy as np

from rbm.methods.limits import Floats

Group = Sequence[tuple[float, float]]  # Each choice's spend and cost. One of them spends nothing.
STEPS = 5000  # Of the frontier.
_MOST_PLANS = 20_000  # Kept while searching. Only many groups with the very same ratio reach it.
_NOISE = 1e-12


def frontier(groups: Sequence[Group], figures: Sequence[Sequence[float]]) -> tuple[Floats, Floats, Floats]:
    """The spends, rising, at which a lower cost can be had; those costs; and the sums of the choices' `figures`.

    Each point is a real plan, the best at some budget once every spend is rounded up to a 5,000th of the whole.

    >>> [part.tolist() for part in frontier([[(0, 10), (2, 5)], [(0, 10), (3, 4)]], [[10, 3], [10, 1]])]
    [[0.0, 2.0, 3.0, 5.0], [20.0, 15.0, 14.0, 9.0], [20.0, 13.0, 11.0, 4.0]]
    """
    step = sum(min(group, key=lambda choice: choice[::-1])[0] for group in groups) / STEPS or 1.0
    # Of the best plan of each number of steps. Its spend and its figure are one complex number, to be copied at once.
    costs, sums = np.zeros(1), np.zeros(1, complex)
    for useful in sorted(map(_useful, groups, figures), key=max):  # Small spends first keep the arrays short.
        sizes = [math.ceil(spend / step) for spend, _, _ in useful]
        new_costs, new_sums = np.full(len(costs) + sizes[-1], np.inf), np.zeros(len(costs) + sizes[-1], complex)
        for size, (spend, cost, figure) in zip(sizes, useful, strict=True):
            reach, tried = slice(size, size + len(costs)), costs + cost
            np.add(sums, complex(spend, figure), out=new_sums[reach], where=tried < new_costs[reach])
            np.minimum(new_costs[reach], tried, out=new_costs[reach])
        costs, sums = new_costs, new_sums
    kept = _undominated(sums.real, costs)
    return sums.real[kept], costs[kept], sums.imag[kept]


def _useful(group: Group, figures: Sequence[float]) -> list[tuple[float, float, float]]:
    """By rising spend, the choices that cost less than every one before."""
    kept: list[tuple[float, float, float]] = []
    for (spend, cost), figure in sorted(zip(group, figures, strict=True)):
        if not kept or cost < kept[-1][1]:
            kept.append((spend, cost, figure))
    return kept


def _undominated(spends: Floats, costs: Floats) -> np.ndarray:
    order = np.lexsort((costs, spends))
    lowest = np.minimum.accumulate(costs[order])
    return order[lowest < np.concatenate(([np.inf], lowest[:-1]))]


def best(groups: Sequence[Group], budget: float) -> list[int]:
    """The place of each group's choice in the cheapest plan that spends at most `budget`. It is exact.

    Putting a price on spend gives a lower bound and a good plan. A choice, or a part of a plan, that is further from
    the bound than that plan cannot be in a better one, which leaves few to search.

    >>> best([[(0, 10), (2, 5)], [(0, 10), (3, 4)]], 3)
    [0, 1]
    """
    if not groups:
        return []
    width, rows = max(map(len, groups)), np.arange(len(groups))
    table = np.array([[*group, *[(0, np.inf)] * (width - len(group))] for group in groups], dtype=float)
    spends, costs, limit = table[..., 0], table[..., 1], budget * (1 + _NOISE)
    costs[spends > limit] = np.inf
    if spends[rows, costs.argmin(1)].sum() <= limit:
        return list(costs.argmin(1).tolist())
    price = _price(spends, costs, limit)
    priced = costs + price * spends
    chosen = _filled(spends, costs, priced.argmin(1), limit)
    extra, known = priced - priced.min(1, keepdims=True), costs[rows, chosen].sum()
    gap = known - (priced.min(1).sum() - price * limit) + 1e-9 * (known + price * limit)
    found = _searched(spends, costs, extra, gap, limit)
    return list((found if found is not None and costs[rows, found].sum() < known else chosen).tolist())


def _price(spends: Floats, costs: Floats, limit: float) -> float:
    """The lowest price of spend at which the groups, each choosing for itself, keep within the limit."""
    rows, low, high = np.arange(len(spends)), -200.0, 200.0  # As powers of two.
    for _ in range(45):
        middle = (low + high) / 2
        fits = spends[rows, (costs + 2**middle * spends).argmin(1)].sum() <= limit
        low, high = (low, middle) if fits else (middle, high)
    return float(2**high)


def _filled(spends: Floats, costs: Floats, chosen: np.ndarray, limit: float) -> np.ndarray:
    """That plan, with what is left of the budget spent on the largest savings that fit."""
    rows = np.arange(len(spends))
    while True:
        now = spends[rows, chosen]
        savings = np.where(spends - now[:, None] <= limit - now.sum(), costs[rows, chosen][:, None] - costs, 0)
        if savings.max() <= 0:
            return chosen
        row, place = divmod(int(savings.argmax()), savings.shape[1])
        chosen[row] = place


def _searched(spends: Floats, costs: Floats, extra: Floats, gap: float, limit: float) -> np.ndarray | None:
    """The best of the plans whose `extra` adds up to at most `gap`."""
    chosen, allowed = extra.argmin(1), extra <= gap
    least = np.where(allowed, spends, np.inf).min(1)
    spent, cost, used, trail = np.array([least.sum()]), np.zeros(1), np.zeros(1), []
    open_rows = np.flatnonzero(allowed.sum(1) > 1)
    for row in open_rows[np.argsort(-np.sort(extra[open_rows])[:, 1])]:
        places = np.flatnonzero(allowed[row])
        spent, cost, used = (
            (so_far[:, None] + added[places]).ravel()
            for so_far, added in ((spent, spends[row] - least[row]), (cost, costs[row]), (used, extra[row]))
        )
        if not len(kept := np.flatnonzero((spent <= limit) & (used <= gap))):
            return None
        kept = kept[_undominated(spent[kept], cost[kept])]
        kept = kept[:: math.ceil(len(kept) / _MOST_PLANS)]
        spent, cost, used = spent[kept], cost[kept], used[kept]
        trail.append((row, places, kept.astype(np.int32)))
    plan = int(cost.argmin())
    for row, places, kept in reversed(trail):
        plan, place = divmod(int(kept[plan]), len(places))
        chosen[row] = places[place]
    return chosen
