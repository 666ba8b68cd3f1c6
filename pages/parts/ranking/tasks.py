"""What the questions have decided, for every failure."""

from functools import partial

import streamlit as st

from pages.parts import editor, inputs, show, visitor
from pages.parts.findings.places import FAILURE
from rbm.present.blocks import Headline
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.plan.present import strategies as strategy
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.strategy.analysis.working import strategies


def _others(study: Study, t: Language) -> None:
    inputs.setting("other_modes", t, width=360)
    show.text(strategy.others_sentence(study, t))
    show.table(strategy.others(study, t), t)


def draw(study: Study, t: Language) -> None:
    headline, unrated = strategy.opening(study, t), ranking(study).unrated_count
    with st.container(horizontal=True, vertical_alignment="center"):
        none = t("strategy.unrated", count=unrated) if unrated else t("strategy.none_matter")
        st.markdown(show.line(headline.sentence if headline else none), width="stretch")
        waiting = next((code for code, one in strategies(study).items() if not one.decided), None)
        if waiting and visitor.may(visitor.EDIT):
            opening = (FAILURE, waiting)
            st.button(t("strategy.start"), "strategy.start", type="primary", on_click=inputs.preselect, args=opening)
    with st.container():
        if listing := strategy.listing(study, t):
            show.table(listing, t)
        said = headline or Headline("")
        show.figures(said.figures)
        show.troubles(said.cautions)
    show.editing_fold(t("strategy.edit_all"), lambda: editor.table("strategy", t, per_mode=True))
    if others := strategy.others(study, t):
        show.fold(others.title, partial(_others, study, t))
