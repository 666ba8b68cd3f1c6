"""Its pages, with the few rows that each decision turns on."""

from rbm.present.blocks import Section
from rbm.present.language import Language
from rbm.present.pages import Answer, Decision, StudyPage
from rbm.study.model import Study
from rbm.topics.history import present, tables
from rbm.topics.history.analysis import lives, reliability, with_rates


def _history(study: Study, t: Language, section: Section) -> Decision:
    if not section.listings or not (table := section.listings[0]).among("asset"):
        return Decision(t("page.history.title"))
    keys = table.among("asset", "failures", "trend", "downtime_hours", "failure_cost")
    return Decision(t("page.history.title"), table.only(*keys, *table.among("orders")))


PAGES = (
    StudyPage(
        "history",
        40,
        "history",
        within="machines",
        declares=(tables,),
        records={"reliability": reliability.records, "life_fits": lives.records},
        extends={"ranking": with_rates},
        section=present.section,
        answer=Answer(60, present.headline, _history, present.picture),
        sources=("history",),
    ),
)
