"""Which inputs weigh most on the decision, and the values of each at which it changes."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rbm.methods import finance
from rbm.methods.limits import Floats
from rbm.study.kinds import Number
from rbm.study.model import Study, step
from rbm.topics.costs import edits as what_if
from rbm.topics.costs.analysis.cash_flows import by_years_kept
from rbm.topics.costs.analysis.lcc import Comparison, Result, compare
from rbm.topics.costs.analysis.options import lines, options, terms
from rbm.topics.costs.analysis.replacement import leading
from rbm.topics.costs.edits import Input

_RATES = np.linspace(0, 1, 401)  # Where a rate's turning point is looked for.
_FARTHEST = 100  # An amount's is looked for up to this many times its value; a tax's short of 100%, where all tie.
_STEPS = 12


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


def _crossing(tried: Floats, lead: Floats, start: float) -> tuple[float, int] | None:
    """Where the lead changes sign nearest to `start`, and the index next to that at which it is lost."""
    if not len(crossings := np.flatnonzero((lead[:-1] > 0) != (lead[1:] > 0))):
        return None
    at = min(crossings, key=lambda index: abs(tried[index] - start))
    return float(tried[at] + (tried[at + 1] - tried[at]) * lead[at] / (lead[at] - lead[at + 1])), at + (lead[at] > 0)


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


def can_turn(study: Study, one: Input) -> bool:
    """Whether the input is a quantity that varies smoothly, and there is one decision for it to change."""
    compared, kind = compare(study), one.column.kind
    decided = len(compared.winners) == 1 and (len(compared.results) > 1 or compared.terms.has_revenue)
    return decided and isinstance(kind, Number) and not kind.whole


def _chosen(compared: Comparison) -> int:
    """The winner's place among the options; or the next, that of doing nothing."""
    return len(compared.results) if compared.none_pays else list(compared.by_name).index(compared.winners[0])


def _with_nothing(values: Sequence[ArrayLike], compared: Comparison) -> Floats:
    """Each option's EAV; and last that of doing nothing, which is a choice only where there is revenue."""
    return np.array([*values, np.full_like(values[0], 0.0 if compared.terms.has_revenue else -np.inf)])


def _cost_of_waiting(old: Floats, new: Floats, annuities: Floats, earns: bool) -> Floats:
    """How much more the best wait costs than selling today, given each machine's cost by years kept."""
    challenger = (new / annuities[..., : new.shape[-1]]).min(axis=-1, keepdims=True, initial=0 if earns else np.inf)
    return np.asarray((old - challenger * annuities[..., : old.shape[-1]]).min(axis=-1))


class _Along:
    """The options' costs as one input varies. Options go by their places in the study."""

    def __init__(self, study: Study, one: Input) -> None:
        self.one, self.compared, self.start = one, compare(study), float(one.value or 0.0)
        self.earns = self.compared.terms.has_revenue
        self.years = np.arange(1.0, max(result.option.horizon for result in self.compared.results) + 1)


class _AlongRate(_Along):
    """The discount rate or the inflation. They change no cash flow, so all their values are tried at once."""

    def _factors(self, tried: Floats) -> tuple[Floats, Floats]:
        """A row for each value tried: the discount factors, and the annuities of 1, 2… years at the real rate."""
        shared, column = self.compared.terms, tried[:, None]
        nominal = column if self.one.key == "discount_rate" else np.full_like(column, shared.rate)
        inflation = column if self.one.key == "inflation" else shared.inflation
        real = (nominal - inflation) / (1 + inflation)
        return finance.discount_factors(nominal, len(self.years)), finance.annuity_factor(real, self.years)

    @cached_property
    def _grid(self) -> tuple[Floats, Floats, Floats]:
        tried = np.union1d(_RATES, [self.start])
        return tried, *self._factors(tried)

    def _values(self, factors: Floats, annuities: Floats) -> Floats:
        nets = (result.years.net for result in self.compared.results)
        return _with_nothing([factors[:, : len(n)] @ n / annuities[:, len(n) - 2] for n in nets], self.compared)

    def winner_at(self, value: float) -> int:
        return int(self._values(*self._factors(np.array([value]))).argmax())

    def turn(self, chosen: int) -> tuple[float, int] | None:
        tried, values = self._grid[0], self._values(*self._grid[1:])
        rivals = np.where(np.arange(len(values))[:, None] == chosen, -np.inf, values)
        crossing = _crossing(tried, values[chosen] - rivals.max(axis=0), self.start)
        return crossing and (crossing[0], int(rivals[:, crossing[1]].argmax()))

    def wait(self, old: int, new: int, turn: float | None) -> float | None:
        tried, factors, annuities = self._grid
        flows = [by_years_kept(self.compared.results[place].option, self.compared.terms).net for place in (old, new)]
        kept, bought = (-factors[:, : rows.shape[1]] @ rows.T for rows in flows)
        crossing = _crossing(tried, _cost_of_waiting(kept, bought, annuities, self.earns), self.start)
        return crossing and crossing[0]


