"""The parts of a study that have an answer of their own, for the overview and the reports.

Each topic is a module of this package with `headline(study, t)` and `section(study, t)`; both give None where the
study lacks that part. Each is named after the page that shows it.
"""

from collections.abc import Collection
from importlib import import_module

from rbm.analysis.ranking import ranking
from rbm.present.blocks import Headline, Section
from rbm.present.language import Language
from rbm.study.declare import TableSpec
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.tables import assets, costs, hazop, plan, surveys

TOPICS = ("ranking", "hazop", "plan", "costs", "assets", "review", "experts", "surveys")
DECISIONS = TOPICS[:6]  # The others explain the ranking, and decide nothing.


def headlines(study: Study, t: Language) -> dict[str, Headline]:
    found = {topic: import_module(f"rbm.present.{topic}").headline(study, t) for topic in DECISIONS}
    return {topic: headline for topic, headline in found.items() if headline}


def sections(study: Study, t: Language) -> dict[str, Section]:
    found = {topic: import_module(f"rbm.present.{topic}").section(study, t) for topic in TOPICS}
    return {topic: section for topic, section in found.items() if section}


def steps(study: Study) -> dict[str, bool]:
    """Each step of the chain, by its page, and whether the study has data for it."""

    def has(*specs: TableSpec) -> bool:
        return any(study.has(spec.name) and not spec.defaults for spec in specs)

    return {
        "assets": has(*assets.TABLES),
        "modes": study.has("modes"),
        "experts": study.has("experts"),
        "surveys": has(*surveys.TABLES),
        "ranking": bool(ranking(study).rated),
        "hazop": has(*hazop.TABLES),
        "plan": has(*plan.TABLES),
        "costs": has(*costs.TABLES),
    }


def first_answer(study: Study, tables: Collection[str]) -> str:
    """The page that best shows what those tables brought: that of their one topic, or else the overview."""
    pages = {"assets": assets, "costs": costs}
    found = {
        next((page for page, topic in pages.items() if TABLES[name] in topic.TABLES), "ranking") for name in tables
    }
    if found == {"ranking"} and not ranking(study).rated:
        return "modes" if study.has("modes") else "overview"
    return found.pop() if len(found) == 1 else "overview"
