"""Its pages, with the few rows that each decision turns on."""

from rbm.present.blocks import Section
from rbm.present.language import Language
from rbm.present.pages import Answer, Decision, StudyPage
from rbm.study.model import Study
from rbm.topics.assets import analysis, present, tables


def _assets(study: Study, t: Language, section: Section) -> Decision:
    table = section.listings[0]
    return Decision(t("report.decision.assets"), table.only(*table.among("position", "asset", "score", "zone")))


PAGES = (
    StudyPage(
        "assets",
        30,
        "factory",
        within="machines",
        declares=(tables,),
        records={"assets": analysis.records},
        section=present.section,
        answer=Answer(50, present.headline, _assets, present.picture),
        sources=("criticality", "tailored"),
    ),
)
