"""The study at a glance; or, while it is empty, where to begin."""

import streamlit as st

from pages.parts import dashboard, navigation, show, start_buttons, state, visitor, what_if
from rbm.topics import overview

t = navigation.start("overview")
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
