"""How much each expert counts, and why."""

import streamlit as st

from pages.parts import comparisons, editor, findings, navigation, show, state
from rbm.topics.risk.analysis.experts import consistency, least_consistent
from rbm.topics.risk.present import experts

t = navigation.start("experts")
study = state.study()


def details() -> None:
    show.table(experts.listing(study, t), t)
    if synthesis := experts.synthesis(study, t):
        show.table(synthesis, t, title=True)
        show.caption(t("experts.synthesis_help"))


findings.beside("experts", t)
with st.container():
    if headline := experts.headline(study, t):
        show.answer(headline)
        left, right = st.columns([3, 2])
        with left:
            show.chart(experts.chart(study, t))
        if consistency(study):
            with right:
                show.table(experts.consistency_listing(study, t), t, title=True)
    else:
        navigation.needs(t("experts.empty"), "upload")

tab, area = show.tabs("experts", {name: t(f"experts.{name}_tab") for name in ("profiles", "comparisons")})
with area:
    if tab == "profiles":
        editor.table("experts", t)
        editor.hint(t)
    else:
        worst = least_consistent(study) if headline else None
        advice = worst and experts.revision_sentence(study, t, worst)
        with st.container():
            if advice and worst and worst.acceptable:
                show.caption(advice)
            elif advice:
                show.troubles([advice])
        comparisons.draw(study, t)
if headline:
    show.fold(t("experts.details_tab"), details)

navigation.finish(t, *experts.method(t))
