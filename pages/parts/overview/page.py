"""The study at a glance; or, while it is empty, where to begin."""

import streamlit as st

from pages.parts import dashboard, show, start_buttons, state, visitor, what_if
from pages.parts.overview import review
from rbm.present.language import Language
from rbm.topics import overview


def draw(t: Language) -> None:
    if show.opened("overview") == "review":
        st.button(t("page.overview.title"), on_click=show.open_tab, args=("overview", ""), icon=":material/arrow_back:")
        review.draw(t)
        return
    study = state.study()
    tried = what_if.applied(study)
    decisions = overview.decisions(tried, t)

    start_buttons.buttons(t)
    if decisions:
        dashboard.draw(study, tried, decisions, t)
    elif visitor.may(visitor.EDIT):
        dashboard.ask_aim(t)
    else:
        show.info(t("overview.nothing_shared"))

    if terms := overview.terms(tried, t):
        with st.expander(t("overview.terms_title"), icon=":material/help:"):
            show.text("\n".join(terms))
