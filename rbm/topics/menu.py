"""Every page in the menu's order, gathered from the topics, and what they answer together."""

from collections.abc import Collection

from rbm import topics
from rbm.present.blocks import Headline, Section
from rbm.present.language import Language
from rbm.present.pages import Page, StudyPage
from rbm.study.model import Study

_OWN = (
    Page("overview", 10, "home"),
    Page("upload", 20, "upload_file"),
    Page("share", 900, "share"),
    Page("settings", 910, "tune"),
)
PAGES: tuple[Page, ...] = tuple(
    sorted((*_OWN, *(page for module in topics.modules("pages") for page in module.PAGES)), key=lambda page: page.place)
)
HOSTS = {page.name: page.within or page.name for page in PAGES}
MENU = tuple(page.name for page in PAGES if not page.within and page.name != "settings")  # That is in the sidebar.
STUDY_PAGES = {page.name: page for page in PAGES if isinstance(page, StudyPage)}
ANSWERS = dict(
    sorted(((n, topic.answer) for n, topic in STUDY_PAGES.items() if topic.answer), key=lambda pair: pair[1].order)
)


def headlines(study: Study, t: Language) -> dict[str, Headline]:
    """The answers of the topics that decide something."""
    return {name: headline for name, answer in ANSWERS.items() if (headline := answer.headline(study, t))}


def sections(study: Study, t: Language) -> dict[str, Section]:
    """First the topics that decide something, then those that explain them."""
    makers = {name: STUDY_PAGES[name].section for name in (*ANSWERS, *STUDY_PAGES)}
    return {name: section for name, make in makers.items() if make and (section := make(study, t))}


def to_look_at(study: Study, t: Language) -> list[str]:
    """The pages that a shared link offers: those with an answer, and none that only takes data in."""
    answered = [HOSTS[name] for name, answer in ANSWERS.items() if answer.headline(study, t)]
    return [name for name in MENU if name in ("overview", *answered, "share")]


def first_answer(study: Study, tables: Collection[str]) -> str:
    """The page that best shows what those tables brought: that of their one topic, or else the overview."""
    brought = [topic for topic in STUDY_PAGES.values() if any(spec.name in tables for spec in topic.tables)]
    found = {topic.shown_on or topic.name for topic in brought}
    if len(found) > 1 or (found == {"history"} and "work_orders" in tables):
        found = {HOSTS[name] for name in found}
    if found == {"machines"} and study.has("news"):
        return "overview"
    if found == {"ranking"} and not STUDY_PAGES["ranking"].has_data(study):
        return "modes" if study.has("modes") else "overview"
    return found.pop() if len(found) == 1 else "overview"
