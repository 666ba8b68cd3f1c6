"""Trends and MTBF against published cases, and how often a steady machine is said to have a trend."""

import numpy as np
import pytest

from rbm.methods import repairable
from tests.methods.test_weibull import CASES


@pytest.mark.parametrize("name", ["trend-nist", "trend-mil189"])
def test_published_trends(name):
    given, known = CASES[name]["inputs"], CASES[name]["recomputed"]
    ages, end = np.array(given["failure_ages"], float), given["end"]
    one = np.zeros(len(ages), int), ages, np.array([end], float)
    assert repairable.laplace(*one)[0] == pytest.approx(known["laplace"])
    assert repairable.lewis_robinson(*one)[0] == pytest.approx(known["lewis_robinson"])
    assert repairable.power_law_shape(*one)[0] == pytest.approx(known["beta"])
    ahead = known["lam"] * ((end + 100) ** known["beta"] - end ** known["beta"])
    assert repairable.expected_failures(len(ages), end, known["beta"], 100) == pytest.approx(ahead)


def test_published_mtbf_bounds():
    known = CASES["mtbf-bound"]["recomputed"]
    assert repairable.mtbf_bounds(19520, 7, 0.8) == pytest.approx((known["lower"], known["upper"]))
    low, high = repairable.mtbf_bounds(1000, 0)
    assert low == pytest.approx(2000 / 5.991, rel=1e-3) and np.isnan(high)


def trend_of(days, span=1095):
    days = np.unique(np.floor(days[days <= span]))
    return repairable.trends(np.zeros(len(days), int), days, np.array([span], float))[0]


@pytest.mark.slow
@pytest.mark.parametrize(("bunches", "repeats"), [(8, 0), (30, 0), (8, 1), (20, 1), (15, 3)])
def test_steady_logs_seldom_show_a_trend_even_when_bunched(bunches, repeats):
    random, found = np.random.default_rng(2), []
    for _ in range(2000):
        starts = random.uniform(0, 1095, random.poisson(bunches))
        again = np.repeat(starts, random.poisson(repeats, len(starts)))
        found.append(trend_of(np.concatenate([starts, again + random.uniform(1, 7, len(again))])))
    assert np.isin(found, ["worsening", "improving"]).mean() <= 0.06


def test_clockwork_failures_have_no_trend_and_crowding_ones_do():
    assert trend_of(np.arange(73.0, 1096, 73)) == "none"
    assert trend_of(1095 * np.linspace(0.02, 1, 30) ** (1 / 3)) == "worsening"
    assert trend_of(1095 * np.linspace(0.02, 0.9, 40) ** 3) == "improving"
    assert trend_of(np.array([900.0, 950, 1000, 1050])) == "too-few"
