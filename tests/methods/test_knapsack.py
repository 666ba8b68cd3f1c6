"""The knapsack against a published case, brute force and an integer solver."""

import itertools

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from rbm.methods.knapsack import STEPS, best, frontier
from tests.methods.test_policies import CASES


def sums(groups, places):
    return np.sum([group[place] for group, place in zip(groups, places, strict=True)], axis=0)


def made_up(seed, count, whole=False):
    random = np.random.default_rng(seed)
    draw = (lambda: float(random.integers(0, 9))) if whole else (lambda: 10 ** random.uniform(0, 3))
    return [[(0.0, 3 * draw()), *((draw(), draw()) for _ in range(random.integers(3)))] for _ in range(count)]


def test_the_published_case():
    given = CASES["ortools"]["inputs"]
    groups = [[(0, value), (cost, 0)] for value, cost in zip(given["values"], given["costs"], strict=True)]
    spend, cost = sums(groups, best(groups, given["budget"]))
    assert (spend <= given["budget"], sum(given["values"]) - cost) == (True, CASES["ortools"]["published"]["best"])


def test_the_best_ratio_first_is_not_the_best():
    assert best([[(0, 70), (6, 0)], [(0, 50), (5, 0)], [(0, 50), (5, 0)]], 10) == [0, 1, 1]


@pytest.mark.parametrize("seed", range(60))
def test_against_brute_force(seed):
    groups = made_up(seed, 7, whole=seed % 2)
    plans = np.array([np.sum(plan, axis=0) for plan in itertools.product(*groups)])
    spends, costs, both = frontier(groups, [[spend + cost for spend, cost in group] for group in groups])
    assert both == pytest.approx(spends + costs)
    rounding = len(groups) * plans[:, 0].max() / STEPS

    def lowest(budget):
        return plans[plans[:, 0] <= budget * (1 + 1e-12), 1].min()

    for budget in (*np.linspace(0, plans[:, 0].max(), 7), *plans[:: len(plans) // 4 + 1, 0]):
        spend, cost = sums(groups, best(groups, budget))
        assert spend <= budget * (1 + 1e-11)
        assert cost == pytest.approx(lowest(budget), rel=1e-12)
        assert costs[spends <= budget + rounding].min() <= lowest(budget) * (1 + 1e-12)
    assert all(np.isclose(plans, point).all(1).any() for point in zip(spends, costs, strict=True))


@pytest.mark.parametrize("share", [0.05, 0.4])
def test_against_an_integer_solver(share):
    groups = made_up(1, 150)
    spends, costs = np.array([choice for group in groups for choice in group]).T
    rows = np.repeat(np.arange(len(groups)), list(map(len, groups)))
    budget = share * sum(min(group, key=lambda choice: choice[1])[0] for group in groups)
    limits = [LinearConstraint(rows == np.arange(len(groups))[:, None], 1, 1), LinearConstraint(spends, 0, budget)]
    solved = milp(costs, constraints=limits, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0})
    assert sums(groups, best(groups, budget))[1] == pytest.approx(solved.fun, rel=1e-9)


def test_nothing_to_choose():
    assert (best([], 5), [part.tolist() for part in frontier([], [])]) == ([], [[0], [0], [0]])
