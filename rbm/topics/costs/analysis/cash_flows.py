"""An option's cash flow, year by year."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rbm.methods import depreciation, finance
from rbm.methods.limits import Floats
from rbm.topics.costs.analysis.options import Line, Option, Terms


class Shift(NamedTuple):
    """Factors on the inputs, each a number or a column of draws.

    `costs` scales the lines that all options share, and `own_costs` the others. `gloom` runs from the optimistic
    growth rates (0) to the pessimistic ones (1); None leaves the study's scenario.
    """

    rental_price: Any = 1.0
    rental_days: Any = 1.0
    discount_rate: Any = 1.0
    tax_rate: Any = 1.0
    exchange_rate: Any = 1.0
    costs: Any = 1.0
    own_costs: Any = 1.0
    investment: Any = 1.0
    salvage: Any = 1.0
    gloom: Any = None


class Statement(NamedTuple):
    """Amounts by year from 0, with a row for each draw. Only `taxable`, `net` and a tax credit carry a sign.

    `costs` are those borne. `gain` is salvage − book value, in the last year, and counts in `taxable`.
    `price` is what it costs or would sell for today; `investment` is that, less the tax on selling one that is owned.
    """

    price: Floats
    investment: Floats
    revenue: Floats
    costs: Floats
    book_value: Floats
    depreciation: Floats
    salvage: Floats
    gain: Floats
    taxable: Floats
    tax: Floats
    net: Floats
    factors: Floats
    real_rate: Floats

    @property
    def npv(self) -> Floats:
        return finance.present_value(self.net, self.factors)

    @property
    def eav(self) -> Floats:
        return finance.annual_value(self.npv, self.real_rate, self.factors.shape[-1] - 1)


def _grown(amounts: Sequence[tuple[Floats, tuple[float, float]]], years: int, gloom: ArrayLike) -> Floats:
    """The sum by year of (amounts, growth), a row for each gloom. Alike glooms are worked once."""
    if not amounts:
        return np.zeros(years + 1)
    levels, places = np.unique(gloom, return_inverse=True) if np.ndim(gloom) else (np.array([gloom]), None)
    level = levels[:, None]
    total = sum(
        by_year * finance.growth_factors(low * (1 - level) + high * level, years) for by_year, (low, high) in amounts
    )
    return np.asarray(total)[0 if places is None else places.ravel()]


@lru_cache(maxsize=256)
def _before_growth(lines: tuple[Line, ...], owner: str | None, years: int) -> list[tuple[Floats, tuple[float, float]]]:
    """The costs borne, of one option or of all, added up by growth rate. A slider leaves most lines as they were."""
    totals: dict[tuple[float, float], Floats] = defaultdict(lambda: np.zeros(years + 1))
    for line in lines:
        if line.option == owner and not line.recharged:
            totals[line.growth] += line.before_growth(years)
    return [(by_year, growth) for growth, by_year in totals.items()]


def resale_values(option: Option, invested: ArrayLike, gradual: bool = False) -> Floats:
    """What it sells for at each year's end. With `gradual`, one salvage is reached in a straight line, not at once."""
    if option.resale:
        return np.asarray(invested) * np.array(option.resale.share) + np.array(option.resale.amount)
    left = 1 - np.arange(option.horizon + 1) / option.horizon if gradual else np.zeros(option.horizon + 1)
    return np.asarray(invested) * left + option.salvage * (1 - left)


def statement(
    option: Option,
    shared: Terms,
    shift: Shift = Shift(),  # noqa: B008 (immutable)
    end: ArrayLike | None = None,
    gradual: bool = False,
) -> Statement:
    """The option's years under these terms. It is sold in the year `end`, or a column of such, else at its horizon."""
    years, year = option.horizon, np.arange(option.horizon + 1)
    ending = np.asarray(years if end is None else end)
    running, last = year <= ending, year == ending
    gloom = float(shared.pessimistic) if shift.gloom is None else shift.gloom
    invested = shift.investment * (option.local + option.foreign * shared.exchange_rate * shift.exchange_rate)
    sold = shift.salvage * resale_values(option, invested, gradual)
    revenue = _grown([(np.full(years + 1, shared.price * option.rented_days(shared)), shared.growth)], years, gloom)
    revenue = revenue * (shift.rental_price * shift.rental_days) * running
    common, own = (_grown(_before_growth(option.lines, owner, years), years, gloom) for owner in (None, option.name))
    costs = (shift.costs * common + shift.own_costs * own) * running
    method = depreciation.declining_balance if option.method == "declining_balance" else depreciation.straight_line
    base = invested if option.purchase_cost is None else option.purchase_cost
    life, gone = option.schedule
    book = method(base, shift.salvage * option.salvage, life, gone + year)
    written_off = (book[..., np.maximum(year - 1, 0)] - book) * running
    price, salvage, gain = invested * (year == 0), sold * last, (sold - book) * last
    taxable, tax_rate = revenue - costs - written_off + gain, np.minimum(shared.tax_rate * shift.tax_rate, 1)
    tax, investment = finance.tax(taxable, tax_rate, shared.loss_offset), price
    if option.marked:
        investment = price - finance.tax((invested - book) * (year == 0), tax_rate, shared.loss_offset)
    net = revenue - costs - tax + salvage - investment
    rate = np.maximum(shared.rate * shift.discount_rate, min(shared.rate, -0.5))  # No shift takes it near −100%.
    factors, real = finance.discount_factors(rate, years), finance.real_rate(rate, shared.inflation)
    return Statement(
        price, investment, revenue, costs, book, written_off, salvage, gain, taxable, tax, net, factors, real
    )


def by_years_kept(option: Option, shared: Terms) -> Statement:
    """A row for each year in which it may be sold."""
    return statement(option, shared, end=np.arange(1, option.horizon + 1)[:, None])
