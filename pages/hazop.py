"""What goes wrong, how reliable its safety function must be, and which measures are worth their cost."""

import streamlit as st

from pages.parts import findings, navigation, show, state, visitor
from pages.parts.hazop import design, graph, measures, worksheet
from rbm.topics.hazop import present as hazop

t = navigation.start("hazop")
study = state.study()

findings.beside("hazop", t, hazop.doubts(study, t))
with st.container():
    if headline := hazop.in_brief(study, t):
        show.answer(headline)

tabs = {
    "worksheet": (t("hazop.worksheet"), worksheet.draw),
    "graph": (t("sif.tab"), graph.draw),
    "design": (t("design.tab"), design.draw),
    "measures": (t("alarp.measures"), measures.draw),
}
if visitor.may(visitor.EDIT):
    tab, area = show.tabs("hazop", {name: title for name, (title, _) in tabs.items()}, useful=hazop.first_part(study))
    with area:
        tabs[tab][1](study, t)
elif results := hazop.section(study, t):
    show.section(results, t)

navigation.finish(t, *hazop.method(t))
