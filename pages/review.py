"""Doubtful inputs and skipped steps, and what recorded failures say of the experts' estimates."""

import streamlit as st

from pages.parts import editor, findings, inputs, navigation, show, state
from rbm.analysis.history import history as recorded
from rbm.analysis.review import RULES
from rbm.files.writing.listings import listings_workbook
from rbm.present import review
from rbm.present.review import history
from rbm.present.review.findings import listing, title
from rbm.study.tables.review import HISTORY, LEARNING, THRESHOLDS

t = navigation.start("review")
study = state.study()

with st.container():
    if headline := review.headline(study, t):
        show.answer(headline)
    else:
        navigation.needs(t("review.empty"), "upload", "modes")

titles = {"open": t("review.open"), "accepted": t("review.accepted"), "history": t.show(HISTORY.label)}
tab, area = show.tabs("review", titles | {"rules": t("review.rules")})
with area:
    if tab == "open":
        findings.cards(study, t)
        if found := listing(study, t):
            show.download(t("common.download"), lambda: listings_workbook([found], t), found.title, type="tertiary")
        else:
            show.caption(t("review.method"))
    elif tab == "accepted":
        findings.accepted(study, t)
    elif tab == "history":
        with st.container():
            show.text(history.answer(study, t))
            if recorded(study):
                show.chart(history.chart(study, t))
                show.table(history.listing(study, t), t, title=True)
                show.caption(t("history.method_estimate"))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for setting in LEARNING:
                inputs.setting(setting.name, t, width=340)
        show.caption(history.use(study, t))
        editor.table("history", t)
        editor.hint(t, t.show(HISTORY.help))
    else:
        left, right = st.columns(2, gap="large")
        with left:
            show.heading(t("review.checked"))
            st.markdown("\n".join(f"- {show.md(title(rule, t))}" for rule in RULES.values()))
        with right:
            show.heading(t("review.thresholds"))
            for name in ("consistency_limit", *(setting.name for setting in THRESHOLDS)):
                inputs.setting(name, t)

navigation.finish(t, t("review.method"), *history.method(study, t))
