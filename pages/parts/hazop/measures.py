"""ALARP: the measures, the regions, and the risk that remains."""

from functools import partial

import streamlit as st

from pages.parts import editor, inputs, navigation, rates, show, visitor
from pages.parts.hazop.actions import row_cell, row_form
from rbm.present.blocks import Headline
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.hazop.analysis.measures import measures, regions, without_rate
from rbm.topics.hazop.present import alarp, graph
from rbm.topics.hazop.tables.sif import RATINGS
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_name
from rbm.topics.risk.present.ranking.charts import matrix

_ORDER, _SPELT_OUT = ("required", None, "disproportionate"), 20
_IN_THE_FORM = ("sif", "owner", "due", "status", *(f"{column.name}_after" for column in RATINGS))


def _verdicts(study: Study, t: Language) -> None:
    """First those that are required, then those that may yet be."""
    found = sorted(measures(study), key=lambda measure: _ORDER.index(measure.verdict))
    lines = []
    for measure in found[:_SPELT_OUT]:
        title = f"{show.badge(alarp.verdict(measure, t))} **{show.line(short(measure.cells['measure'], 160))}**"
        mode = [f":small[:gray[{show.line(name)}]]"] if (name := code_name(study, measure.cells["code"])) else []
        lines.append("  \n".join([title, show.line(alarp.reason(study, measure, t)), *mode]))
    st.markdown("\n\n".join(lines))
    if rest := found[_SPELT_OUT:]:
        show.caption(t("alarp.more_measures", count=len(rest)))


def _figures(study: Study, t: Language) -> None:
    if chart := alarp.chart(study, t):
        show.chart(chart)
    show.table(alarp.listing(study, t), t, row_height=66)


def draw(study: Study, t: Language) -> None:
    found = measures(study)
    with st.container():  # One element, so that the editor keeps its place when the results appear.
        show.caption(t("alarp.about_it"))
        if found:
            _verdicts(study, t)
        else:
            show.text(t("alarp.empty"))
        rates.ask(study, t, without_rate(study))
        _ask_values(study, t)
    show.heading(t("alarp.candidates"))
    editor.table("measures", t, without=_IN_THE_FORM)
    editor.hint(t)
    for name, area in zip(("discount_rate", "disproportion_factor"), st.columns(3), strict=False):
        with area:
            inputs.setting(name, t)
    if found:
        show.fold(t("alarp.figures"), partial(_figures, study, t))
        show.fold(t("alarp.details"), partial(_details, study, t))
    show.fold(t("alarp.regions"), partial(_regions, study, t))
    show.fold(t("alarp.residual"), partial(_residual, study, t))


@visitor.only(visitor.EDIT)
def _ask_values(study: Study, t: Language) -> None:
    """For the first few measures that cannot be turned down until the harm to people is valued."""
    for measure in [m for m in measures(study) if m.awaits_value][:3]:
        with st.container(border=True):
            show.text(t("alarp.ask_value", measure=alarp.name(study, measure)))
            row_form(study, "measures", measure.row, [("loss", "disproportion")], t)


def _details(study: Study, t: Language) -> None:
    found = measures(study)
    measure = found[
        inputs.pick(t("alarp.measures"), range(len(found)), lambda r: alarp.name(study, found[r]), "alarp.measure")
    ]
    row_form(study, "measures", measure.row, [("owner", "due", "status")], t)
    if functions := {name: name for name in (*study.table("sif")["sif"], measure.cells["sif"]) if name}:
        row_cell(study, "measures", measure.row, "sif", t, choices=functions)
    if not measure.before:
        show.caption(t("alarp.no_event"))
        return
    show.text("\n".join(alarp.rating_change(measure, t)))
    for ratings in (RATINGS[:3], RATINGS[3:]):
        for column, area in zip(ratings, st.columns(3), strict=True):
            with area:
                row_cell(
                    study, "measures", measure.row, f"{column.name}_after", t, choices=graph.choices(column.name, t)
                )


def _regions(study: Study, t: Language) -> None:
    show.text(t("alarp.regions_about"))
    if regions(study):
        show.table(alarp.region_listing(study, t), t)
    else:
        show.info(t("sif.empty"))


def _residual(study: Study, t: Language) -> None:
    result = ranking(study)
    if not result.rated:
        navigation.needs(t("ranking.empty"), "upload", "modes")
        return
    with st.container():
        if alarp.has_residuals(study):
            show.answer(Headline(alarp.residual_sentence(study, t)))
        else:
            show.info(t("alarp.residual_empty"))
    before, after = st.columns(2)
    with before:
        show.chart(matrix(study, t), key="residual.before")
    with after:
        show.chart(matrix(study, t, residual=True), key="residual.after")
    show.heading(t("alarp.residual_ranks"))
    columns = ("code", "equipment", "failure_mode", *alarp.RESIDUALS[: 3 if result.with_detection else 2])
    editor.table("modes", t, key="residual", columns=columns, fixed=True, locked=columns[:3])
    show.table(alarp.residual_listing(study, t), t, title=True)
