"""Its pages, with the few rows that each decision turns on."""

from rbm.present.blocks import Section
from rbm.present.language import Language
from rbm.present.pages import Answer, Decision, StudyPage
from rbm.study.model import Study
from rbm.topics.costs import present, tables
from rbm.topics.costs.analysis import lcc, replacement
from rbm.topics.costs.analysis.lcc import compare


def _costs(study: Study, t: Language, section: Section) -> Decision:
    compared, table = compare(study), section.listings[0]
    rows = [list(compared.by_name).index(result.name) for result in compared.ranked]
    keys: tuple[str, ...] = ("npv", "irr", "eav", "break_even_price") if compared.terms.has_revenue else ("cost", "lcc")
    keys = tuple(key for key in keys if compared.same_horizon or key not in ("npv", "lcc"))  # Totals would mislead.
    title = t("report.decision.one_option" if len(rows) == 1 else "report.decision.costs")
    return Decision(title, table.only("option", "verdict", "horizon", *keys).take(rows), section.notes[:1])


PAGES = (
    StudyPage(
        "costs",
        120,
        "payments",
        declares=(tables,),
        records={"lcc": lcc.records, "replacement": replacement.records},
        section=present.section,
        answer=Answer(40, present.headline, _costs),
        sources=("thesis",),
    ),
)
