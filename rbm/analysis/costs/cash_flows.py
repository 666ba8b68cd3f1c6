"""The cost tables with their blanks filled in, and the cash flow that follows from them."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from rbm.analysis.consequences import losses
from rbm.analysis.history import rates
from rbm.analysis.ranking import ranking
from rbm.methods import costing, depreciation, finance
from rbm.methods.limits import Floats
from rbm.study.lookups.costs import foreign_part, horizon_of
from rbm.study.model import Study, step
from rbm.study.table import Row


class Terms(NamedTuple):
    """What all options share. `growth` is the rental price's, optimistic and pessimistic."""

    price: float
    days: float
    growth: tuple[float, float]
    pessimistic: bool
    rate: float
    tax_rate: float
    loss_offset: bool
    exchange_rate: float

    @property
    def has_revenue(self) -> bool:
        return self.price * self.days > 0


class Line(NamedTuple):
    """A cost at first-year prices. `option` is None where every option has it."""

    option: str | None
    name: str | None
    category: str
    amount: float
    every: int = 1
    growth: tuple[float, float] = (0.0, 0.0)
    recharged: bool = False

    def by_year(self, years: int, pessimistic: bool) -> Floats:
        return self.amount * finance.growth_factors(self.growth[pessimistic], years, self.every)


