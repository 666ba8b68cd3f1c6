"""The report's first page: for each topic that decides something, the few rows that the decision turns on."""

from dataclasses import replace
from typing import NamedTuple

from rbm.methods.risk_graph import OUTCOMES
from rbm.present.blocks import Listing, Section
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.hazop.analysis import sif
from rbm.topics.risk.analysis.ranking import ranking


class Decision(NamedTuple):
    """What stands with a topic's answer. `listing` has its most pressing rows first: a page shows those that fit."""

    title: str
    listing: Listing | None = None
    notes: tuple[str, ...] = ()
    terms: tuple[tuple[str, str], ...] = ()  # Explained under it, besides those of the listing's headings.


def of_ranking(study: Study, t: Language, section: Section) -> Decision:
    """In rank order; but a flagged mode comes before every mode that does not matter."""
    result, table = ranking(study), section.listings[0]
    table = table.only(*table.among("position", "code", "equipment", "failure_mode", "zone", "npr"))
    rows = sorted(range(len(table)), key=lambda row: not result.modes[row].matters)
    return Decision(t("report.decision.ranking"), table.take(rows) if result.rated else None)


def of_hazop(study: Study, t: Language, section: Section) -> Decision:
    """First the functions that are not tolerable yet, then the unrated, then by SIL."""
    if not (events := list(sif.events_to_rate(study).values())):
        return Decision(t("report.decision.hazop"))

    def urgency(row: int) -> tuple[bool, int]:
        required, unmet = events[row].required, sif.region(study, events[row]) in ("intolerable", "needs-function")
        return not unmet, -(OUTCOMES.index(required) if required else len(OUTCOMES))

    table = section.listings[0].only("sif", "mode", "required", "pfd", "design", "region")
    rows = table.take(sorted(range(len(events)), key=urgency))
    return Decision(t("report.decision.hazop"), rows, terms=(("SIL", t("sif.sil_about")),))


def of_strategy(study: Study, t: Language, section: Section) -> Decision:
    return Decision(t("page.strategy.title"))


def of_plan(study: Study, t: Language, section: Section) -> Decision:
    return Decision(t("report.decision.plan"))


def of_costs(study: Study, t: Language, section: Section) -> Decision:
    compared, table = compare(study), section.listings[0]
    rows = [list(compared.by_name).index(result.name) for result in compared.ranked]
    keys: tuple[str, ...] = ("npv", "irr", "eav", "break_even_price") if compared.terms.has_revenue else ("cost", "lcc")
    keys = tuple(key for key in keys if compared.same_horizon or key not in ("npv", "lcc"))  # Totals would mislead.
    title = t("report.decision.one_option" if len(rows) == 1 else "report.decision.costs")
    return Decision(title, table.only("option", "verdict", "horizon", *keys).take(rows), section.notes[:1])


def of_assets(study: Study, t: Language, section: Section) -> Decision:
    table = section.listings[0]
    return Decision(t("report.decision.assets"), table.only(*table.among("position", "asset", "score", "zone")))


def of_history(study: Study, t: Language, section: Section) -> Decision:
    if not section.listings or not (table := section.listings[0]).among("asset"):
        return Decision(t("page.history.title"))
    keys = table.among("asset", "failures", "trend", "downtime_hours", "failure_cost")
    return Decision(t("page.history.title"), table.only(*keys, *table.among("orders")))


def of_review(study: Study, t: Language, section: Section) -> Decision:
    """Each kind of open finding, and its first case."""
    if not section.listings or not (table := section.listings[0]).among("finding"):
        return Decision(t("report.decision.review"))
    kind, seen = table.only("finding", "seen").fields
    first = [text.split("\n")[0] + "\N{NO-BREAK SPACE}…" * ("\n" in text) for text in seen.values]
    return Decision(t("report.decision.review"), Listing(table.title, (kind, replace(seen, values=first))))
