"""The experts' answers, what they come to, and the consequences."""

import streamlit as st

from pages.parts import editor, findings, frequency_guide, inputs, navigation, show, state, visitor
from pages.parts.asking import confidence, owner
from rbm.present.blocks import Headline
from rbm.study.schema import TABLES
from rbm.topics.risk.lookups.modes import has_money_bands
from rbm.topics.risk.present import surveys
from rbm.topics.risk.present.guides import consequence_guide, frequency_line, term_guide
from rbm.topics.risk.present.modes import mode_names
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

t = navigation.start("surveys")
study = state.study()
ready = study.has("modes") and study.has("experts")


def label(name: str) -> str:
    return t.show(TABLES[name].label)


def trace() -> None:
    modes = mode_names(study)
    with st.container(horizontal=True):
        code = inputs.pick(t("surveys.mode"), list(modes), modes.__getitem__, "mode", width=480)
        name = inputs.pick(t("surveys.which"), SURVEY_NAMES[:2], label, "surveys.trace", buttons=True)
    sentence, chart, voices = surveys.trace(study, t, name, code)
    show.text(sentence)
    if chart:
        show.caption(f"{t('surveys.fuzzy_about')} {t('surveys.crisp_about')}")
        show.chart(chart)
        show.table(voices, t, key="voices")


def scale() -> None:
    if tab != "answers":  # That has the choice itself.
        frequency_guide.draw(study, t)
    show.chart(surveys.membership_chart(study, t))
    show.table(term_guide(study, t), t, title=True)


def results() -> None:
    if headline:
        show.text(headline.sentence)
    show.table(surveys.listing(study, t), t)
    show.caption(f"{t('surveys.crisp_about')} {t('surveys.index_help')}")


def answers() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        tables = confidence.tables()
        name = inputs.pick(t("surveys.which"), tables, label, "surveys.table", width=170, label_visibility="collapsed")
        with st.popover(t("surveys.how_asked"), icon=":material/tune:"):
            show.text(f"{t.show(TABLES[name].help)} {t('surveys.skip_hint')}")
            confidence.draw(t)
            frequency_guide.choose(study, t)
    editor.table(name, t, per_mode=True)
    if name == "probability":
        show.caption(frequency_line(study, t))
    show.fold(t("surveys.results_tab"), results)
    show.fold(t("surveys.trace_tab"), trace)


headline = surveys.headline(study, t)
findings.beside("surveys", t, headline.cautions if headline else ())
with st.container():
    if headline:
        show.answer(Headline(surveys.in_brief(study, t)))
    elif study.has("modes"):
        navigation.needs(t("surveys.no_answers"), "upload")
    else:
        navigation.needs(t("surveys.empty"), "modes", "upload")

names = {"answers": t("surveys.answers")} if ready else {}
names |= {"ask": t("ask.tab")} if study.has("modes") and visitor.may(visitor.SHARE) else {}
names |= {"consequences": label("consequences")} if study.has("modes") else {}
tab, area = show.tabs("surveys", names, useful="answers" if headline else "ask")
with area:
    if tab == "ask":
        owner.draw(t)
    elif tab == "answers":
        answers()
    elif tab == "consequences":
        show.caption(t.show(TABLES["consequences"].help))
        editor.table("consequences", t, per_mode=True)
        show.table(consequence_guide(study, t), t, title=True)
        if not has_money_bands(study):
            show.caption(t("guide.no_bands", currency=study.setting("currency")))
    if tab != "ask":
        show.fold(label("scale"), scale)

navigation.finish(t, *surveys.method(study, t))
