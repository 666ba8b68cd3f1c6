"""What to do today, and the assumptions that would change it."""

from typing import NamedTuple

from rbm.methods import replacement
from rbm.methods.limits import denoise
from rbm.study.model import Study, step
from rbm.topics.costs.analysis import upkeep
from rbm.topics.costs.analysis.lcc import Comparison, Result, compare
from rbm.topics.costs.analysis.replacement import Replacement
from rbm.topics.costs.edits import with_inflation
from rbm.topics.costs.lookups import with_owned_marked
from rbm.topics.history.analysis.figures import Pair, swapped
from rbm.topics.history.tables import Counts


class Advice(NamedTuple):
    """The option to go with today, by name; None where none pays.

    With `years`, it is kept that long and sold. `then` is the one to buy at that time, if any pays.
    """

    option: str | None
    years: int | None = None
    then: str | None = None


class TaxOnSale(NamedTuple):
    """The tax on selling the owned machine today, a credit if negative; and the options once that is counted."""

    amount: float
    compared: Comparison


def _challengers(compared: Comparison) -> list[Result]:
    return [result for result in compared.ranked if not result.option.owned]


def advise(compared: Comparison) -> Advice:
    """The winner over the options' whole horizons, unless it is better still to keep the owned one for a while."""
    owned, rival = compared.owned, next(iter(_challengers(compared)), None)
    if owned and len(compared.winners) == 1 and (rival or compared.terms.has_revenue):
        bar = compared.to_beat(rival)
        wait = replacement.years_to_keep(owned.kept, bar, compared.terms.real_rate)
        if 0 < wait < owned.option.horizon:
            return Advice(owned.name, wait, rival.name if rival and rival.lowest_yearly_cost <= bar else None)
    return Advice(None if compared.none_pays else compared.ranked[0].name)


def short_view_misleads(compared: Comparison, found: Replacement) -> bool:
    """Whether the few years that both machines last speak against the advice, which counts all the years of each."""
    advice, pays = advise(compared), found.flows @ found.keep.years.factors[: len(found.flows)] > 0
    unequal = found.keep.option.horizon != found.buy.option.horizon and found.extra_investment > 0
    settled = len(compared.winners) == 1 and advice.option and not advice.years
    return bool(unequal and settled and pays != (advice.option == found.buy.name))


@step
def untaxed_sale(study: Study) -> TaxOnSale | None:
    """An option that is owned only by its age has today's value before tax, as the published method does."""
    if not (owned := compare(study).owned) or owned.option.marked:
        return None
    marked = compare(with_owned_marked(study))
    years = marked.by_name[owned.name].years
    amount = float(years.price[0] - years.investment[0])
    return TaxOnSale(amount, marked) if abs(amount) >= 0.005 else None


@step
def if_amounts_followed_inflation(study: Study) -> Advice | None:
    """An amount with a blank growth gets cheaper in today's money. None where there is no such amount."""
    rising = with_inflation(study)
    return None if rising is study else advise(compare(rising))


@step
def turned_by_record(study: Study) -> list[Pair]:
    """The typed maintenance that counts, where its recorded figure would give another advice."""
    typed = (pair for pair in upkeep.pairs(study).values() if pair.counts != Counts.RECORD)
    return [pair for pair in typed if advise(compare(swapped(study, pair))).option != advise(compare(study)).option]


def cheaper_if_replaced_sooner(compared: Comparison) -> Result | None:
    """An option that loses over its whole horizon, and would cost least of all if replaced at its economic life."""
    others = _challengers(compared)
    rival = min(others, key=lambda result: denoise(result.lowest_yearly_cost), default=None)
    if rival is None or rival is others[0]:
        return None
    return rival if denoise(rival.lowest_yearly_cost) < denoise(-compared.ranked[0].eav) else None
