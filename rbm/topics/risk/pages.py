"""Its pages, with the few rows that each decision turns on."""

from rbm.present.blocks import Section
from rbm.present.language import Language
from rbm.present.pages import Answer, Decision, StudyPage
from rbm.study.model import Study
from rbm.topics.risk import tables
from rbm.topics.risk.analysis.experts import records
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.analysis.records import records as ranking_records
from rbm.topics.risk.present import experts, surveys
from rbm.topics.risk.present.ranking import headline
from rbm.topics.risk.present.ranking import section as ranking_section


def _ranking(study: Study, t: Language, section: Section) -> Decision:
    """In rank order; but a flagged mode comes before every mode that does not matter."""
    result, table = ranking(study), section.listings[0]
    table = table.only(*table.among("position", "code", "equipment", "failure_mode", "zone", "npr"))
    rows = sorted(range(len(table)), key=lambda row: not result.modes[row].matters)
    return Decision(t("report.decision.ranking"), table.take(rows) if result.rated else None)


PAGES = (
    StudyPage("modes", 50, "list_alt", within="ranking", declares=(tables.modes,), shown_on="ranking"),
    StudyPage(
        "experts",
        60,
        "groups",
        declares=(tables.experts,),
        records={"experts": records},
        section=experts.section,
        sources=("thesis",),
        shown_on="ranking",
    ),
    StudyPage(
        "surveys",
        70,
        "fact_check",
        declares=(tables.surveys,),
        section=surveys.section,
        sources=("thesis",),
        shown_on="ranking",
    ),
    StudyPage(
        "ranking",
        80,
        "leaderboard",
        records={"ranking": ranking_records},
        section=ranking_section,
        answer=Answer(10, headline, _ranking),
        sources=("thesis", "modes"),
        uses=("modes",),
        filled=lambda study: bool(ranking(study).rated),
    ),
)
