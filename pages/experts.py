"""How much each expert counts, and why."""

import streamlit as st

from pages.parts import comparisons, editor, findings, navigation, show, state
from rbm.topics.risk.analysis.experts import consistency, least_consistent
from rbm.topics.risk.present import experts

t = navigation.start("experts")
study = state.study()

with st.container():
    if headline := experts.headline(study, t):
        show.answer(headline)
        left, right = st.columns([3, 2])
        with left:
            show.chart(experts.chart(study, t))
        if consistency(study):
            with right:
                show.table(experts.consistency_listing(study, t), t, title=True)
        if (worst := least_consistent(study)) and (advice := experts.revision_sentence(study, t, worst)):
            (show.caption if worst.acceptable else show.warning)(advice)
    else:
        navigation.needs(t("experts.empty"), "upload")
findings.beside("experts", t)

tab, area = show.tabs("experts", {name: t(f"experts.{name}_tab") for name in ("profiles", "comparisons", "details")})
with area:
    if tab == "profiles":
        editor.table("experts", t)
        editor.hint(t)
    elif tab == "comparisons":
        comparisons.draw(study, t)
    elif headline:
        show.table(experts.listing(study, t), t)
        if synthesis := experts.synthesis(study, t):
            show.table(synthesis, t, title=True)
            show.caption(t("experts.synthesis_help"))
    else:
        show.caption(t("experts.empty"))

navigation.finish(t, *experts.method(t))
