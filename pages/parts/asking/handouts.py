"""Asking by file: a questionnaire workbook for each expert, and the questions for an online form."""

import streamlit as st

from pages.parts import hosting, inputs, navigation, show, state
from pages.parts.asking import confidence
from rbm.exporting.form_titles import QUESTIONS_A_FORM, forms
from rbm.exporting.questionnaire import questionnaires
from rbm.present.language import Language
from rbm.study.schema import TABLES
from rbm.topics.risk.edits.answering import QUESTIONS
from rbm.topics.risk.tables.surveys import TERM


def workbooks(t: Language) -> None:
    study, questions = state.study(), QUESTIONS[confidence.chosen()]
    show.text(t("ask.workbooks_about"))
    with st.container(horizontal=True, vertical_alignment="center"):
        show.download(
            t("ask.workbooks_get"),
            lambda: questionnaires(study, t, questions),
            t("questionnaire.file"),
            "zip",
            key="questionnaires",
            type="primary",
            on_click=lambda: state.workspace().keep(hosting.site()),  # The files come back to this study.
        )
        navigation.link("upload", t("ask.upload"))


def form_questions(t: Language) -> None:
    show.text(t("ask.form_about", most=QUESTIONS_A_FORM))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        surveys = QUESTIONS[confidence.chosen()]
        survey = inputs.pick(t("surveys.which"), surveys, lambda n: t.show(TABLES[n].label), "form.survey", width=280)
        split = forms(state.study(), survey, t)
        part = inputs.pick(
            t("ask.form"),
            range(len(split)),
            lambda n: t("ask.form_of", number=n + 1, count=len(split)),
            "form.part",
            width=200,
        )
        navigation.link("upload", t("ask.upload"))
    left, right = st.columns([3, 1])
    with left:
        show.caption(t("ask.form_titles"))
        st.code("\n".join(split[part]), language=None, height=320)
    with right:
        show.caption(t("ask.form_choices"))
        st.code("\n".join(TERM.options(t.code)), language=None)
