"""Its pages, with the few rows that each decision turns on."""

from dataclasses import replace

from rbm.present.blocks import Listing, Section
from rbm.present.language import Language
from rbm.present.pages import Answer, Decision, StudyPage
from rbm.study.model import Study
from rbm.topics.review import analysis, present, tables


def _review(study: Study, t: Language, section: Section) -> Decision:
    """Each kind of open finding, and its first case."""
    if not section.listings or not (table := section.listings[0]).among("finding"):
        return Decision(t("report.decision.review"))
    kind, seen = table.only("finding", "seen").fields
    first = [text.split("\n")[0] + "\N{NO-BREAK SPACE}…" * ("\n" in text) for text in seen.values]
    return Decision(t("report.decision.review"), Listing(table.title, (kind, replace(seen, values=first))))


PAGES = (
    StudyPage(
        "review",
        130,
        "rule",
        within="overview",
        declares=(tables,),
        records={"findings": analysis.records},
        section=present.section,
        answer=Answer(90, present.headline, _review),
        shown_on="ranking",
    ),
)
