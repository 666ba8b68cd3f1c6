"""What the upload page hands out: the template and the study itself."""

from functools import partial

import streamlit as st

from pages.parts import navigation, show
from rbm.exporting.workbook import template
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import LANGUAGES


def workbooks(study: Study, t: Language) -> None:
    with st.container(width=420):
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
        show.heading(t("upload.questionnaires"))
        show.text(t("upload.questionnaires_about"))
        navigation.link("surveys")
        show.heading(t("upload.study"))
        show.text(t("upload.study_about"))
        show.study_download(t, key="study")
