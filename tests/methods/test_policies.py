"""The policies' formulas, against published cases, a search, and a simulation of parts' lives."""

import json
import math

import numpy as np
import pytest

from rbm.methods.policies import Checking, Life, Replacing, failure_finding_interval, flat_range, safe_age
from tests.support import ROOT

CASES = json.loads((ROOT / "tests" / "data" / "strategy_cases.json").read_text())
PARTS = 400_000


def test_the_published_best_age():
    given, wanted = CASES["age-reliability"]["inputs"], CASES["age-reliability"]["recomputed"]
    policy = Replacing(Life(given["beta"], given["eta"]), given["planned"], given["failure"])
    age = policy.cheapest()
    assert age == pytest.approx(wanted["interval"], rel=1e-9)
    assert policy.at(age).total / 365 == pytest.approx(wanted["cost_rate"], rel=1e-9)
    assert policy.life.failed_by(age) == pytest.approx(wanted["fail_first"], rel=1e-9)


@pytest.mark.parametrize("part", range(6))
def test_six_published_parts(part):
    case = CASES["age-hotwire"]
    shape, scale, planned, failure = case["inputs"]["beta_eta_planned_failure"][part]
    policy = Replacing(Life(shape, scale), planned, failure)
    assert policy.cheapest() == pytest.approx(case["published"]["interval"][part], rel=2e-6)
    saving = 1 - policy.at(policy.cheapest()).total / (365 * failure / policy.life.mean)
    assert saving == pytest.approx(case["recomputed"]["saving"][part], rel=1e-8)


def test_the_published_smoke_detectors():
    case = CASES["ffi-smoke-detectors"]
    given = case["inputs"]
    rate = given["found_failed"] / (given["units"] * given["years"])
    assert failure_finding_interval(rate, given["availability"]) / 365 == pytest.approx(case["published"]["ffi_years"])


@pytest.mark.parametrize(("shape", "planned"), [(1, 1), (0.5, 1), (3, 5), (3, 9), (1.001, 4)])
def test_no_best_age_is_none(shape, planned):
    assert Replacing(Life(shape, 1000), planned, 5).cheapest() is None


@pytest.mark.parametrize(("chance", "checks"), [(1, 2), (0.9, 2), (0.89, 3), (0.7, 4), (0.5, 7)])
def test_safe_checks_miss_one_in_a_hundred(chance, checks):
    assert Checking(84, chance, None, None, None, None).safe() == pytest.approx(84 / checks)


def test_the_cheapest_number_of_checks_against_a_search():
    random = np.random.default_rng(1)
    for _ in range(300):
        window, chance, rate = random.uniform(30, 400), random.uniform(0.1, 0.99), random.uniform(0.01, 5)
        check, planned, loss = 10 ** random.uniform([0, 2, 3.5], [3, 3.5, 7])
        costs = {
            n: n * check * 365 / window + rate * (planned + (loss - planned) * (1 - chance) ** n) for n in range(2, 400)
        }
        policy = Checking(window, chance, check, rate, planned, loss)
        assert window / policy.cheapest() == pytest.approx(min(costs, key=costs.get))
        assert policy.at(policy.cheapest()).total == pytest.approx(min(costs.values()))


def test_the_flat_range_ends_five_percent_above_the_best():
    policy = Replacing(Life(2.5, 1000), 1, 5)
    low, high = flat_range(policy, 493.047, 5000)
    assert low < 493 < high
    assert [policy.at(end).total / 365 for end in (low, high)] == pytest.approx([1.05 * 0.00346204] * 2, rel=1e-5)


def lives(seed, shape=2.5, scale=700):
    random = np.random.default_rng(seed)
    return random, scale * random.weibull(shape, PARTS)


def test_simulated_running_to_failure():
    _, ages = lives(1)
    assert 365 * PARTS / ages.sum() == pytest.approx(365 / Life(2.5, 700).mean, rel=0.005)
    assert Life.of_median(np.median(ages), 2.5).scale == pytest.approx(700, rel=0.005)


@pytest.mark.parametrize("age", [200, 400, 900])
def test_simulated_replacing(age):
    _, ages = lives(2)
    years, failed = np.minimum(ages, age).sum() / 365, (ages < age).sum()
    yearly = Replacing(Life(2.5, 700), 100, 900).at(age)
    assert yearly == pytest.approx(((PARTS - failed) * 100 / years, failed * 900 / years), rel=0.02)


def test_simulated_replacing_at_the_safe_age():
    _, ages = lives(3)
    age = safe_age([Life(2.5, 700), Life(2.5, 900)], 0.1)
    assert 365 * (ages < age).sum() / np.minimum(ages, age).sum() == pytest.approx(0.1, rel=0.02)


@pytest.mark.parametrize("interval", [5, 7, 9, 20])
def test_simulated_checking(interval):
    """Checks follow the calendar. Each one inside the window may see the warning, and the part is then repaired."""
    random, ages = lives(4, scale=3000)
    window, chance, ends = 14, 0.6, np.cumsum(ages)
    inside = np.floor(ends / interval) - np.floor((ends - window) / interval)
    seen, years = random.binomial(inside.astype(int), chance) > 0, ends[-1] / 365
    simulated = (math.floor(ends[-1] / interval) * 5 / years, np.where(seen, 100, 9000).sum() / years)
    policy = Checking(window, chance, 5, 365 / Life(2.5, 3000).mean, 100, 9000)
    assert policy.at(interval) == pytest.approx(simulated, rel=0.02)


@pytest.mark.parametrize("wanted", [0.95, 0.99])
def test_simulated_failure_finding(wanted):
    _, ages = lives(5, shape=1, scale=3650)
    interval = failure_finding_interval(0.1, wanted)
    down = 1 - ages.sum() / (np.ceil(ages / interval) * interval).sum()
    assert 0.95 * (1 - wanted) < down < 1.005 * (1 - wanted)
