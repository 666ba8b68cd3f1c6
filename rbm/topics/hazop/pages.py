"""Its pages, with the few rows that each decision turns on."""

from rbm.methods.risk_graph import OUTCOMES, UNMET
from rbm.present.blocks import Section
from rbm.present.language import Language
from rbm.present.pages import Answer, Decision, StudyPage
from rbm.study.model import Study
from rbm.topics.hazop import present, tables
from rbm.topics.hazop.analysis import measures, sif, worksheet


def _hazop(study: Study, t: Language, section: Section) -> Decision:
    """First the functions that are not tolerable yet, then the unrated, then by SIL."""
    if not (events := list(sif.events_to_rate(study).values())):
        return Decision(t("report.decision.hazop"))

    def urgency(row: int) -> tuple[bool, int]:
        required, unmet = events[row].required, sif.region(study, events[row]) in UNMET
        return not unmet, -(OUTCOMES.index(required) if required else len(OUTCOMES))

    table = section.listings[0].only("sif", "mode", "required", "pfd", "design", "region")
    rows = table.take(sorted(range(len(events)), key=urgency))
    return Decision(t("report.decision.hazop"), rows, terms=(("SIL", t("sif.sil_about")),))


PAGES = (
    StudyPage(
        "hazop",
        90,
        "health_and_safety",
        declares=(tables,),
        records={"hazop": worksheet.records, "sif": sif.records, "measures": measures.records},
        section=present.section,
        answer=Answer(20, present.headline, _hazop),
        sources=("thesis", "hazop"),
        shown_on="ranking",
    ),
)
