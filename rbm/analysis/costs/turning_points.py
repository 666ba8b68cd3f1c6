"""Which inputs weigh most on the decision, and the value of each at which it changes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rbm.analysis.costs.cash_flows import statement
from rbm.analysis.costs.lcc import Result, compare
from rbm.analysis.costs.options import lines, options, terms
from rbm.methods import finance
from rbm.methods.limits import Floats
from rbm.study import what_if
from rbm.study.kinds import Number
from rbm.study.model import Study, step
from rbm.study.what_if import Input

_RATES = np.linspace(0, 1, 401)  # Where a rate's turning point is looked for.
_FARTHEST = 100  # An amount's is looked for up to this many times its value.
_STEPS = 12


class Turn(NamedTuple):
    """Past `value`, the option `winner` wins; None where none pays."""

    value: float
    winner: str | None


def _weight(study: Study, one: Input, result: Result) -> float:
    """How much of an option's yearly cost, before tax, is in proportion to a cell."""
    option, shared = result.option, compare(study).terms
    if one.table in ("options", "landed_costs"):
        own = study.table(one.table)["option"][one.row] == option.name
        present = float(result.years.investment[0]) if own else 0.0
    else:
        line = lines(study, str(one.table))[one.row]
        counts = line.option in (None, option.name) and not line.recharged
        present = (
            float(line._replace(increase=0.0).by_year(option.horizon, shared.pessimistic) @ result.years.factors)
            * counts
        )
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


def _along_rates(study: Study, one: Input, chosen: int, earns: bool) -> tuple[float, int] | None:
    compared = compare(study)
    rates = np.union1d(_RATES, [one.value or 0.0])
    nominal = rates if one.key == "discount_rate" else np.full_like(rates, compared.terms.rate)
    inflation = rates if one.key == "inflation" else np.full_like(rates, compared.terms.inflation)
    found = [
        finance.discount_factors(nominal[:, None], r.option.horizon)
        @ r.years.net
        / finance.annuity_factor((nominal - inflation) / (1 + inflation), r.option.horizon)
        for r in compared.results
    ]
    values = np.array([*found, np.full_like(rates, 0.0 if earns else -np.inf)])
    rivals = np.where(np.arange(len(values))[:, None] == chosen, -np.inf, values)
    lead = values[chosen] - rivals.max(axis=0)
    crossings = np.flatnonzero((lead[:-1] > 0) != (lead[1:] > 0))
    if not len(crossings):
        return None
    at = min(crossings, key=lambda index: abs(rates[index] - (one.value or 0.0)))
    value = rates[at] + (rates[at + 1] - rates[at]) * lead[at] / (lead[at] - lead[at + 1])
    return float(value), int(rivals[:, at + (lead[at] > 0)].argmax())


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


def _along_amounts(study: Study, one: Input, chosen: int, earns: bool) -> tuple[float, int] | None:
    start, known = float(one.value or 0.0), dict[float, Floats]()
    if one.key == "tax_rate":
        other, top = start + 0.01, 1.0
    else:
        other = 1.1 * start or max(abs(result.lcc) for result in compare(study).results) / 100 or 1.0
        top = _FARTHEST * other

    apart = Study(study.tables, study.settings)  # With a cache of its own, so that what the page has cached stays.

    def at(x: float) -> Floats:
        if x not in known:
            known[x] = _values(what_if.applied(apart, {one.key: x}), earns)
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
    """The nearest value of that input at which the decision changes, all else being as it is; None if there is none."""
    compared, one = compare(study), what_if.inputs(study)[key]
    names, earns = [*compared.by_name, None], compared.terms.has_revenue
    chosen = names.index(None if earns and compared.ranked[0].npv < 0 else compared.winners[0])
    found = (_along_rates if key in ("discount_rate", "inflation") else _along_amounts)(study, one, chosen, earns)
    return found and Turn(found[0], names[found[1]])
