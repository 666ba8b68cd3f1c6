"""The experts' answers, what they come to, and the consequences."""

import streamlit as st

from pages.parts import editor, findings, frequency_guide, inputs, navigation, show, state, visitor
from pages.parts.asking import confidence, owner
from rbm.study.schema import TABLES
from rbm.topics.risk.lookups.modes import has_money_bands
from rbm.topics.risk.present import surveys
from rbm.topics.risk.present.guides import consequence_guide, term_guide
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
    frequency_guide.draw(study, t)
    show.chart(surveys.membership_chart(study, t))
    show.table(term_guide(study, t), t, title=True)


if headline := surveys.headline(study, t):
    show.answer(headline)
elif study.has("modes"):
    navigation.needs(t("surveys.no_answers"), "upload")
else:
    navigation.needs(t("surveys.empty"), "modes", "upload")
findings.beside("surveys", t)

names = {"answers": t("surveys.answers")} if ready else {}
if study.has("modes") and visitor.may(visitor.SHARE):
    names["ask"] = t("ask.tab")
    if not headline:
        state.remember("tabs", dict[str, str]).setdefault("surveys", "ask")
names |= {"results": t("surveys.results_tab")} if ready else {}
names |= {"consequences": label("consequences")} if study.has("modes") else {}
tab, area = show.tabs("surveys", names)
with area:
    if tab == "ask":
        owner.draw(t)
    elif tab == "answers":
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = inputs.pick(t("surveys.which"), confidence.tables(), label, "surveys.table", buttons=True)
            confidence.draw(t)
        show.caption(f"{t.show(TABLES[name].help)} {t('surveys.skip_hint')}")
        with st.container():
            if name == "probability":
                frequency_guide.draw(study, t)
        editor.table(name, t, per_mode=True)
    elif tab == "results":
        show.table(surveys.listing(study, t), t)
        show.caption(f"{t('surveys.crisp_about')} {t('surveys.index_help')}")
        show.fold(t("surveys.trace_tab"), trace)
    elif tab == "consequences":
        show.caption(t.show(TABLES["consequences"].help))
        editor.table("consequences", t, per_mode=True)
        show.table(consequence_guide(study, t), t, title=True)
        if not has_money_bands(study):
            show.caption(t("guide.no_bands", currency=study.setting("currency")))
    if tab not in ("ask", "answers"):  # Those have the guide themselves.
        show.fold(label("scale"), scale)

navigation.finish(t, *surveys.method(study, t))