class Option(NamedTuple):
    """One choice. It invests `local` + `foreign` × the exchange rate; `purchase_cost` is None where it is just that.

    `life` is in years: lifetime units / units a year under that method, and infinite where nothing is depreciated.
    """

    name: str
    description: str | None
    horizon: int
    local: float
    foreign: float
    purchase_cost: float | None
    salvage: float
    method: str
    life: float
    years_depreciated: float
    age: float
    lines: tuple[Line, ...]

    @property
    def owned(self) -> bool:
        return self.age > 0 or self.years_depreciated > 0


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
    """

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
    rate: Floats

    @property
    def npv(self) -> Floats:
        return finance.present_value(self.net, self.factors)

    @property
    def eav(self) -> Floats:
        return finance.annual_value(self.npv, self.rate, self.factors.shape[-1] - 1)


class FailureLosses(NamedTuple):
    """Expected loss a year, over the `counted` modes. The codes of the others are in rank order."""

    yearly: float
    counted: int
    without_rate: tuple[str, ...]
    without_loss: tuple[str, ...]


@step
def failure_losses(study: Study) -> FailureLosses:
    each, often, codes = losses(study), rates(study), ranking(study).by_code
    expected = [often[code].per_year * each[code] for code in codes if code in often and code in each]
    without_rate, without_loss = (tuple(code for code in codes if code not in known) for known in (often, each))
    return FailureLosses(math.fsum(expected), len(expected), without_rate, without_loss)


def terms(study: Study) -> Terms:
    setting = study.setting
    return Terms(
        setting("rental_price") or 0.0,
        setting("rental_days") or 0.0,
        _growth(setting("rental_growth"), setting("rental_growth_pessimistic")),
        setting("scenario") == "pessimistic",
        setting("discount_rate"),
        setting("tax_rate"),
        setting("tax_loss_offset"),
        setting("exchange_rate") or 1.0,
    )


def _growth(optimistic: float | None, pessimistic: float | None) -> tuple[float, float]:
    """A blank pessimistic rate repeats the optimistic one: as 0 it would make the pessimistic case the better."""
    return optimistic or 0.0, (optimistic or 0.0) if pessimistic is None else pessimistic


def _line(row: Row, category: str, amount: float) -> Line:
    growth = _growth(row["growth_optimistic"], row["growth_pessimistic"])
    return Line(
        row["option"], row["name"], category, amount, row.get("every_years") or 1, growth, bool(row["recharged"])
    )


@step
def lines(study: Study, table: str) -> tuple[Line, ...]:
    """The cost lines that a table gives: typed in `costs`, worked out in `energy_costs` and `labour_costs`."""
    rows = study.table(table).rows
    if table == "energy_costs":
        factors = ("kw", "hours_per_day", "days_per_month", "tariff")
        return tuple(_line(row, "energy", costing.energy(*map(row.__getitem__, factors))) for row in rows)
    if table == "labour_costs":
        return tuple(_line(row, "labour", costing.labour(row["people"], row["hours"], row["rate"])) for row in rows)
    return tuple(_line(row, row["category"] or "other", row["amount"]) for row in rows)


def landed_costs(study: Study) -> dict[str, tuple[float, float]]:
    """Each imported option's cost: the part in the study's currency, and the part in the foreign one."""
    return {row["option"]: (row["local_costs"] or 0.0, foreign_part(row)) for row in study.table("landed_costs").rows}


@step
def options(study: Study) -> tuple[Option, ...]:
    every_line = [line for table in ("costs", "energy_costs", "labour_costs") for line in lines(study, table)]
    imported, found = landed_costs(study), []
    for row in study.table("options").rows:
        name, life = row["option"], row["life"] or math.inf
        own = [line for line in every_line if line.option in (None, name)]
        if study.setting("charge_failure_losses"):
            factor = 1.0 if row["failure_factor"] is None else row["failure_factor"]
            own.append(Line(name, None, "failures", factor * failure_losses(study).yearly))
        if row["depreciation"] == "units_of_production":
            life = row["lifetime_units"] / row["units_per_year"] if row["units_per_year"] else math.inf
        local, foreign = imported.get(name, (0.0, 0.0)) if row["investment"] is None else (row["investment"], 0.0)
        found.append(
            Option(
                name=name,
                description=row["description"],
                horizon=horizon_of(study, row),
                local=local,
                foreign=foreign,
                purchase_cost=None if row["purchase_cost"] == row["investment"] else row["purchase_cost"],
                salvage=row["salvage"] or 0.0,
                method=row["depreciation"] or "straight_line",
                life=life,
                years_depreciated=row["years_depreciated"] or 0.0,
                age=row["age"] or 0.0,
                lines=tuple(own),
            )
        )
    return tuple(found)


def _grown(amounts: Iterable[tuple[float, int, tuple[float, float]]], years: int, gloom: Any) -> Floats:
    """The sum by year of (amount, every, growth), a row for each gloom. Alike amounts and glooms are worked once."""
    alike: dict[tuple[int, tuple[float, float]], float] = defaultdict(float)
    for amount, every, growth in amounts:
        alike[every, growth] += amount
    if not alike:
        return np.zeros(years + 1)
    levels, places = np.unique(gloom, return_inverse=True) if np.ndim(gloom) else (np.array([gloom]), None)
    level = levels[:, None]
    total = sum(
        amount * finance.growth_factors(low * (1 - level) + high * level, years, every)
        for (every, (low, high)), amount in alike.items()
    )
    return np.asarray(total)[0 if places is None else places.ravel()]


def statement(option: Option, shared: Terms, shift: Shift = Shift()) -> Statement:  # noqa: B008 (immutable)
    """The option's years under these terms."""
    years, year = option.horizon, np.arange(option.horizon + 1)
    gloom = float(shared.pessimistic) if shift.gloom is None else shift.gloom
    invested = shift.investment * (option.local + option.foreign * shared.exchange_rate * shift.exchange_rate)
    sold = shift.salvage * option.salvage
    revenue = _grown([(shared.price * shared.days, 1, shared.growth)], years, gloom)
    revenue = revenue * (shift.rental_price * shift.rental_days)
    borne = [line for line in option.lines if not line.recharged]
    common, own = (
        _grown([(c.amount, c.every, c.growth) for c in borne if c.option == owner], years, gloom)
        for owner in (None, option.name)
    )
    costs = shift.costs * common + shift.own_costs * own
    method = depreciation.declining_balance if option.method == "declining_balance" else depreciation.straight_line
    base = invested if option.purchase_cost is None else option.purchase_cost
    book = method(base, sold, option.life, option.years_depreciated + year)
    written_off = book[..., np.maximum(year - 1, 0)] - book
    investment, salvage, gain = invested * (year == 0), sold * (year == years), (sold - book) * (year == years)
    taxable = revenue - costs - written_off + gain
    tax = finance.tax(taxable, np.minimum(shared.tax_rate * shift.tax_rate, 1), shared.loss_offset)
    net = revenue - costs - tax + salvage - investment
    rate = np.maximum(shared.rate * shift.discount_rate, min(shared.rate, -0.5))  # No shift takes it near −100%.
    factors = finance.discount_factors(rate, years)
    return Statement(investment, revenue, costs, book, written_off, salvage, gain, taxable, tax, net, factors, rate)
