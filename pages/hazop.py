"""What goes wrong, how reliable its safety function must be, and which measures are worth their cost."""

import streamlit as st

from pages.parts import findings, navigation, show, state, visitor
from pages.parts.hazop import design, graph, measures, worksheet
from rbm.topics.hazop import present as hazop

t = navigation.start("hazop")
study = state.study()

with st.container():
    if headline := hazop.headline(study, t):
        show.answer(headline)
findings.beside("hazop", t)

tabs = {
    "worksheet": (t("hazop.worksheet"), worksheet.draw),
    "graph": (t("sif.tab"), graph.draw),
    "design": (t("design.tab"), design.draw),
    "measures": (t("alarp.measures"), measures.draw_measures),
}
if visitor.may(visitor.EDIT):
    tab, area = show.tabs("hazop", {name: title for name, (title, _) in tabs.items()})
    with area:
        tabs[tab][1](study, t)
        if tab == "measures":
            show.fold(t("alarp.regions"), lambda: measures.draw_regions(study, t))
            show.fold(t("alarp.residual"), lambda: measures.draw_residual(study, t))
elif results := hazop.section(study, t):
    show.section(results, t)

navigation.finish(t, *hazop.method(t))
