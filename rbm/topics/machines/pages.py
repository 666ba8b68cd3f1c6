"""Its page, which shows the failure history and the criticality too."""

from rbm.present.blocks import Headline, Section
from rbm.present.language import Language
from rbm.present.pages import Answer, Decision, StudyPage
from rbm.study.model import Study
from rbm.topics.fleet import tables as fleet_tables
from rbm.topics.machines import present, tables
from rbm.topics.machines.analysis import rows


def _decision(study: Study, t: Language, section: Section) -> Decision:
    table = section.listings[0]
    return Decision(t("page.machines.title"), table.only(*table.among("machine", "state", "zone", "meter", "due")))


def _listed(study: Study, t: Language) -> Headline | None:
    """Without a list or readings, the failure history has said it all."""
    return present.headline(study, t) if study.has("machines") or study.has("readings") else None


def _section(study: Study, t: Language) -> Section | None:
    if not (headline := _listed(study, t)):
        return None
    listings = (present.listing(study, t, t.today),)
    return Section(t("page.machines.title"), headline, listings=listings, method=(t("machines.how"),))


PAGES = (
    StudyPage(
        "machines",
        25,
        "precision_manufacturing",
        declares=(fleet_tables, tables),
        records={"machines": rows.records},
        section=_section,
        answer=Answer(45, _listed, _decision),
    ),
)
