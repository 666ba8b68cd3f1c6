"""Rules on what the work orders and the parts' lives say against the experts."""

from collections.abc import Iterator

from rbm.study.model import Study
from rbm.topics.history import analysis as history
from rbm.topics.history.analysis import lives
from rbm.topics.history.analysis.by_mode import mode_records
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
            yield of_mode(code, say(basis, code=code, said=said, **facts), (said, said < low))


def _wear_denied(study: Study) -> Iterator[Finding]:
    fits = lives.fits(study)
    for row in study.table("strategy").rows if fits else ():
        fit, said = fits.get(row["code"]), answered(row, "wears_out", "typical_life")
        if fit and said is not None and fit.verdict == ("random" if said and row["shape"] != 1 else "wears_out"):
            yield of_mode(fit.code, say(fit.verdict, code=fit.code, failures=fit.failures), fit.verdict)


RULES = (
    Rule("record-against-experts", "history", _against_experts, touches=["ranking"]),
    Rule("lives-against-strategy", "history", _wear_denied, touches=["strategy"]),
)
