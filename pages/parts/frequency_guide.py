"""Choosing the frequency guide that the experts answer by."""

from pages.parts import inputs, show
from rbm.present.language import Language
from rbm.study.declare import Column
from rbm.study.model import Study
from rbm.study.text import Label
from rbm.topics.risk.edits.method import with_frequency_guide
from rbm.topics.risk.lookups.surveys import frequency_guide
from rbm.topics.risk.present.guides import frequency_line
from rbm.topics.risk.tables.surveys import FREQUENCY_GUIDES

_CHOICE = Column("guide", Label("", ""), required=True)


def _change(study: Study, guide: str) -> Study:
    return with_frequency_guide(study, guide) if guide in FREQUENCY_GUIDES else study


def choose(study: Study, t: Language) -> None:
    chosen = frequency_guide(study) or "own"
    names = {name: t(f"guide.named.{name}") for name in (*FREQUENCY_GUIDES, chosen)}
    about = show.md(t("guide.choice_help"))
    inputs.entry(_CHOICE, chosen, _change, t, "frequency_guide", t("guide.choice"), names, help=about, width=400)


def draw(study: Study, t: Language) -> None:
    choose(study, t)
    show.caption(frequency_line(study, t))
