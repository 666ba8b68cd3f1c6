"""Weibull fits against published cases and surpyval, and how often chance is called wear."""

import json

import numpy as np
import pytest

from rbm.methods import weibull
from tests.support import ROOT

CASES = {case["id"]: case for case in json.loads((ROOT / "tests/data/history_cases.json").read_text())}


def lives(ages, failed, entry=None, count=None, part=None):
    size = len(ages)
    given = (np.zeros(size) if entry is None else entry, np.ones(size) if count is None else count)
    parts = np.zeros(size, int) if part is None else np.array(part)
    return weibull.Lives(parts, np.array(ages, float), np.array(failed, bool), *(np.array(x, float) for x in given))


def of_case(name):
    given = CASES[name]["inputs"]
    rows = [(age, True, 1) for age in given["failures"]] + [(age, False, 1) for age in given.get("right_censored", ())]
    rows += [(age, False, count) for age, count in given.get("right_censored_age_count", ())]
    ages, failed, counts = zip(*rows, strict=True)
    return lives(ages, failed, count=counts)


@pytest.mark.parametrize("name", ["weibull-nist-r", "weibull-small", "weibull-reliawiki-lr", "weibull-many-survivors"])
def test_published_fits(name):
    case, fits = CASES[name], weibull.fit(of_case(name), 1)
    known = case["published"] or case["recomputed"]
    assert (fits.shape[0], fits.scale[0]) == pytest.approx((known["beta"], known["eta"]), rel=1e-5)
    if "lr_beta" in (more := case["recomputed"]):
        assert fits.log_likelihood[0] == pytest.approx(more["loglik"])
        assert np.ravel(weibull.shape_bounds(of_case(name), fits, more["confidence"])) == pytest.approx(more["lr_beta"])


def test_a_fit_with_no_estimate_does_not_stop_the_others():
    ages = [900, 410, 520, 760, 880, 5, 7, 10, 20, 30, 40, 50]
    failed = [1, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1]
    fits = weibull.fit(lives(ages, failed, part=[0] * 5 + [1] * 2 + [2] * 5), 3)
    assert np.isnan(fits.shape[:2]).all()
    assert fits.shape[2] == pytest.approx(2.2938, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_against_surpyval_with_survivors_late_entry_and_counts(seed):
    import surpyval

    random = np.random.default_rng(seed)
    life, stop = 1000 * random.weibull(random.uniform(0.7, 4), 40), random.uniform(500, 2000, 40)
    age, count = np.minimum(life, stop), random.integers(1, 4, 40)
    entry = np.where(random.random(40) < 0.3, age * random.random(40), 0)
    theirs = surpyval.Weibull.fit(x=age, c=(life > stop).astype(int), n=count, tl=entry).params
    ours = weibull.fit(lives(age, life <= stop, entry, count), 1)
    assert (ours.scale[0], ours.shape[0]) == pytest.approx(theirs, rel=1e-3)


def test_weibayes_by_hand():
    """S = 300² + 400², and with one failure χ²(90%; 4) = 7.779."""
    scale, low = weibull.weibayes(lives([300, 400], [True, False]), 2)
    assert (scale, low) == pytest.approx((500, (2 * 250_000 / 7.779) ** 0.5), rel=1e-4)


def test_plotting_positions_count_the_survivors():
    """Kaplan-Meier by hand: 3/4 after the first failure, and 3/8 after the second."""
    ages, shares = weibull.plotting_positions(lives([1, 2, 3, 4], [True, False, True, False]))
    assert (ages.tolist(), shares.tolist()) == ([1, 3], [1 - 7 / 8, 1 - 9 / 16])


def called_worn(shape, size, stop, trials):
    random, calls = np.random.default_rng(1), []
    while len(calls) < trials:
        life, stops = random.weibull(shape, size), random.uniform(0, stop, size)
        if (life <= stops).sum() >= 5:
            one = lives(np.minimum(life, stops), life <= stops)
            calls.append(weibull.wears_out(one, weibull.fit(one, 1).evidence[0]))
    return np.mean(calls)


@pytest.mark.slow
@pytest.mark.parametrize(("size", "stop"), [(5, 1e9), (12, 2), (40, 0.5)])
def test_random_lives_are_seldom_called_wear(size, stop):
    assert called_worn(1, size, stop, 1000) <= 0.065  # 5%, and two standard errors.


def test_real_wear_is_found():
    assert called_worn(3, 15, 3, 60) > 0.9
