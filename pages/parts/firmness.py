"""The ranking page's fold on how firm the ranking is."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from pages.parts import inputs, navigation, show, state
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.review.tables import SIMULATION
from rbm.topics.risk.analysis.agreement import overall
from rbm.topics.risk.analysis.firmness import borderline, can_vary
from rbm.topics.risk.present.ranking import agreement, firmness


def _choice(t: Language, words: Mapping[Any, str], key: str) -> Any:
    return inputs.pick(t("firmness.show"), list(words), words.__getitem__, key, True, label_visibility="collapsed")


def _simulation(study: Study, t: Language) -> None:
    """It runs for the study as it stood when the button was pressed: an edit does not start it again."""
    asked = state.remember("simulated", dict[str, Study])
    with st.container():
        if not can_vary(study):
            show.info(t("firmness.all_typed"))
            return
        if asked.get("ranking") != study:
            show.text(t("firmness.about"))
            st.button(t("firmness.run"), "firmness.run", type="primary", on_click=lambda: asked.update(ranking=study))
        else:
            with st.spinner(t("firmness.running")):
                show.answer(firmness.answer(study, t))
            if near := firmness.near_limit(study, t):
                show.info(near)
            show.chart(firmness.chart(study, t))
            words = {True: t("firmness.borderline_table"), False: t("firmness.table")}
            only = bool(borderline(study)) and _choice(t, words, "firmness.only")
            show.table(firmness.listing(study, t, only), t)
        show.caption(firmness.basis(study, t))
    with st.container(horizontal=True):
        for name in (*(setting.name for setting in SIMULATION), "simulation_seed"):
            inputs.setting(name, t, width=230)


def _experts(study: Study, t: Language) -> None:
    answer, experts, moves = firmness.without_each(study, t)
    show.answer(answer)
    show.caption(t("firmness.without_about"))
    show.table(experts, t)
    if moves:
        show.table(moves, t, title=True)


def _agreement(study: Study, t: Language) -> None:
    show.answer(agreement.answer(study, t))
    show.caption(agreement.basis(study, t))
    if listing := agreement.listing(study, t):
        show.table(listing, t, title=True, pinned=True)


def _again(study: Study, t: Language) -> None:
    answer, listing = agreement.second_round(study, t)
    show.answer(answer)
    show.caption(
        t("firmness.again_about", share=study.setting("survey_concordance"), gap=study.setting("disagreement_terms"))
    )
    if listing:
        show.table(listing, t, pinned=True)


_VIEWS = {"simulation": _simulation, "experts": _experts, "agreement": _agreement, "again": _again}


def draw(study: Study, t: Language) -> None:
    if not overall(study):
        navigation.needs(t("firmness.all_typed"), "surveys")
        return
    view = _choice(t, {name: t(f"firmness.view.{name}") for name in _VIEWS}, "firmness.view")
    if view != "simulation" and all(survey.experts < 2 for survey in overall(study)):
        navigation.needs(t("firmness.one_expert"), "experts", "surveys")
    else:
        _VIEWS[view](study, t)
