"""Keep the machine or replace it: the decision, the what-if, and the inputs."""

from functools import partial

import streamlit as st

from pages.parts import findings, navigation, pairs, show, state, what_if
from pages.parts.costs import cards, controls, editors, first_form, results
from rbm.exporting.cost_model_size import MOST_FORMULAS, formulas
from rbm.present.blocks import Headline
from rbm.topics.costs import present as costs
from rbm.topics.costs.analysis import upkeep
from rbm.topics.costs.present import answers, timing

t = navigation.start("costs")
study = state.study()
tried = what_if.applied(study)


def model_workbook(notice: str) -> bytes:
    from rbm.exporting.cost_model import cost_workbook

    return cost_workbook(tried, t, notice)


with st.container():
    if headline := costs.headline(tried, t):
        show.answer(Headline(headline.sentence, cautions=headline.cautions))
        picture, panel = st.columns([11, 9])
        with picture:
            show.chart(costs.main_chart(tried, t))
            show.caption(answers.basis(tried, t))
        with panel:
            controls.panel(study, tried, t)
        cards.draw(study, tried, t)
        for pair in upkeep.pairs(study).values():
            pairs.one(study, t, pair)
        show.problems(answers.warnings(tried), t, key="costs")
    else:
        navigation.needs(t("costs.empty"), "upload")
        first_form.draw(study, t)

findings.beside("costs", t)

names = ("why", "when", "risk", "details", "inputs") if headline else ("inputs",)
tab, area = show.tabs("costs", {name: t(f"costs.tab.{name}") for name in names}, editing=["inputs"])
with area:
    if tab == "why":
        results.bullets(answers.plain(tried, t) or timing.sentences(tried, t))
        fold = show.fold if study.has("saved_scenarios") else show.editing_fold
        fold(t("costs.tab.scenarios"), lambda: results.scenarios(study, t))
    elif tab == "when":
        results.when(tried, t)
    elif tab == "risk":
        results.risk(tried, t)
    elif tab == "details":
        results.more_charts(tried, t)
        results.tables(tried, t)
    elif tab == "inputs":
        editors.draw(study, t)

if headline and formulas(tried) > MOST_FORMULAS:
    show.info(t("costs.model_too_large", count=formulas(tried), most=MOST_FORMULAS))
elif headline:
    workbook = partial(model_workbook, what_if.notice(t))
    show.download(t("costs.download_model"), workbook, t("page.costs.title"), key="costs.model")
navigation.finish(t, *costs.method(t))
