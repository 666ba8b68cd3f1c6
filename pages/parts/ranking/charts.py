"""The ranking in pictures, and how firm it is."""

from functools import partial

import streamlit as st

from pages.parts import firmness, show
from pages.parts.ranking import table
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.review.present.failures import severe_first
from rbm.topics.risk.analysis.ranking import ranking as rank
from rbm.topics.risk.present import ranking
from rbm.topics.risk.present.ranking import charts


def _by_branch(study: Study, t: Language) -> None:
    for depth, column in enumerate(st.columns(2), 1):
        with column:
            show.chart(charts.by_branch(study, t, depth))


def draw(study: Study, t: Language) -> None:
    left, right = st.columns(2)
    with left:
        points = show.chart(charts.matrix(study, t), key="matrix", select=True).get(charts.SELECTION, [])
        flags = [t("ranking.matrix_flags")] if any(mode.flag for mode in rank(study).rated) else []
        show.caption(" ".join([ranking.formula(study, t), *flags, t("ranking.matrix_hint")]))
    with right, st.container():
        if cells := [(point["row"], point["column"]) for point in points]:
            modes = ranking.filtered(study, cells=cells)
            bar = st.container(horizontal=True, vertical_alignment="center", height=42, border=False)
            bar.caption(show.md(t("ranking.showing", shown=len(modes), total=len(rank(study).modes))))
            table.rows(study, t, severe_first(modes), "ranking.cells", bar)
        else:
            show.chart(charts.pareto(study, t))
    show.fold(t("ranking.where_tab"), partial(_by_branch, study, t))
    show.fold(t("firmness.tab"), partial(firmness.draw, study, t))
