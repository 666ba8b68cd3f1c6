"""The page's layout, which three addresses open: the ranking, one failure, or several being answered together."""

import streamlit as st

from pages.parts import findings, inputs, navigation, show, state, visitor
from pages.parts.findings.places import ASKED_FOR, FAILURE
from pages.parts.ranking import charts, failure, rating, register, starting, table, tasks, together
from rbm.present.language import Language
from rbm.study import held
from rbm.study.model import Study
from rbm.topics.plan.present import strategies
from rbm.topics.risk.analysis.ranking import ranking as rank
from rbm.topics.risk.edits.method import with_full_scale
from rbm.topics.risk.present import ranking


def _tabs(study: Study, t: Language) -> None:
    result = rank(study)
    names = ["ranking", *["charts"] * bool(result.rated), *["strategy"] * bool(result.modes), "modes"]
    drafted = "modes" if held.of(study, "modes") else ""  # Rows that do not count yet are not left out of sight.
    tab, area = show.tabs("ranking", {name: t(f"ranking.tab.{name}") for name in names}, useful=drafted)
    with area:
        if tab == "charts":
            charts.draw(study, t)
        elif tab == "strategy":
            tasks.draw(study, t)
        elif tab == "modes":
            register.draw(study, t)
        elif not result.modes:
            starting.first(t)
        elif codes := rating.in_hand(study):
            rating.draw(study, t, codes)
        else:
            table.draw(study, t)


def draw(t: Language) -> None:
    study = state.study()
    if navigation.arrived():
        inputs.preselect(FAILURE, state.workspace().scratch.pop(ASKED_FOR, ""))
        together.leave()
    findings.beside("ranking", t)
    code, several = failure.opened(study), together.chosen(study) if visitor.may(visitor.EDIT) else []
    with st.container(key=f"failures-{bool(code)}-{bool(several)}"):
        if code:
            failure.draw(study, t, code)
        elif several:
            together.draw(study, t, several)
        else:
            with st.container():  # One element, so that what follows keeps its place.
                if headline := ranking.in_short(study, t):
                    show.answer(headline)
                if note := ranking.scale_note(study, t):
                    with st.container(horizontal=True, vertical_alignment="center"):
                        st.caption(show.md(note), width="content")
                        inputs.action(t("ranking.use_full_scale"), with_full_scale, t, "ranking.full_scale")
            _tabs(study, t)
    navigation.finish(t, *ranking.method(study, t), t("modes.method"), *strategies.method(t))
