"""Each mode's failure rate in real units: typed, recorded, or the two combined.

It is the only frequency that money and demands use. A rank, or the index that a survey gives, is never a rate.
"""

from typing import Literal, NamedTuple

import numpy as np

from rbm.methods import failure_rate, risk_graph
from rbm.study.model import Study, step
from rbm.topics.history.analysis.by_mode import mode_records
from rbm.topics.history.analysis.figures import Pair, choices, counts
from rbm.topics.history.tables import Counts, Figure
from rbm.topics.risk.analysis.harm import protected
from rbm.topics.risk.analysis.ranking import typed_ranks
from rbm.topics.risk.analysis.surveys import ranks_with, scale
from rbm.topics.risk.lookups.machines import scope_of
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.tables.modes import FULL_SCALE


class Record(NamedTuple):
    """One mode's history, in failures a year. With no typed `estimate`, `combined` is the observed rate.

    `dropped`: the record refutes the estimate, which then has no part in it. It is `of_orders`, or else was typed.
    """

    failures: int
    years: float
    estimate: float | None
    combined: float
    dropped: bool = False
    of_orders: bool = False

    @property
    def observed(self) -> float:
        return self.failures / self.years

    @property
    def interval(self) -> tuple[float, float]:
        return failure_rate.interval(self.failures, self.years)

    @property
    def rate(self) -> "Rate | None":
        """No failures and no estimate give an upper bound, which is no rate."""
        return Rate("history" if self.estimate is None else "combined", self.combined) if self.combined else None


class Rate(NamedTuple):
    """A mode's failures a year."""

    source: Literal["typed", "history", "combined"]
    per_year: float

    @property
    def w(self) -> int:
        """The risk graph's W, were each failure a demand."""
        return risk_graph.demand_rating(self.per_year)


@step
def _estimates(study: Study) -> dict[str, float]:
    modes = study.table("modes")
    return {code: rate for code, rate in zip(modes["code"], modes["failures_per_year"], strict=True) if rate}


def _record(study: Study, code: str, failures: int, years: float) -> Record:
    estimate, strength = _estimates(study).get(code), study.setting("prior_years")
    if estimate is None:
        return Record(failures, years, None, failures / years)
    if strength is None:
        rate = failure_rate.corrected(estimate, failures, years)
    else:
        rate = failure_rate.combined(estimate, strength, failures, years)
    if code in protected(study):
        rate = max(rate, failure_rate.proven(estimate, failures, years))
    return Record(failures, years, estimate, rate, strength is None and failure_rate.refutes(estimate, failures, years))


@step
def _typed_history(study: Study) -> dict[str, Record]:
    table = study.table("history")
    rows = zip(table["code"], table["failures"], table["years"], strict=True)
    return {code: _record(study, code, n, years) for code, n, years in rows if n is not None and years is not None}


@step
def _typed_rates(study: Study) -> dict[str, Rate]:
    found = {code: Rate("typed", rate) for code, rate in _estimates(study).items()}
    for code, record in _typed_history(study).items():
        if (record.estimate is None or study.setting("use_history")) and (rate := record.rate):
            found[code] = rate
    return found


@step
def _of_orders(study: Study) -> dict[str, Record]:
    found = mode_records(study).items()
    return {code: _record(study, code, one.failures, one.years)._replace(of_orders=True) for code, one in found}


@step
def rate_pairs(study: Study) -> dict[str, Pair]:
    """The orders correct a typed rate by themselves. A history that was typed, or taken from earlier orders, stands."""
    typed, found = _typed_rates(study), {}
    for code, record in _of_orders(study).items():
        if rate := record.rate:
            kept = code in _typed_history(study) or choices(study).get((Figure.RATE, code)) == Counts.TYPED
            said = counts(study, Figure.RATE, code, kept and code in typed)
            found[code] = Pair(Figure.RATE, code, typed[code].per_year if code in typed else None, rate.per_year, said)
    return found


def _following(study: Study) -> dict[str, Record]:
    return {code: _of_orders(study)[code] for code, pair in rate_pairs(study).items() if pair.counts == Counts.RECORD}


@step
def history(study: Study) -> dict[str, Record]:
    """By code: the record that counts, or else the one that there is."""
    return _of_orders(study) | _typed_history(study) | _following(study)


@step
def rates(study: Study) -> dict[str, Rate]:
    """By code, for the modes that have one."""
    return _typed_rates(study) | {code: rate for code, record in _following(study).items() if (rate := record.rate)}


def with_rates(study: Study, ranked: list[dict[str, object]]) -> list[dict[str, object]]:
    """The ranking's records, each with one machine's rate, and how many machines it is for."""
    known = {code: rate.per_year for code, rate in rates(study).items()}
    more = (
        {"failures_per_year": known.get(code), "machines": scope_of(study, code).size}
        for code in (str(m["code"]) for m in ranked)
    )
    return [mode | own for mode, own in zip(ranked, more, strict=True)]


def demand(study: Study, code: str) -> Rate | None:
    """What suggests a W: the mode's rate, or its record where that is above a typed rate."""
    rate, record = rates(study).get(code), history(study).get(code)
    if rate and record and rate.source == "typed" and record.observed > rate.per_year:
        return Rate("history", record.observed)
    return rate


def figures_behind(study: Study, code: str, rate: Rate) -> dict[str, float]:
    """What a suggested W is told with."""
    record = history(study).get(code)
    return {"rate": rate.per_year, "w": rate.w} | (
        {"failures": record.failures, "years": record.years} if record else {}
    )


@step
def guide_rates(study: Study) -> dict[str, float]:
    """What the frequency guide says for each mode's rank, with nothing taken off for doubt. It is only ever offered."""
    terms, typed = scale(study), typed_ranks(study, "frequency")
    guide = dict(zip(terms.ranks.tolist(), terms.per_year.tolist(), strict=True))
    # A rank typed on another scale came with a guide of its own.
    ranks = np.where(np.isnan(typed), ranks_with(study, "probability", "left out"), typed)
    ranks = ranks if rating_scale(study) == FULL_SCALE else np.where(np.isnan(typed), ranks, np.nan)
    return {code: guide[r] for code, r in zip(study.table("modes")["code"], ranks.tolist(), strict=True) if r in guide}
