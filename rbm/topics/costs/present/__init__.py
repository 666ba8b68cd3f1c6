"""The life-cycle cost in words, tables and charts."""

from dataclasses import replace

from rbm.present.blocks import Chart, Plot, Section
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.costs.analysis.advice import short_view_misleads
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.analysis.replacement import leading
from rbm.topics.costs.present import answers, charts, listings, timing, uncertainty, what_if
from rbm.topics.costs.present.verdict import headline

__all__ = ["headline", "main_chart", "method", "section"]
_TURNS = 4  # Inputs whose turning points a report gives.


def method(t: Language) -> tuple[str, ...]:
    parts = ("timing", "flow", "tax", "figures", "decision", "inflation", "replacing", "life", "simulation")
    return tuple(t(f"costs.method.{part}") for part in parts)


def main_chart(study: Study, t: Language) -> Chart:
    """Without revenue the cash only falls, so the difference that replacing makes tells more."""
    compared, found = compare(study), leading(study)
    if compared.terms.has_revenue or not found:
        return charts.cumulative(study, t)
    return (not short_view_misleads(compared, found) and timing.payback_chart(study, t)) or timing.yearly_chart(
        study, t
    )


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    compared = compare(study)
    drawn = [timing.payback_chart(study, t), charts.cumulative(study, t), timing.yearly_chart(study, t)]
    drawn += [charts.breakdown(study, t), charts.against_rate(study, t)]
    if compared.terms.has_revenue:
        drawn += [charts.against_price(study, t), charts.winner_map(study, t)]
    drawn.append(uncertainty.tornado(study, t, uncertainty.subjects(study)[0]))
    tables = [
        listings.results(study, t).plotted(Plot("bars", ["option"], [answers.deciding(compared)], rows=30)),
        timing.against_keeping(study, t),
        timing.lives(study, t),
        listings.cash_flows(study, t).plotted(Plot("lines", ["year"], ["net"], by="option")),
        uncertainty.odds(study, t),
    ]
    tables += [listings.scenarios(study, t)] if study.has("saved_scenarios") else []
    names = list(what_if.names(study, t).items())[:_TURNS]
    turns = (f"{name}: {turn}" for key, name in names if (turn := what_if.turn_text(study, key, t)))
    notes = (answers.basis(study, t), *timing.sentences(study, t), *turns)
    said = replace(answer, sentence=" ".join([answer.sentence, *answers.plain(study, t)]))
    return Section(
        t("page.costs.title"), said, tuple(filter(None, drawn)), tuple(filter(len, tables)), method(t), notes
    )
