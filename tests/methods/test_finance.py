"""IRR, depreciation and the calculators, against hand calculations and independent implementations."""

from fractions import Fraction

import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rbm.methods import depreciation, finance
from rbm.methods.irr import every_irr


@pytest.mark.parametrize(
    ("flows", "rates"),
    [
        ([-50, -100, 600, 300, -100], [-0.7689, 1.8544]),
        ([-100, 230, -132], [0.1, 0.2]),
        ([-100, 220, -121], [0.1]),
        ([-1000, 3300, -3630, 1331], [0.1]),  # (1.1x − 1)³
        ([-100, 220, -121.0001], []),
        ([-100, -50, 0], []),
        ([0, 0, 0], []),
        ([0, -100, 0, 121, 0], [0.1]),
        ([-100, 50, 50], [0.0]),
        ([-1, 1e6], [999_999]),
        ([-1e9, 2e9, 1e-320], [1]),
        ([-1e6, 1], [-0.999999]),
    ],
)
def test_every_irr(flows, rates):
    assert every_irr(flows) == pytest.approx(rates, abs=5e-5)


@given(st.sets(st.integers(-8, 30), min_size=1, max_size=4), st.integers(1, 95), st.booleans())
def test_planted_rates_are_all_found_over_long_horizons(tenths, years, doubled):
    rates = sorted(tenth / 10 for tenth in tenths)
    flows = np.ones(years)  # Has no positive root of its own.
    for tenth in [*tenths, *([min(tenths)] if doubled else [])]:
        flows = np.convolve(flows, [-10, 10 + tenth])
    assert every_irr(flows) == pytest.approx(rates, abs=1e-6)


@given(st.lists(st.integers(-1000, 1000), min_size=2, max_size=101))
def test_npv_is_zero_at_each_irr_and_changes_sign_nowhere_else(flows):
    rates = every_irr(flows)
    for rate in (rate for rate in rates if rate > -0.99):
        assert abs(npf.npv(rate, flows)) <= 1e-9 * npf.npv(rate, np.abs(flows))
    grid = np.linspace(-0.9, 10, 400) + 1e-7 * np.pi
    signs = np.sign([npf.npv(rate, flows) for rate in grid])
    for index in np.flatnonzero(signs[1:] * signs[:-1] < 0):
        assert any(grid[index] <= rate <= grid[index + 1] for rate in rates)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("years", [1, 25, 200])
@pytest.mark.parametrize("rate", [-0.5, -2e-6, -1e-12, 0, 1e-17, 1e-12, 1e-9, 9e-7, 1e-6, 1e-4, 0.1, 10])
def test_discounting_agrees_with_exact_fractions_at_any_rate(rate, years):
    factors = [(1 + Fraction(rate)) ** -year for year in range(years + 1)]
    assert finance.discount_factors(rate, years) == pytest.approx(list(map(float, factors)), rel=1e-13, abs=0)
    assert finance.annuity_factor(rate, years) == pytest.approx(float(sum(factors[1:])), rel=2e-10)


def test_a_column_of_rates_gives_each_present_value_its_own_annual_value():
    assert finance.annual_value([144, 144], [[0.25], [0]], 2) == pytest.approx([100, 72])


def test_declining_balance_stops_with_its_life_and_at_salvage():
    assert depreciation.declining_balance(1000, 0, 4, range(7)).tolist() == [1000, 500, 250, 125, 62.5, 62.5, 62.5]
    assert depreciation.declining_balance(1000, 300, 4, range(4)).tolist() == [1000, 500, 300, 300]
    assert depreciation.declining_balance(1000, 100, 1, range(3)).tolist() == [1000, 100, 100]


@pytest.mark.parametrize("method", [depreciation.straight_line, depreciation.declining_balance])
def test_what_gains_value_is_not_depreciated(method):
    assert method(100, 150, 5, range(3)).tolist() == [100, 100, 100]
