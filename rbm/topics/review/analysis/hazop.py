"""Rules on the safety functions, and on steps of the chain that were skipped."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rbm.methods import pfd, risk_graph
from rbm.study.model import Study
from rbm.topics.hazop.analysis import sif, worksheet
from rbm.topics.history import analysis as history
from rbm.topics.plan.analysis import tasks
from rbm.topics.review.analysis.rule import Finding, Phrase, Rule, Spot, of_mode, say, zone
from rbm.topics.risk.analysis.ranking import HIGH_ZONES, Ranked, ranking

_REDESIGN = ("SIL4", "NO")


class Shortfall(NamedTuple):
    """A design that misses its event's SIL, which is worded as on the design's own tab."""

    event: sif.Event
    design: sif.Design


def _low_demands(study: Study) -> Iterator[Finding]:
    for name, event in sif.events(study).items():
        w = event.ratings["W"]
        if event.code and w is not None and (demand := history.demand(study, event.code)) and demand.w > w:
            figures = history.figures_behind(study, event.code, demand)
            seen = say("seen", sif=name, w=w), say(f"history.basis.{demand.source}", code=event.code, **figures)
            yield Finding(name, seen, (event.code, w, demand.w, event.required), Spot("sif", {"sif": name}))


def _at_suggested(study: Study, findings: Sequence[Finding]) -> Iterator[Any]:
    for finding in findings:
        event, (_, _, w, before) = sif.events(study)[finding.subject], finding.facts
        after = sif.rated_again(study, event, W=w).required
        yield say(
            "unrated" if after is None else "same" if after == before else "change", w=w, before=before, after=after
        )


def _too_high(study: Study) -> Iterator[Finding]:
    for name, event in sif.events(study).items():
        if event.required in _REDESIGN:
            yield Finding(name, say(event.required, sif=name), (event.code, event.required), Spot("sif", {"sif": name}))


def _lower_demand(study: Study, findings: Sequence[Finding]) -> Iterator[Phrase]:
    for finding in findings:
        event = sif.events(study)[finding.subject]
        lower = {w: sif.rated_again(study, event, W=w).required for w in range(event.ratings["W"] - 1, 0, -1)}
        w = next((w for w, required in lower.items() if required not in _REDESIGN), None)
        yield say("change", w=w, rate=risk_graph.highest_demand(w), after=lower[w]) if w else say("never")


def _short(study: Study) -> Iterator[Finding]:
    for name, design in sif.designs(study).items():
        if design.meets is False:
            event = sif.events(study)[name]
            facts = event.required, design.pfd, design.tolerance
            spot = Spot("sif_design", {"sif": name}, ("subsystem", "voting", "lambda_du", "proof_test_hours"))
            yield Finding(name, Shortfall(event, design), facts, spot)


def _remedy(study: Study, findings: Sequence[Finding]) -> Iterator[Any]:
    for finding in findings:
        event, design = sif.events(study)[finding.subject], sif.designs(study)[finding.subject]
        said = [say("complete")] if design.absent or design.verdict == "draft" else []
        if not said and design.verdict != "fails_tolerance":
            hours = sif.longest_interval(event, design)
            said.append(say("interval", hours=hours, sil=event.required) if hours else say("no_interval"))
        if design.tolerance < (design.tolerance_needed or 0):
            enough = [name for name, faults in pfd.FAULT_TOLERANCE.items() if faults >= (design.tolerance_needed or 0)]
            said.append(say("voting", votings=enough))
        yield tuple(said)


def _standing(mode: Ranked) -> Phrase:
    """Why a mode matters."""
    if mode.zone in HIGH_ZONES:
        return say("review.standing.zone", zone=zone(mode.zone), npr=mode.npr)
    return say(f"review.standing.{mode.flag or 'sil'}")


def _no_hazop(study: Study) -> Iterator[Finding]:
    modes = ranking(study).by_code
    for code in worksheet.without_hazop(study):
        yield of_mode(code, say("seen", code=code, standing=_standing(modes[code])), modes[code].zone, "hazop")


def _no_sif(study: Study) -> Iterator[Finding]:
    return (of_mode(code, say("seen", code=code), (), "sif") for code in sif.without_sif(study))


def _no_action(study: Study) -> Iterator[Finding]:
    for mode in tasks.without_task(study):
        yield of_mode(mode.code, say("seen", code=mode.code, standing=_standing(mode)), mode.zone, "actions")


def _rates_below_record(study: Study) -> Iterator[Finding]:
    for code, record in history.history(study).items():
        rate = history.rates(study).get(code)
        if rate and rate.source == "typed" and rate.per_year < record.interval[0]:
            seen = say("seen", code=code, rate=rate.per_year, failures=record.failures, years=record.years)
            yield of_mode(code, seen, (rate.per_year, record.failures, record.years), "modes", "failures_per_year")


RULES = (
    Rule("redesign-needed", "hazop/graph", _too_high, _lower_demand),
    Rule("sif-falls-short", "hazop/design", _short, _remedy, touches=["plan"]),
    Rule("demand-rate-too-low", "hazop/graph", _low_demands, _at_suggested),
    Rule("rate-below-record", "ranking", _rates_below_record, touches=["hazop", "costs"]),
    Rule("missing-hazop", "hazop/worksheet", _no_hazop),
    Rule("missing-sif", "hazop/graph", _no_sif),
    Rule("missing-action", "ranking", _no_action, touches=["plan"]),
)
