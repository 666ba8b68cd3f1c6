"""What is due this week, what the year costs, and what a budget buys."""

import streamlit as st

from pages.parts import findings, navigation, show, state
from pages.parts.plan import budget, editing, files, week, year
from rbm.present.blocks import Headline
from rbm.topics.plan import present as plan
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.present.week import sentence

EDITING = "plan.editing"

t = navigation.start("plan")
editing.keep_dates(t)
study = state.study()
dated = schedule(study, t.today)

with navigation.actions():
    files.draw(study, dated, t)
findings.beside("plan", t, plan.to_fix(study, t, t.today), lambda: editing.remedies(study, dated, t))
with st.container():  # One element, so that the editor below keeps its place.
    if said := sentence(study, dated, t):
        show.answer(Headline(said))
    if not dated.size:
        navigation.needs(t("plan.empty"), "upload", "hazop", "strategy")

if not dated.size:
    state.put(EDITING, True)
names = ("week", "year", "budget") if dated.size else ("year", *["budget"] * study.has("strategy"))
tab, area = show.tabs("plan", {name: t(f"plan.tab.{name}") for name in names})
with area:
    if tab == "week":
        week.draw(study, dated, t)
    elif tab == "budget":
        budget.draw(study, t)
    elif show.editing_switch(t("plan.edit"), EDITING, disabled=not dated.size):
        editing.draw(study, dated, t)
    elif dated.size:
        year.draw(study, dated, t)

navigation.finish(t, *plan.method(t))
