"""Its pages, with the few rows that each decision turns on."""

from rbm.present.blocks import Section
from rbm.present.language import Language
from rbm.present.pages import Answer, Decision, StudyPage
from rbm.study.model import Study
from rbm.topics.actions import tables as action_tables
from rbm.topics.plan import present, tables
from rbm.topics.plan.analysis import schedule
from rbm.topics.plan.present import strategies
from rbm.topics.strategy import tables as strategy_tables
from rbm.topics.strategy.analysis import budget


def _strategy(study: Study, t: Language, section: Section) -> Decision:
    return Decision(t("page.strategy.title"))


def _plan(study: Study, t: Language, section: Section) -> Decision:
    return Decision(t("report.decision.plan"))


PAGES = (
    # The strategies' page is here, since what it sums up is how they change the plan.
    StudyPage(
        "strategy",
        100,
        "alt_route",
        within="ranking",
        declares=(strategy_tables,),
        records={"strategies": budget.records},
        section=strategies.section,
        answer=Answer(25, strategies.headline, _strategy),
        sources=("strategy",),
    ),
    StudyPage(
        "plan",
        110,
        "calendar_month",
        declares=(action_tables, tables),
        records={"plan": lambda study: schedule.records(study, Language().today)},
        section=present.section,
        answer=Answer(30, present.headline, _plan),
        sources=("thesis",),
        shown_on="ranking",
    ),
)
