"""The tab from which the owner asks the experts."""

import streamlit as st

from pages.parts import frequency_guide, inputs, show, state
from pages.parts.asking import confidence, handouts, links, workshop
from rbm.present.language import Language
from rbm.topics.risk.edits.starting import with_experts

_WAYS = {"link": links.draw, "workshop": workshop.draw, "workbook": handouts.workbooks, "form": handouts.form_questions}


def _names_box(t: Language) -> None:
    """The quickest way to a panel."""
    with st.form("names", border=False, width=520):
        typed = st.text_area(t("ask.names"), placeholder=t("ask.names_hint"), key="ask.names")
        if st.form_submit_button(t("ask.add_names"), type="primary") and typed.strip():
            if not (refused := inputs.apply(with_experts(state.study(), typed))):
                st.rerun()
            show.problems(refused, t)


def draw(t: Language) -> None:
    with st.container(horizontal=True):
        # A new box for each way, so that it does not keep the keys that the workshop is answered with.
        with st.container(key=f"way-{inputs.picked('ask.way', list(_WAYS))}", width=240):
            way = inputs.pick(t("ask.way"), list(_WAYS), lambda way: t(f"ask.ways.{way}"), "ask.way")
        confidence.draw(t)
        with st.container():
            frequency_guide.draw(state.study(), t)
    if way in ("link", "workshop") and not state.study().has("experts"):
        _names_box(t)
    else:
        _WAYS[way](t)