class _AlongAmount(_Along):
    """Any other input. Where the costs are linear in it, the options are worked out at one more value only."""

    def __init__(self, study: Study, one: Input) -> None:
        super().__init__(study, one)
        shared, results, is_tax = self.compared.terms, self.compared.results, one.key == "tax_rate"
        typical = 1.1 * self.start or max(abs(result.lcc) for result in results) / 100 or 1.0
        self.other, self.top = (self.start + 0.01, 0.99) if is_tax else (typical, _FARTHEST * typical)
        depreciated = one.column.name in ("investment", "goods", "exchange_rate")  # Never below the salvage.
        self.linear = (shared.loss_offset and not depreciated) or not (shared.tax_rate or is_tax)
        self.known = {self.start: [result.kept for result in results]}
        self.annuities = finance.annuity_factor(shared.real_rate, self.years)
        self.apart = Study(study.tables, study.settings)  # With its own cache, so that what the page has cached stays.

    def _kept(self, value: float) -> list[Floats]:
        """Each option's present cost, by years kept."""
        if value not in self.known and self.linear and value != self.other:
            share = (value - self.start) / (self.other - self.start)
            return [a + share * (b - a) for a, b in zip(self._kept(self.start), self._kept(self.other), strict=True)]
        if value not in self.known:
            shared = terms(tried := what_if.applied(self.apart, {self.one.key: value}))
            self.known[value] = [-by_years_kept(option, shared).npv for option in options(tried)]
        return self.known[value]

    def _values(self, value: float) -> Floats:
        return _with_nothing([-kept[-1] / self.annuities[len(kept) - 1] for kept in self._kept(value)], self.compared)

    def _root(self, lead: Callable[[float], float], second: float) -> float | None:
        ends = [(self.start, lead(self.start)), (second, lead(second))]
        if (root := _secant(lead, ends.copy(), self.top)) is None and ends[0][1] * ends[1][1] < 0:
            from scipy.optimize import brentq

            # The lead is level in part, as where the best wait ends before an overhaul.
            return float(brentq(lead, self.start, second, rtol=1e-7))
        return root

    def winner_at(self, value: float) -> int:
        return int(self._values(value).argmax())

    def turn(self, chosen: int) -> tuple[float, int] | None:
        now, roots = self._values(self.start), []
        for rival in np.argsort(-now)[:4].tolist():  # The nearest rivals.

            def lead(value: float, rival: int = rival) -> float:
                return float(np.subtract(*self._values(value)[[chosen, rival]]))

            if rival != chosen and np.isfinite(now[rival]) and (root := self._root(lead, self.other)) is not None:
                roots.append((root, rival))
        return min(roots, key=lambda root: abs(root[0] - self.start), default=None)

    def wait(self, old: int, new: int, turn: float | None) -> float | None:
        def cost(value: float) -> float:
            return float(_cost_of_waiting((kept := self._kept(value))[old], kept[new], self.annuities, self.earns))

        return self._root(cost, self.other if turn is None or turn == self.start else turn)


@step
def _turns(study: Study, key: str) -> tuple[Turn | None, Turn | None]:
    compared, names = compare(study), [*compare(study).by_name, None]
    along = (_AlongRate if key in ("discount_rate", "inflation") else _AlongAmount)(study, what_if.inputs(study)[key])
    turn = Turn(found[0], names[found[1]]) if (found := along.turn(_chosen(compared))) else None
    pair = leading(study)
    if not pair or not (along.earns or pair.buy.name in (compared.winners[0], turn and turn.winner)):
        return turn, None
    old, new = names.index(pair.keep.name), names.index(pair.buy.name)
    wait = along.wait(old, new, turn and turn.value)
    if wait is None or (turn and math.isclose(wait, turn.value, rel_tol=1e-3)):
        return turn, None
    winner = names[along.winner_at(wait)]
    return turn, Turn(wait, winner) if winner in (pair.buy.name, None) else None


def turning_point(study: Study, key: str) -> Turn | None:
    """The nearest value of that input at which the winner changes, all else being as it is; None if there is none."""
    return _turns(study, key)[0]


def waiting_point(study: Study, key: str) -> Turn | None:
    """The nearest value at which selling the owned machine today gives way to waiting, or the reverse.

    The winner is the one to buy, if any pays: where another wins, there is nothing to wait for.
    """
    return _turns(study, key)[1]
