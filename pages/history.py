"""What the work orders say: the worst assets, each one's record, the modes' rates and the parts' lives."""

import streamlit as st

from pages.parts import navigation, show, state
from pages.parts.history import assets, cleaning, lives, modes
from rbm.topics.history import present as history

t = navigation.start("history")
study = state.study()

with st.container():  # One element, so that what follows keeps its place.
    with st.spinner(t("history.working")):
        headline = history.headline(study, t)
    if headline:
        show.answer(headline)
    if not study.has("work_orders"):
        navigation.needs(t("history.bring"), "upload")
    asking = cleaning.ask_types(study, t)

of_orders = ("assets", "asset", "cleaning") if study.has("work_orders") else ()
own = {"modes": study.has("history") or study.has("work_orders"), "lives": study.has("lives")}
names = (*of_orders, *own)
tab, area = show.tabs("history", {name: t(f"history.tab.{name}") for name in names}, [n for n in own if not own[n]])
with area:
    if tab == "assets":
        assets.worst(study, t)
    elif tab == "asset":
        assets.one(study, t)
    elif tab == "cleaning":
        cleaning.draw(study, t, with_types=not asking)
    elif tab == "modes":
        modes.draw(study, t)
    elif tab == "lives":
        lives.draw(study, t)

navigation.finish(t, *history.method(study, t))
