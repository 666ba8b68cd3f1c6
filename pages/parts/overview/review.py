"""Doubtful inputs and skipped steps."""

import streamlit as st

from pages.parts import findings, inputs, navigation, show, state
from rbm.exporting.listings import listings_workbook
from rbm.present.language import Language
from rbm.topics.review import present as review
from rbm.topics.review.analysis import RULES
from rbm.topics.review.present.findings import listing, title
from rbm.topics.review.tables import THRESHOLDS


def draw(t: Language) -> None:
    study = state.study()

    with st.container():
        if headline := review.headline(study, t):
            show.answer(headline)
        else:
            navigation.needs(t("review.empty"), "upload", "modes")

    with st.container():
        findings.cards(study, t)
    if found := listing(study, t):
        show.download(t("common.download"), lambda: listings_workbook([found], t), found.title, type="tertiary")
    else:
        show.caption(t("review.method"))

    def rules() -> None:
        left, right = st.columns(2, gap="large")
        with left:
            show.heading(t("review.checked"))
            st.markdown("\n".join(f"- {show.md(title(rule, t))}" for rule in RULES.values()))
        with right:
            show.heading(t("review.thresholds"))
            for name in ("consistency_limit", *(setting.name for setting in THRESHOLDS)):
                inputs.setting(name, t)

    show.fold(t("review.accepted"), lambda: findings.accepted(study, t))
    show.editing_fold(t("review.rules"), rules)
