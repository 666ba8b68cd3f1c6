"""Which inputs weigh most on the decision, and the values of each at which it changes."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rbm.analysis.costs.cash_flows import statement
from rbm.analysis.costs.lcc import Result, compare
from rbm.analysis.costs.options import lines, options, terms
from rbm.analysis.costs.replacement import Replacement, leading
from rbm.methods import finance
from rbm.methods.limits import Floats
from rbm.study import what_if
from rbm.study.kinds import Number
from rbm.study.model import Study, step
from rbm.study.what_if import Input

_RATES = np.linspace(0, 1, 401)  # Where a rate's turning point is looked for.
_FARTHEST = 100  # An amount's is looked for up to this many times its value.
_STEPS = 12
_SCANNED = ("discount_rate", "inflation")  # They change no cash flow, so all their values are tried at once.


class Turn(NamedTuple):
    """Past `value`, the option `winner` wins; None where none pays."""

    value: float
    winner: str | None


def _weight(study: Study, one: Input, result: Result) -> float:
    """How much of an option's yearly cost or revenue, before tax, is in proportion to an input's cells."""
    option, shared, years, present = result.option, compare(study).terms, result.years, 0.0
    for row in one.rows:
        if one.table not in ("options", "landed_costs"):
            line = lines(study, str(one.table))[row]
            if line.option in (None, option.name) and not line.recharged:
                amounts = line._replace(increase=0.0).by_year(option.horizon, shared.pessimistic)
                present += float(amounts @ years.factors)
        elif study.table(one.table)["option"][row] == option.name:
            present += float((years.revenue if one.column.name == "rental_days" else years.investment) @ years.factors)
    return float(finance.annual_value(present, shared.real_rate, option.horizon))


@step
def by_influence(study: Study) -> list[Input]:
    """The cells that can be tried: first those of which a tenth more moves the winner's lead most."""
    best, *others = compare(study).ranked

    def influence(one: Input) -> tuple[float, float]:
        own, rival = _weight(study, one, best), _weight(study, one, others[0]) if others else 0.0
        return -round(abs(own - rival), 6), -max(own, rival)

    return sorted((one for one in what_if.inputs(study).values() if one.table), key=influence)


def _values(study: Study, earns: bool) -> Floats:
    """Each option's EAV; and last that of doing nothing, which is a choice only where there is revenue."""
    shared = terms(study)
    found = [statement(option, shared).eav for option in options(study)]
    return np.array([*found, np.full_like(found[0], 0.0 if earns else -np.inf)])


def _rates(study: Study, one: Input) -> tuple[Floats, Floats, Floats]:
    """The values tried of the discount rate or the inflation; and for each, the nominal and the real rate."""
    shared, tried = compare(study).terms, np.union1d(_RATES, [one.value or 0.0])
    nominal = tried if one.key == "discount_rate" else np.full_like(tried, shared.rate)
    inflation = tried if one.key == "inflation" else np.full_like(tried, shared.inflation)
    return tried, nominal, (nominal - inflation) / (1 + inflation)


def _crossing(tried: Floats, lead: Floats, start: float) -> tuple[float, int] | None:
    """Where the lead changes sign nearest to `start`, and the index next to that at which it is lost."""
    if not len(crossings := np.flatnonzero((lead[:-1] > 0) != (lead[1:] > 0))):
        return None
    at = min(crossings, key=lambda index: abs(tried[index] - start))
    return float(tried[at] + (tried[at + 1] - tried[at]) * lead[at] / (lead[at] - lead[at + 1])), at + (lead[at] > 0)


def _along_rates(study: Study, one: Input, chosen: int, earns: bool) -> tuple[float, int] | None:
    tried, nominal, real = _rates(study, one)
    found = [
        finance.discount_factors(nominal[:, None], r.option.horizon)
        @ r.years.net
        / finance.annuity_factor(real, r.option.horizon)
        for r in compare(study).results
    ]
    values = np.array([*found, np.full_like(tried, 0.0 if earns else -np.inf)])
    rivals = np.where(np.arange(len(values))[:, None] == chosen, -np.inf, values)
    crossing = _crossing(tried, values[chosen] - rivals.max(axis=0), one.value or 0.0)
    return crossing and (crossing[0], int(rivals[:, crossing[1]].argmax()))


def _secant(lead: Callable[[float], float], points: list[tuple[float, float]], top: float) -> float | None:
    """A root within 0 and `top`. Without a tax that ignores losses the lead is linear, and the first step ends it."""
    size = max(abs(y) for _, y in points)
    for _ in range(_STEPS):
        (a, at_a), (b, at_b) = points[-2:]
        if abs(at_a - at_b) <= 1e-9 * size or not 0 <= (x := b - at_b * (b - a) / (at_b - at_a)) <= top:
            return None
        points.append((x, lead(x)))
        if abs(points[-1][1]) <= 1e-7 * size:
            return x
    return None


