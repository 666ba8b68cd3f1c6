"""What goes wrong, how reliable its safety function must be, and which measures are worth their cost."""

import streamlit as st

from pages.parts import findings, navigation, show, state
from pages.parts.hazop import design, graph, measures, worksheet
from rbm.present import hazop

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
    "regions": (t("alarp.regions"), measures.draw_regions),
    "residual": (t("alarp.residual"), measures.draw_residual),
}
tab, area = show.tabs("hazop", {name: title for name, (title, _) in tabs.items()})
with area:
    tabs[tab][1](study, t)

navigation.finish(t, *hazop.method(t))
