"""The page's layout, which three addresses open."""

import streamlit as st

from pages.parts import findings, navigation, show, state
from pages.parts.assets import tab as criticality
from pages.parts.machines import failures, questions, records, story
from rbm.present.blocks import Headline
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.analysis.ranking import rankings
from rbm.topics.history import present as history
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.machines import present as machines
from rbm.topics.machines.analysis.rows import known, rows


def _answer(study: Study, t: Language) -> Headline | None:
    """Of one machine, or of orders that cannot be counted yet, the record says more than the list."""
    if study.has("work_orders") and (len(rows(study, t.today)) < 2 or not log(study).corrective.any()):
        return (said := history.headline(study, t)) and Headline(said.sentence)
    return machines.headline(study, t)


def draw(t: Language) -> None:
    study = state.study()
    with st.container():  # One element, so that what follows keeps its place.
        with st.spinner(t("history.working")):
            headline = _answer(study, t)
        if headline:
            show.answer(headline)
        if not known(study) and not rankings(study):
            navigation.needs(t("machines.bring"), "upload")
        questions.draw(study, t)
    findings.beside("machines", t, questions.doubts(study, t))
    shown = {
        "machines": known(study),
        "history": any(map(study.has, ("work_orders", "history", "lives"))),
        "assets": bool(rankings(study)),
        "records": study.has("work_orders"),
    }
    names = [name for name in shown if name != "machines" or shown[name]]
    if not known(study):  # It opens on what the study has, or else on the list to paste.
        names.sort(key=lambda name: (name != "assets" or not shown[name], name != "records"))
    labels = {name: t(f"machines.tab.{name}") for name in names}
    tab, area = show.tabs("machines", labels, [name for name in names if not shown[name]])
    method = (t("machines.how"), *history.method(study, t))
    with area:
        if tab == "machines":
            story.draw(study, t)
        elif tab == "history":
            failures.draw(study, t)
        elif tab == "assets":
            method = criticality.draw(study, t)
        elif tab == "records":
            records.draw(study, t)
    navigation.finish(t, *method)
