"""What to do today, and the assumptions that would change it."""

from dataclasses import replace
from typing import NamedTuple

from rbm.analysis.costs.lcc import Comparison, Result, compare
from rbm.methods import finance, replacement
from rbm.methods.limits import denoise
from rbm.study.model import Study, step
from rbm.study.what_if import with_inflation


class Advice(NamedTuple):
    """The option to go with today, by name; None where none pays. With `then`, it is kept for `years` and replaced."""

    option: str | None
    years: int | None = None
    then: str | None = None


class TaxOnSale(NamedTuple):
    """The tax on selling the owned machine today, a credit if negative; and the advice if that is counted."""

    amount: float
    advice: Advice


def _challengers(compared: Comparison) -> list[Result]:
    return [result for result in compared.ranked if not result.option.owned]


def advise(compared: Comparison) -> Advice:
    """The winner over the options' whole horizons, unless it is better still to keep the owned one for a while."""
    best, owned = compared.ranked[0], compared.owned
    if compared.none_pays:
        return Advice(None)
    if owned and len(compared.winners) == 1 and (others := _challengers(compared)):
        wait = replacement.years_to_keep(owned.kept, others[0].lowest_yearly_cost, compared.terms.real_rate)
        if 0 < wait < owned.option.horizon:
            return Advice(owned.name, wait, others[0].name)
    return Advice(best.name)


def tax_on_sale(compared: Comparison) -> TaxOnSale | None:
    """The method takes today's value before tax, though it taxes any later sale. None where no tax would fall."""
    owned, shared = compared.owned, compared.terms
    if not owned or len(compared.results) < 2:
        return None
    amount = shared.tax_rate * (float(owned.years.investment[0]) - float(owned.years.book_value[0]))
    if abs(amount) < 0.005 or (amount < 0 and not shared.loss_offset):
        return None
    npv = owned.npv + amount
    eav = float(finance.annual_value(npv, shared.real_rate, owned.option.horizon))
    after = replace(owned, npv=npv, eav=eav, kept=owned.kept - amount)
    results = tuple(after if result is owned else result for result in compared.results)
    return TaxOnSale(amount, advise(Comparison(shared, results)))


@step
def if_amounts_followed_inflation(study: Study) -> Advice | None:
    """An amount with a blank growth gets cheaper in today's money. None where there is no such amount."""
    rising = with_inflation(study)
    return None if rising is study else advise(compare(rising))


def cheaper_if_replaced_sooner(compared: Comparison) -> Result | None:
    """An option that loses over its whole horizon, and would cost least of all if replaced at its economic life."""
    others = _challengers(compared)
    rival = min(others, key=lambda result: denoise(result.lowest_yearly_cost), default=None)
    if rival is None or rival is others[0]:
        return None
    return rival if denoise(rival.lowest_yearly_cost) < denoise(-compared.ranked[0].eav) else None
