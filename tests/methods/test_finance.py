"""IRR, depreciation and the calculators, against hand calculations and independent implementations."""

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


@given(st.floats(0.001, 1), st.integers(1, 100))
def test_annual_value_is_a_loans_payment(rate, years):
    factors = finance.discount_factors(rate, years)
    assert finance.annual_value(1000, factors) == pytest.approx(-npf.pmt(rate, years, 1000))


def test_declining_balance_stops_with_its_life_and_at_salvage():
    assert depreciation.declining_balance(1000, 0, 4, range(7)).tolist() == [1000, 500, 250, 125, 62.5, 62.5, 62.5]
    assert depreciation.declining_balance(1000, 300, 4, range(4)).tolist() == [1000, 500, 300, 300]
    assert depreciation.declining_balance(1000, 100, 1, range(3)).tolist() == [1000, 100, 100]


@pytest.mark.parametrize("method", [depreciation.straight_line, depreciation.declining_balance])
def test_what_gains_value_is_not_depreciated(method):
    assert method(100, 150, 5, range(3)).tolist() == [100, 100, 100]
