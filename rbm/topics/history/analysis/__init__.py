"""Each mode's failure rate in real units: typed, recorded, or the two combined.

It is the only frequency that money and demands use. A rank, or the index that a survey gives, is never a rate.
"""

from typing import Literal, NamedTuple

import numpy as np

from rbm.methods import failure_rate, risk_graph
from rbm.study.model import Study, step
from rbm.topics.risk.analysis.harm import protected
from rbm.topics.risk.analysis.ranking import typed_ranks
from rbm.topics.risk.analysis.surveys import ranks_with, scale
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.tables.modes import FULL_SCALE


class Record(NamedTuple):
    """One mode's history, in failures a year. With no typed `estimate`, `combined` is the observed rate.

    `dropped`: the record refutes the estimate, which then has no part in it.
    """

    failures: int
    years: float
    estimate: float | None
    combined: float
    dropped: bool = False

    @property
    def observed(self) -> float:
        return self.failures / self.years

    @property
    def interval(self) -> tuple[float, float]:
        return failure_rate.interval(self.failures, self.years)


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
def history(study: Study) -> dict[str, Record]:
    """By code, for the rows that have both failures and years."""
    table = study.table("history")
    rows = zip(table["code"], table["failures"], table["years"], strict=True)
    return {code: _record(study, code, n, years) for code, n, years in rows if n is not None and years is not None}


@step
def rates(study: Study) -> dict[str, Rate]:
    """By code, for the modes that have one. No failures and no typed rate give an upper bound, which is no rate."""
    found = {code: Rate("typed", rate) for code, rate in _estimates(study).items()}
    for code, record in history(study).items():
        if record.estimate is None and record.failures:
            found[code] = Rate("history", record.observed)
        elif record.estimate and record.combined and study.setting("use_history"):
            found[code] = Rate("combined", record.combined)
    return found


def with_rates(study: Study, ranked: list[dict[str, object]]) -> list[dict[str, object]]:
    """The ranking's records, each with its mode's rate."""
    known = {code: rate.per_year for code, rate in rates(study).items()}
    return [mode | {"failures_per_year": known.get(str(mode["code"]))} for mode in ranked]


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
