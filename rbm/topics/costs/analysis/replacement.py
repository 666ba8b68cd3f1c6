"""Replacing the machine that is owned: whether it pays, and when."""

from typing import NamedTuple

import numpy as np

from rbm.methods import finance, replacement
from rbm.methods.irr import every_irr
from rbm.methods.limits import Floats, denoise
from rbm.study.model import Study, step
from rbm.topics.costs.analysis.cash_flows import statement
from rbm.topics.costs.analysis.lcc import Comparison, Result, compare
from rbm.topics.costs.analysis.options import options, terms

NEVER = 10**6  # As the year of a sale.


class Replacement(NamedTuple):
    """Buying one option today against keeping the owned one. `flows` is the difference, over the shorter horizon.

    `by_resale`: it is paid back only by what it would sell for at the end. `keep_years` is how long to wait,
    and `buy_then` whether it pays to buy at all.
    """

    keep: Result
    buy: Result
    flows: Floats
    irr: tuple[float, ...]
    payback: float | None
    by_resale: bool
    keep_years: int
    buy_then: bool

    @property
    def extra_investment(self) -> float:
        return 0.0 - float(self.flows[0])


def _against(keep: Result, buy: Result, compared: Comparison) -> Replacement:
    shared, years = compared.terms, min(keep.option.horizon, buy.option.horizon)

    def difference(end: int) -> Floats:
        old, new = (statement(r.option, shared, end=end, gradual=True).net[: years + 1] for r in (keep, buy))
        return np.where(np.abs(new - old) > 1e-12 * (np.abs(new) + np.abs(old)), new - old, 0.0)

    flows = difference(years)
    payback = finance.payback(flows)
    by_resale = payback is not None and payback > years - 1 and finance.payback(difference(NEVER)) is None
    wait = replacement.years_to_keep(keep.kept, bar := compared.to_beat(buy), shared.real_rate)
    return Replacement(
        keep, buy, flows, tuple(every_irr(flows)), payback, by_resale, wait, buy.lowest_yearly_cost <= bar
    )


@step
def replacements(study: Study) -> tuple[Replacement, ...]:
    """One for each other option, in the study's order; none where no option is owned."""
    compared = compare(study)
    owned = compared.owned
    return tuple(_against(owned, r, compared) for r in compared.results if r is not owned) if owned else ()


def leading(study: Study) -> Replacement | None:
    """That of the best option that is not owned."""
    return max(replacements(study), key=lambda found: denoise(found.buy.eav), default=None)


class Misleading(NamedTuple):
    """At that `inflation`, `winners` would win instead."""

    inflation: float
    winners: tuple[str, ...]


def mean_growth(study: Study) -> float:
    """The growth of the options' costs and revenue, weighted by their amounts."""
    shared, pairs = terms(study), []
    for option in options(study):
        pairs += [
            (abs(c.yearly(option.horizon)), c.growth[shared.pessimistic]) for c in option.lines if not c.recharged
        ]
        pairs.append((shared.price * option.rented_days(shared), shared.growth[shared.pessimistic]))
    total = sum(amount for amount, _ in pairs)
    return round(sum(amount * growth for amount, growth in pairs) / total, 4) if total else 0.0


@step
def misleading_horizons(study: Study) -> Misleading | None:
    """Growth that is only inflation favours the shorter horizon. This says if it decides, where none is given."""
    compared = compare(study)
    if compared.same_horizon or study.setting("inflation") is not None or (growth := mean_growth(study)) <= 0:
        return None
    real = finance.real_rate(compared.terms.rate, growth)
    values = {r.name: denoise(float(finance.annual_value(r.npv, real, r.option.horizon))) for r in compared.results}
    winners = tuple(name for name, value in values.items() if value == max(values.values()))
    return Misleading(growth, winners) if set(winners) != set(compared.winners) else None


def records(study: Study) -> list[dict[str, object]]:
    return [
        {"keep": found.keep.name, "buy": found.buy.name, "keep_years": found.keep_years, "buy_then": found.buy_then}
        | {"extra_investment": found.extra_investment, "irr": list(found.irr), "payback": found.payback}
        | {"cash_flows": found.flows.tolist()}
        for found in replacements(study)
    ]