def _span(study: Study, one: Input) -> tuple[float, float, float]:
    """An amount's own value, a second to try, and the highest."""
    start = float(one.value or 0.0)
    if one.key == "tax_rate":
        return start, start + 0.01, 1.0
    other = 1.1 * start or max(abs(result.lcc) for result in compare(study).results) / 100 or 1.0
    return start, other, _FARTHEST * other


def _varied(study: Study, key: str) -> Callable[[float], Study]:
    apart = Study(study.tables, study.settings)  # With a cache of its own, so that what the page has cached stays.
    return lambda value: what_if.applied(apart, {key: value})


def _along_amounts(study: Study, one: Input, chosen: int, earns: bool) -> tuple[float, int] | None:
    (start, other, top), varied, known = _span(study, one), _varied(study, one.key), dict[float, Floats]()

    def at(x: float) -> Floats:
        if x not in known:
            known[x] = _values(varied(x), earns)
        return known[x]

    known[start] = np.array([*(result.eav for result in compare(study).results), 0.0 if earns else -np.inf])
    roots = []
    for rival in np.argsort(-known[start])[:4].tolist():  # The nearest rivals.

        def lead(x: float, rival: int = rival) -> float:
            return float(at(x)[chosen] - at(x)[rival])

        if rival != chosen and np.isfinite(known[start][rival]):
            root = _secant(lead, [(start, lead(start)), (other, lead(other))], top)
            roots += [] if root is None else [(root, rival)]
    return min(roots, key=lambda root: abs(root[0] - start), default=None)


def can_turn(study: Study, one: Input) -> bool:
    """Whether the input is a quantity that varies smoothly, and there is one decision for it to change."""
    compared, kind = compare(study), one.column.kind
    decided = len(compared.winners) == 1 and (len(compared.results) > 1 or compared.terms.has_revenue)
    return decided and isinstance(kind, Number) and not kind.whole


@step
def turning_point(study: Study, key: str) -> Turn | None:
    """The nearest value of that input at which the winner changes, all else being as it is; None if there is none."""
    compared, one = compare(study), what_if.inputs(study)[key]
    names, earns = [*compared.by_name, None], compared.terms.has_revenue
    chosen = names.index(None if earns and compared.ranked[0].npv < 0 else compared.winners[0])
    found = (_along_rates if key in _SCANNED else _along_amounts)(study, one, chosen, earns)
    return found and Turn(found[0], names[found[1]])


def _cost_of_waiting(study: Study, found: Replacement, nominal: Floats, real: Floats) -> Floats:
    """At each of those rates, how much more the best wait costs than buying today: below 0, it pays to wait."""

    def kept(name: str) -> tuple[Floats, Floats]:
        option = next(option for option in options(study) if option.name == name)
        years = np.arange(1.0, option.horizon + 1)
        flows = statement(option, terms(study), end=years[:, None]).net
        costs = -finance.discount_factors(nominal[:, None], option.horizon) @ flows.T
        return costs, finance.annuity_factor(real[:, None], years)

    (old, old_annuity), (new, new_annuity) = kept(found.keep.name), kept(found.buy.name)
    return np.asarray((old - (new / new_annuity).min(axis=1, keepdims=True) * old_annuity).min(axis=1))


@step
def waiting_point(study: Study, key: str) -> float | None:
    """The nearest value at which buying today gives way to waiting, or the reverse, while the new one still wins."""
    compared, one, found, turn = compare(study), what_if.inputs(study)[key], leading(study), turning_point(study, key)
    if not found or found.buy.name not in (compared.winners[0], turn and turn.winner):
        return None
    (start, other, top), varied = _span(study, one), _varied(study, key)

    def cost(x: float) -> float:
        shared = terms(tried := varied(x))
        return float(_cost_of_waiting(tried, found, np.array([shared.rate]), np.array([shared.real_rate]))[0])

    if key in _SCANNED:
        rates, nominal, real = _rates(study, one)
        root = (_crossing(rates, _cost_of_waiting(study, found, nominal, real), start) or [None])[0]
    else:
        second = turn.value if turn and turn.value != start else other
        ends = [(start, cost(start)), (second, cost(second))]
        if (root := _secant(cost, ends.copy(), top)) is None and ends[0][1] * ends[1][1] < 0:
            from scipy.optimize import brentq

            # The cost is level in part, as where the best wait ends before an overhaul.
            root = brentq(cost, start, second, rtol=1e-7)
    if root is None or (turn and math.isclose(root, turn.value, rel_tol=1e-3)):
        return None
    wins = _values(varied(root), compared.terms.has_revenue).argmax() == list(compared.by_name).index(found.buy.name)
    return root if wins else None
