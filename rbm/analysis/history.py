"""Recorded failures beside the experts' estimate, and the rate that the rest of the study takes from them.

The experts' estimate is Onisawa's index. The survey's frequency guide starts at one failure a year, so as an estimate
it would put every surveyed mode at W 8 or 9.
"""

from typing import NamedTuple

from rbm.analysis.ranking import ranking
from rbm.methods import failure_rate, risk_graph
from rbm.study.model import Study, step


class Record(NamedTuple):
    """One mode's history, in failures a year. With no `estimate` from the survey, `combined` is the observed rate."""

    failures: int
    years: float
    estimate: float | None
    combined: float

    @property
    def observed(self) -> float:
        return self.failures / self.years

    @property
    def interval(self) -> tuple[float, float]:
        return failure_rate.interval(self.failures, self.years)


class Demand(NamedTuple):
    """The demands a year that the study suggests for a mode. `source` is history, survey or combined."""

    source: str
    rate: float

    @property
    def w(self) -> int:
        return risk_graph.demand_rating(self.rate)


@step
def _estimates(study: Study) -> dict[str, float]:
    return {m.code: m.annual_probability for m in ranking(study).modes if m.annual_probability is not None}


@step
def history(study: Study) -> dict[str, Record]:
    """By code, for the rows that have both failures and years."""
    table, found = study.table("history"), {}
    for code, failures, years in zip(table["code"], table["failures"], table["years"], strict=True):
        if failures is not None and years is not None:
            estimate = _estimates(study).get(code)
            strength = 0 if estimate is None else study.setting("prior_years")
            rate = failure_rate.combined(estimate or 0.0, strength, failures, years)
            found[code] = Record(failures, years, estimate, rate)
    return found


def in_use(study: Study) -> dict[str, Record]:
    """The records whose combined rate stands in place of the survey's: none unless the study says so.

    No failures and no estimate to weigh them against give a rate of 0, which would pass for proof of safety.
    """
    return {c: r for c, r in history(study).items() if r.combined > 0} if study.setting("use_history") else {}


@step
def expected_failures(study: Study) -> dict[str, float]:
    """Failures expected a year, by code, for the modes that have a figure: a typed rank gives none."""
    return _estimates(study) | {code: record.combined for code, record in in_use(study).items()}


def demand(study: Study, code: str) -> Demand | None:
    """The combined rate where it is in use; or else the higher of the observed rate and the survey's."""
    record, estimate = history(study).get(code), _estimates(study).get(code)
    if record and record.combined > 0 and study.setting("use_history"):
        return Demand("combined", record.combined)
    if record and record.observed > (estimate or 0):
        return Demand("history", record.observed)
    return None if estimate is None else Demand("survey", estimate)
