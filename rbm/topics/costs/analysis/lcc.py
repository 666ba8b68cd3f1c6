"""The life-cycle cost of each option, and which is best."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rbm.methods import finance, replacement
from rbm.methods.irr import every_irr
from rbm.methods.limits import Floats, denoise
from rbm.study.model import Study, step
from rbm.topics.costs.analysis.cash_flows import Statement, by_years_kept, statement
from rbm.topics.costs.analysis.options import Option, Terms, options, terms

_NOISE = 1e-12  # A sum this small beside its terms is zero.


@dataclass(frozen=True)
class Result:
    """One option's figures; None where there is none.

    `break_even_price` is None without revenue, and where the option pays even at a price of 0. `yearly_cost` is at
    first-year prices, with recharged lines, and with each periodic line spread over its period.
    `kept` is the present value of its net cost if it is sold after 1, 2… years, and `kept_yearly` that a year.
    """

    option: Option
    years: Statement
    npv: float
    irr: tuple[float, ...]
    eav: float
    benefit_cost: float | None
    lcc: float
    payback: float | None
    discounted_payback: float | None
    break_even_price: float | None
    yearly_cost: float
    yearly_margin: float
    zero_margin_price: float | None
    kept: Floats
    kept_yearly: Floats

    @cached_property
    def economic_life(self) -> int:
        return replacement.economic_life(self.kept_yearly)

    @property
    def lowest_yearly_cost(self) -> float:
        return float(self.kept_yearly[self.economic_life - 1])

    @property
    def label(self) -> str:
        return self.option.label

    @property
    def name(self) -> str:
        return self.option.name


@dataclass(frozen=True)
class Comparison:
    """The options in the study's order."""

    terms: Terms
    results: tuple[Result, ...]

    @cached_property
    def ranked(self) -> tuple[Result, ...]:
        """Highest EAV first."""
        return tuple(sorted(self.results, key=lambda result: -denoise(result.eav)))

    @cached_property
    def winners(self) -> tuple[str, ...]:
        """The best option's name; several where they tie."""
        return tuple(result.name for result in self.ranked if denoise(result.eav) == denoise(self.ranked[0].eav))

    @cached_property
    def by_name(self) -> dict[str, Result]:
        return {result.name: result for result in self.results}

    @cached_property
    def owned(self) -> Result | None:
        return next((result for result in self.results if result.option.owned), None)

    @property
    def none_pays(self) -> bool:
        """Over the whole horizons. Doing nothing is a choice only where there is revenue."""
        return self.terms.has_revenue and self.ranked[0].npv < 0

    def to_beat(self, challenger: Result | None) -> float:
        """The yearly cost that keeping the owned machine is set against: with revenue, at most that of having none."""
        cost = challenger.lowest_yearly_cost if challenger else math.inf
        return min(cost, 0.0) if self.terms.has_revenue else cost

    def labels(self, names: Iterable[str]) -> list[str]:
        return [self.by_name[name].label for name in names]

    @property
    def same_horizon(self) -> bool:
        return len({result.option.horizon for result in self.results}) == 1

    @cached_property
    def loss_to_avoid(self) -> float | None:
        """The yearly loss, in today's money and before tax, that the runner-up must avoid to draw level."""
        if len(self.results) < 2 or len(self.winners) > 1:
            return None
        best, second = self.ranked[:2]
        years, inflation = second.years, self.terms.inflation
        level = (1 + inflation) * finance.growth_factors(inflation, second.option.horizon)
        gain = (best.eav - second.eav) * float(level @ years.factors)
        return finance.income_needed(gain, level, years.taxable, years.factors, *_taxation(self.terms))


def _taxation(shared: Terms) -> tuple[float, bool]:
    return shared.tax_rate, shared.loss_offset


def evaluate(option: Option, shared: Terms) -> Result:
    years = statement(option, shared)
    gross = np.abs(years.investment) + years.revenue + years.costs + np.abs(years.tax) + np.abs(years.salvage)
    years = years._replace(net=np.where(np.abs(years.net) > _NOISE * gross, years.net, 0.0))
    parts = np.array([years.investment, years.revenue, years.costs, years.tax, years.salvage, gross, years.net])
    invested, revenue, costs, tax, salvage, size, npv = finance.present_value(parts, years.factors).tolist()
    npv = npv if abs(npv) > _NOISE * size else 0.0
    days = option.rented_days(shared)
    outlay, earns, break_even = invested + costs + tax, shared.price * days > 0, None
    if earns:
        shape = years.revenue / shared.price
        break_even = shared.price + finance.income_needed(-npv, shape, years.taxable, years.factors, *_taxation(shared))
    yearly_cost = float(sum(line.yearly(option.horizon) for line in option.lines))
    kept = 0.0 - by_years_kept(option, shared).npv
    return Result(
        option=option,
        years=years,
        npv=npv,
        irr=tuple(every_irr(years.net)) if earns else (),
        eav=float(finance.annual_value(npv, years.real_rate, option.horizon)),
        benefit_cost=(revenue + salvage) / outlay if outlay > _NOISE * size else None,
        lcc=invested + costs - salvage,
        payback=finance.payback(years.net) if earns else None,
        discounted_payback=finance.payback(years.net * years.factors) if earns else None,
        break_even_price=max(break_even, 0.0)
        if break_even is not None and break_even > -_NOISE * shared.price
        else None,
        yearly_cost=yearly_cost,
        yearly_margin=shared.price * days - yearly_cost,
        zero_margin_price=yearly_cost / days if earns else None,
        kept=kept,
        kept_yearly=replacement.yearly_costs(kept, shared.real_rate),
    )


@step
def compare(study: Study, scenario: str | None = None) -> Comparison:
    """Every option under the study's own scenario, or under "optimistic" or "pessimistic"."""
    shared = terms(study.replace(settings={"scenario": scenario}) if scenario else study)
    return Comparison(shared, tuple(evaluate(option, shared) for option in options(study)))


def by_category(result: Result, shared: Terms) -> dict[str, float]:
    """Present value of the costs borne, by category, largest first."""
    totals: dict[str, float] = {}
    for line in result.option.lines:
        if not line.recharged:
            amounts = line.by_year(result.option.horizon, shared.pessimistic)
            totals[line.category] = totals.get(line.category, 0.0) + float(amounts @ result.years.factors)
    return dict(sorted(totals.items(), key=lambda item: -item[1]))


def records(study: Study) -> list[dict[str, object]]:
    compared = compare(study)
    figures = ["npv", "eav", "benefit_cost", "lcc", "payback", "discounted_payback", "break_even_price"]
    figures += ["yearly_cost", "yearly_margin", "zero_margin_price", "economic_life", "lowest_yearly_cost"]
    return [
        {
            "option": result.name,
            "cash_flows": result.years.net.tolist(),
            "irr": list(result.irr),
            **{name: getattr(result, name) for name in figures},
            "best": result.name in compared.winners,
            "depreciation": result.years.depreciation.tolist(),
            "discount_rate": compared.terms.rate,
        }
        for result in compared.results
    ]
