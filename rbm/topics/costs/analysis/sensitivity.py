"""How the life-cycle decision moves with its inputs: sweeps, a tornado and a Monte Carlo simulation."""

from typing import NamedTuple

import numpy as np

from rbm.methods import finance
from rbm.methods.limits import Floats
from rbm.study.model import Study, step
from rbm.topics.costs.analysis.cash_flows import Shift, statement
from rbm.topics.costs.analysis.lcc import Result, compare
from rbm.topics.costs.analysis.options import options, terms

DRAWS = 10_000
_GLOOM_STEPS = 200  # Growth is drawn on this many steps, so that its powers are worked once a step, not once a draw.
_PER_OPTION = ("own_costs", "investment", "salvage")


class Sweep(NamedTuple):
    """Each option's NPV at these values of one input."""

    values: Floats
    npv: dict[str, Floats]


class WinnerMap(NamedTuple):
    """A grid's edges, and the best option's index at the centre of each cell (price, rate); −1 where none pays."""

    prices: Floats
    rates: Floats
    best: np.ndarray


class Swing(NamedTuple):
    """A result with one input at each end of its range. `option` is whose input it is, if not everyone's."""

    input: str
    option: str | None
    low: float
    high: float


class Tornado(NamedTuple):
    base: float
    swings: tuple[Swing, ...]


class Odds(NamedTuple):
    """One option's draws: the shares where it is best and where its NPV is negative, and its percentiles.

    Those are of the NPV, or of the EAV where horizons differ.
    """

    option: str
    best: float
    loses: float
    percentiles: Floats  # 0 to 100.


@step
def against_rate(study: Study) -> Sweep:
    """Over rates that take in the study's own and the IRRs, as far as those lie between −50% and 500%."""
    compared = compare(study)
    marked = [compared.terms.rate, *(rate for r in compared.results for rate in r.irr if -0.5 <= rate <= 5)]
    rates = np.union1d(np.linspace(min(0, *marked), max(0.2, 1.2 * max(marked)), 61), marked)
    npv = {r.name: finance.discount_factors(rates[:, None], r.option.horizon) @ r.years.net for r in compared.results}
    return Sweep(rates, npv)


def _top_price(study: Study) -> float:
    compared = compare(study)
    return 1.5 * max(compared.terms.price, *(result.break_even_price or 0 for result in compared.results))


@step
def against_price(study: Study) -> Sweep:
    """From a price of 0 to beyond every break-even. The study must have revenue."""
    shared, prices = terms(study), np.linspace(0, _top_price(study), 41)
    shift = Shift(rental_price=prices[:, None] / shared.price)
    return Sweep(prices, {option.name: statement(option, shared, shift).npv for option in options(study)})


@step
def winner_map(study: Study, columns: int = 300, rows: int = 50) -> WinnerMap:
    """The study must have revenue."""
    shared = terms(study)
    prices = np.linspace(0, _top_price(study), columns + 1)
    rates = np.linspace(min(0, shared.rate), max(0.3, 1.5 * shared.rate), rows + 1)
    price, rate = ((edges[1:, None] + edges[:-1, None]) / 2 for edges in (prices, rates))
    values = []
    for option in options(study):
        factors = finance.discount_factors(rate, option.horizon)
        net = statement(option, shared, Shift(rental_price=price / shared.price)).net
        values.append(finance.annual_value(net @ factors.T, finance.real_rate(rate, shared.inflation), option.horizon))
    return WinnerMap(prices, rates, np.where(np.max(values, axis=0) < 0, -1, np.argmax(values, axis=0)))


def _ranges(study: Study) -> dict[str, tuple[float, float]]:
    """The lowest and highest factor on each field of a `Shift`."""
    given = {row["input"]: (1 + row["low"], 1 + row["high"]) for row in study.table("cost_ranges").rows}
    given["own_costs"] = given.get("costs", (1.0, 1.0))
    return {name: given.get(name, (1.0, 1.0)) for name in Shift._fields if name != "gloom"}


@step
def tornado(study: Study, name: str | None = None) -> Tornado:
    """One input at a time, widest swing first: that option's NPV, or its EAV where horizons differ.

    With no name, it is the winner's lead in EAV.
    """
    compared = compare(study)
    subjects = [compared.by_name[name]] if name else list(compared.ranked[:2])

    def measure(shift: Shift, only: Result | None) -> float:
        years = [statement(r.option, compared.terms, shift if only is None or only is r else Shift()) for r in subjects]
        own = years[0].npv if compared.same_horizon else years[0].eav
        return float(own if name else years[0].eav - years[1].eav)

    swings = [
        Swing(field, only.name if only else None, *(measure(Shift(**{field: end}), only) for end in ends))
        for field, ends in {**_ranges(study), "gloom": (0.0, 1.0)}.items()
        for only in (subjects if field in _PER_OPTION else [None])
    ]
    base, noise = measure(Shift(), None), 1e-9 * max(abs(r.eav) + abs(r.lcc) for r in subjects)
    moved = [swing for swing in swings if max(abs(swing.low - base), abs(swing.high - base)) > noise]
    return Tornado(base, tuple(sorted(moved, key=lambda s: min(s.low, s.high, base) - max(s.low, s.high, base))))


@step
def simulate(study: Study, draws: int = DRAWS) -> tuple[Odds, ...]:
    """Uniform draws within each range and between the two scenarios' growth rates.

    All options meet the same market: only their investment, salvage and own costs are drawn apart.
    """
    random, shared, ranges = np.random.default_rng(study.setting("simulation_seed")), terms(study), _ranges(study)

    def drawn(per_option: bool) -> dict[str, object]:
        return {n: random.uniform(*ends, (draws, 1)) for n, ends in ranges.items() if (n in _PER_OPTION) == per_option}

    market = {**drawn(False), "gloom": random.integers(0, _GLOOM_STEPS + 1, (draws, 1)) / _GLOOM_STEPS}
    npvs, eavs = [], []
    for option in options(study):
        years = statement(option, shared, Shift(**market, **drawn(True)))
        npvs.append(years.npv)
        eavs.append(finance.annual_value(npvs[-1], years.real_rate, option.horizon))
    wins = np.isclose(eavs, np.max(eavs, axis=0), rtol=1e-12, atol=0)
    shares = (wins / wins.sum(axis=0)).mean(axis=1).tolist()
    return tuple(
        Odds(
            option.name,
            share,
            float((values < 0).mean()),
            np.sort(values)[np.linspace(0, draws - 1, 101).round().astype(int)],
        )
        for option, share, values in zip(
            options(study), shares, npvs if compare(study).same_horizon else eavs, strict=True
        )
    )
