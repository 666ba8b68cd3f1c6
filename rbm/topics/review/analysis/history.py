"""Rules on what the work orders and the parts' lives say against the experts."""

from collections.abc import Iterator

from rbm.study.model import Study
from rbm.topics.history import analysis as history
from rbm.topics.history.analysis import lives
from rbm.topics.history.analysis.by_mode import mode_records
from rbm.topics.history.analysis.figures import life_counts
from rbm.topics.history.tables import Counts
from rbm.topics.review.analysis.rule import Finding, Rule, of_mode, say
from rbm.topics.strategy.lookups import answered

_GUIDE_SLACK = 3  # Times. A rank stands for a band of rates, and the guide gives only its middle.


def _against_experts(study: Study) -> Iterator[Finding]:
    """A mode with no order is passed over: its keywords may just be wrong."""
    if not (records := [record for record in mode_records(study).values() if record.failures]):
        return
    modes, guide = study.table("modes"), history.guide_rates(study)
    typed = dict(zip(modes["code"], modes["failures_per_year"], strict=True))
    for record in records:
        code, (low, high) = record.code, record.interval
        said, slack, basis = (typed[code], 1, "typed") if typed[code] else (guide.get(code), _GUIDE_SLACK, "ranked")
        kept = history.history(study).get(code)
        if basis == "typed" and kept and said and said < min(low, kept.interval[0]):
            continue  # The rule on typed rates says so already.
        if said and not low / slack <= said <= high * slack:
            facts = {"failures": record.failures, "years": round(record.years, 1), "rate": record.per_year}
            columns = ("failures_per_year",) if basis == "typed" else ("frequency", "failures_per_year")
            yield of_mode(code, say(basis, code=code, said=said, **facts), (said, said < low), "modes", *columns)


def _wear_denied(study: Study) -> Iterator[Finding]:
    fits = lives.fits(study)
    for row in study.table("strategy").rows if fits else ():
        fit, said = fits.get(row["code"]), answered(row, "wears_out", "typical_life")
        if life_counts(study).get(row["code"]) == Counts.RECORD:
            continue  # The strategy goes by the record already.
        if fit and said is not None and fit.verdict == ("random" if said and row["shape"] != 1 else "wears_out"):
            seen = say(fit.verdict, code=fit.code, failures=fit.failures)
            yield of_mode(fit.code, seen, fit.verdict, "strategy", "wears_out")


RULES = (
    Rule("record-against-experts", "ranking", _against_experts, touches=["history"]),
    Rule("lives-against-strategy", "ranking", _wear_denied, touches=["history"]),
)
