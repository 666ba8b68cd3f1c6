"""Every page, in the menu's order. A topic is a page with a part of the study, and is declared here once.

The menu, the link to the next page, the overview, the command line, the results workbook and the PDF all follow.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from rbm.present.blocks import Chart, Headline, Section
from rbm.present.language import Language
from rbm.study.declare import Column, TableSpec
from rbm.study.model import Study
from rbm.study.schema import DECLARED
from rbm.topics import decisions
from rbm.topics.assets import present as assets
from rbm.topics.assets.analysis import records as asset_records
from rbm.topics.costs import present as costs
from rbm.topics.costs.analysis import lcc, replacement
from rbm.topics.decisions import Decision
from rbm.topics.hazop import present as hazop
from rbm.topics.hazop.analysis import measures, sif, worksheet
from rbm.topics.history import present as history
from rbm.topics.history.analysis import lives, ranking_records, reliability
from rbm.topics.plan import present as plan
from rbm.topics.plan.analysis import schedule
from rbm.topics.plan.present import strategies as strategy
from rbm.topics.review import present as review
from rbm.topics.review.analysis import records as finding_records
from rbm.topics.risk.analysis.experts import records as expert_records
from rbm.topics.risk.analysis.ranking import ranking as ranked
from rbm.topics.risk.present import experts, ranking, surveys
from rbm.topics.strategy.analysis import budget

Records = list[dict[str, Any]]


@dataclass(frozen=True)
class Page:
    """`name` is the stem of its file in `pages/`, its address, and its key under `page` in the wording."""

    name: str
    group: Literal["start", "risk", "act", "decide"]
    icon: str  # A Material Symbol.


class Answer(NamedTuple):
    """How a topic that decides something shows on the overview and in the reports. Lower `order` is first.

    `picture` is for an overview that has room beside the top risks and the costs.
    """

    order: int
    headline: Callable[[Study, Language], Headline | None]
    decision: Callable[[Study, Language, Section], Decision]
    picture: Callable[[Study, Language], Chart | None] | None = None


@dataclass(frozen=True)
class Topic(Page):
    """Its tables and settings are those of the module of its name in `rbm/study/tables/`, if there is one.

    `records` gives its keys in the JSON. `section` gives None where the study lacks it. `sources` are keys under
    `report.source`. `uses` names another topic whose settings it depends on. Its tables, once uploaded, lead to the
    page `shown_on`, or else to its own. `filled` says whether it has data, where its own tables do not.
    """

    records: Mapping[str, Callable[[Study], Records]] = field(default_factory=dict)
    section: Callable[[Study, Language], Section | None] | None = None
    answer: Answer | None = None
    sources: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    shown_on: str | None = None
    filled: Callable[[Study], bool] | None = None

    @property
    def tables(self) -> Sequence[TableSpec]:
        return DECLARED[self.name].TABLES if self.name in DECLARED else ()

    @property
    def settings(self) -> Sequence[Column]:
        return DECLARED[self.name].SETTINGS if self.name in DECLARED else ()

    def has_data(self, study: Study) -> bool:
        return self.filled(study) if self.filled else any(study.has(s.name) and not s.defaults for s in self.tables)


PAGES: tuple[Page, ...] = (
    Page("overview", "start", "home"),
    Page("upload", "start", "upload_file"),
    Topic(
        "assets",
        "start",
        "factory",
        records={"assets": asset_records},
        section=assets.section,
        answer=Answer(50, assets.headline, decisions.of_assets, assets.picture),
        sources=("criticality", "tailored"),
    ),
    Topic(
        "history",
        "start",
        "history",
        records={"reliability": reliability.records, "life_fits": lives.records},
        section=history.section,
        answer=Answer(60, history.headline, decisions.of_history, history.picture),
        sources=("history",),
    ),
    Topic("modes", "risk", "list_alt", shown_on="ranking"),
    Topic(
        "experts",
        "risk",
        "groups",
        records={"experts": expert_records},
        section=experts.section,
        sources=("thesis",),
        shown_on="ranking",
    ),
    Topic("surveys", "risk", "fact_check", section=surveys.section, sources=("thesis",), shown_on="ranking"),
    Topic(
        "ranking",
        "risk",
        "leaderboard",
        records={"ranking": ranking_records.records},
        section=ranking.section,
        answer=Answer(10, ranking.headline, decisions.of_ranking),
        sources=("thesis", "modes"),
        uses=("modes",),
        filled=lambda study: bool(ranked(study).rated),
    ),
    Topic(
        "hazop",
        "act",
        "health_and_safety",
        records={"hazop": worksheet.records, "sif": sif.records, "measures": measures.records},
        section=hazop.section,
        answer=Answer(20, hazop.headline, decisions.of_hazop),
        sources=("thesis", "hazop"),
        shown_on="ranking",
    ),
    Topic(
        "strategy",
        "act",
        "alt_route",
        records={"strategies": budget.records},
        section=strategy.section,
        answer=Answer(25, strategy.headline, decisions.of_strategy),
        sources=("strategy",),
    ),
    Topic(
        "plan",
        "act",
        "calendar_month",
        records={"plan": lambda study: schedule.records(study, Language().today)},
        section=plan.section,
        answer=Answer(30, plan.headline, decisions.of_plan),
        sources=("thesis",),
        shown_on="ranking",
    ),
    Topic(
        "costs",
        "decide",
        "payments",
        records={"lcc": lcc.records, "replacement": replacement.records},
        section=costs.section,
        answer=Answer(40, costs.headline, decisions.of_costs),
        sources=("thesis",),
    ),
    Topic(
        "review",
        "decide",
        "rule",
        records={"findings": finding_records},
        section=review.section,
        answer=Answer(90, review.headline, decisions.of_review),
        shown_on="ranking",
    ),
    Page("share", "decide", "share"),
    Page("settings", "decide", "tune"),
)
TOPICS = {page.name: page for page in PAGES if isinstance(page, Topic)}
ANSWERS = dict(
    sorted(((n, topic.answer) for n, topic in TOPICS.items() if topic.answer), key=lambda pair: pair[1].order)
)


def headlines(study: Study, t: Language) -> dict[str, Headline]:
    """The answers of the topics that decide something."""
    return {name: headline for name, answer in ANSWERS.items() if (headline := answer.headline(study, t))}


def sections(study: Study, t: Language) -> dict[str, Section]:
    """First the topics that decide something, then those that explain them."""
    makers = {name: TOPICS[name].section for name in (*ANSWERS, *TOPICS)}
    return {name: section for name, make in makers.items() if make and (section := make(study, t))}


def to_look_at(study: Study, t: Language) -> list[str]:
    """The pages that a shared link offers: those with an answer, and none that only takes data in."""
    answered = [name for name, answer in ANSWERS.items() if name == "review" or answer.headline(study, t)]
    return [page.name for page in PAGES if page.name in ("overview", *answered, "share")]


def first_answer(study: Study, tables: Collection[str]) -> str:
    """The page that best shows what those tables brought: that of their one topic, or else the overview."""
    brought = [topic for topic in TOPICS.values() if any(spec.name in tables for spec in topic.tables)]
    found = {topic.shown_on or topic.name for topic in brought}
    if found == {"ranking"} and not TOPICS["ranking"].has_data(study):
        return "modes" if study.has("modes") else "overview"
    return found.pop() if len(found) == 1 else "overview"
