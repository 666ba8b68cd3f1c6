"""What the upload page hands out: the template, questionnaires, form questions and the study itself."""

from functools import partial

import streamlit as st

from pages.parts import inputs, navigation, show
from rbm.files.writing.form_titles import QUESTIONS_A_FORM, forms
from rbm.files.writing.questionnaire import questionnaires
from rbm.files.writing.workbook import template
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.tables.surveys import SURVEY_NAMES, TERM
from rbm.study.text import LANGUAGES


def workbooks(study: Study, t: Language) -> None:
    left, middle, right = st.columns(3, border=True)
    with left:
        show.heading(t("upload.template"))
        show.text(t("upload.template_about"))
        for other in sorted(map(Language, LANGUAGES), key=lambda language: language != t):
            label = t(f"upload.template_in.{other.code}")
            show.download(
                label,
                partial(template, other),
                other("workbook.template_file"),
                key=f"template.{other.code}",
            )
    with middle:
        show.heading(t("upload.questionnaires"))
        show.text(t("upload.questionnaires_about"))
        if study.has("modes"):
            show.download(
                t("upload.questionnaires_get"),
                lambda: questionnaires(study, t),
                t("questionnaire.file"),
                "zip",
                key="questionnaires",
            )
        else:
            navigation.needs(t("upload.needs_modes"), "modes")
    with right:
        show.heading(t("upload.study"))
        show.text(t("upload.study_about"))
        show.study_download(t, key="study")


def form_questions(study: Study, t: Language) -> None:
    if not study.has("modes"):
        navigation.needs(t("upload.needs_modes"), "modes")
        return
    show.text(t("upload.form_about", most=QUESTIONS_A_FORM))
    with st.container(horizontal=True):
        survey = inputs.pick(
            t("surveys.which"), SURVEY_NAMES, lambda name: t.show(TABLES[name].label), "form.survey", width=280
        )
        split = forms(study, survey, t)
        part = inputs.pick(
            t("upload.form"),
            range(len(split)),
            lambda n: t("upload.form_of", number=n + 1, count=len(split)),
            "form.part",
            width=200,
        )
    left, right = st.columns([3, 1])
    with left:
        show.caption(t("upload.form_titles"))
        st.code("\n".join(split[part]), language=None, height=320)
    with right:
        show.caption(t("upload.form_choices"))
        st.code("\n".join(TERM.options(t.code)), language=None)
