"""The life-cycle cost in words, tables and charts."""

from rbm.analysis.costs.lcc import compare
from rbm.present.blocks import Headline, Plot, Section
from rbm.present.costs import answers, charts, listings, uncertainty
from rbm.present.costs.answers import headline
from rbm.present.language import Language
from rbm.study.model import Study

__all__ = ["headline", "method", "section"]


def method(t: Language) -> tuple[str, ...]:
    return tuple(t(f"costs.method.{part}") for part in ("timing", "flow", "tax", "figures", "decision", "simulation"))


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    drawn = [charts.cumulative(study, t), charts.breakdown(study, t), charts.against_rate(study, t)]
    if compare(study).terms.has_revenue:
        drawn += [charts.against_price(study, t), charts.winner_map(study, t)]
    drawn += filter(None, [uncertainty.tornado(study, t, uncertainty.subjects(study)[0])])
    worth = "npv" if compare(study).terms.has_revenue and compare(study).same_horizon else "eav"
    tables = [
        listings.results(study, t).plotted(Plot("bars", ["option"], [worth], rows=30)),
        listings.cash_flows(study, t).plotted(Plot("lines", ["year"], ["net"], by="option")),
        uncertainty.odds(study, t),
    ]
    tables += [listings.scenarios(study, t)] if study.has("saved_scenarios") else []
    said = Headline(" ".join([answer.sentence, *answers.plain(study, t)]), answer.figures, answer.cautions)
    return Section(t("page.costs.title"), said, tuple(drawn), tuple(tables), method(t), (answers.basis(study, t),))
