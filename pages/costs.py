"""Keep the machine or replace it: the decision, the what-if, and the inputs."""

import streamlit as st

from pages.parts import clicks, findings, navigation, pairs, show, state, what_if
from pages.parts.costs import editors, first_form, results
from rbm.present.blocks import Headline
from rbm.present.problems import describe
from rbm.topics.costs import present as costs
from rbm.topics.costs.analysis import upkeep
from rbm.topics.costs.present import answers, verdict

t = navigation.start("costs")
study = state.study()
tried = what_if.applied(study)
headline = costs.headline(tried, t)

if headline:
    with navigation.actions():
        results.model(tried, t)
doubts = [*headline.cautions[1:], *(describe(problem, t) for problem in answers.warnings(tried))] if headline else []
findings.beside("costs", t, doubts)
with st.container():  # One element, so that the editors below keep their place.
    if headline:
        with clicks.made("answer"):
            show.answer(Headline(verdict.in_brief(tried, t)))
            show.troubles(headline.cautions[:1])
    else:
        navigation.needs(t("costs.empty"), "upload")
        first_form.draw(study, t)

names = ("compare", "why", "risk", "inputs") if headline else ("inputs",)
tab, area = show.tabs("costs", {name: t(f"costs.tab.{name}") for name in names}, editing=["inputs"])
with area:
    if tab in ("why", "risk") and (values := what_if.words(t)):
        show.caption(t("costs.with_what_if", values=values))
    if tab == "compare":
        results.opening(study, tried, t)
    elif tab == "why":
        results.why(tried, t)
    elif tab == "risk":
        results.risk(tried, t)
    elif tab == "inputs" and (headline or show.editing_switch(t("costs.use_tables"), "costs.use_tables")):
        editors.draw(study, t)
    if tab in ("compare", "inputs"):
        for pair in upkeep.pairs(study).values():
            pairs.one(study, t, pair)

navigation.finish(t, *costs.method(t))
