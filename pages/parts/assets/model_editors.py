"""Changing a model: its scales, matrix and zones, the flowchart's route, and one's own formula."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pages.parts import editor, inputs, show, visitor
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.topics.assets import edits as asset_edits
from rbm.topics.assets.analysis.ranking import ranking
from rbm.topics.assets.lookups.scales import relative_limits
from rbm.topics.assets.present import explain, flowchart
from rbm.topics.assets.tables.models import MODELS


def _rows(study: Study, t: Language, table: str, columns: Sequence[str], **where: str) -> None:
    """The editor of one model's rows, and the way back to its defaults."""
    key, restore = (
        ".".join((table, *where.values())),
        partial(asset_edits.with_defaults, table=table, model=where["model"], factor=where.get("factor")),
    )

    def shown(of: Study) -> list[object]:
        return [row for row in of.table(table).rows if all(row[column] == value for column, value in where.items())]

    editor.table(table, t, key=key, columns=columns, where=where)
    own, default = shown(study), shown(Study())
    label = t("assets.edit_defaults" if default and not own else "common.reset")
    inputs.action(label, restore, t, f"reset.{key}", disabled=own == default)


def _zones(study: Study, t: Language, name: str) -> None:
    show.heading(t("assets.zones"))
    if ranking(study, name).classes:
        show.caption(t("assets.own_classes"))
        return
    if MODELS[name].matrix:
        show.caption(t("assets.method_matrix"))
        _rows(study, t, "asset_matrices", ("frequency", "consequence", "zone"), model=name)
        return
    show.caption(t.show(TABLES["asset_zones"].help))
    _rows(study, t, "asset_zones", ("zone", "above"), model=name)
    if not ranking(study, name).model.zones:
        show.caption(t("assets.zones_relative"))
        for zone, share in relative_limits(study).items():
            inputs.setting(f"asset_{zone}_share", t, placeholder=t.percent(share, 1))


def scales(study: Study, t: Language, name: str) -> None:
    factors, left, right = MODELS[name].by_name, *st.columns([3, 2])
    with left:
        factor = factors[
            inputs.pick(t("assets.scale_of"), list(factors), lambda f: t.show(factors[f].title), f"assets.scale.{name}")
        ]
        if factor.unit:
            show.caption(t("assets.scale_unit", unit=factor.asked))
        elif not factor.levels:
            show.caption(t("assets.scale_free"))
        columns = ("points", "description", *(("up_to", "under") if factor.unit else ()))
        _rows(study, t, "asset_scales", columns, model=name, factor=factor.name)
    if MODELS[name].scored:
        with right:
            _zones(study, t, name)


def route(study: Study, t: Language, name: str) -> None:
    left, right = st.columns([5, 4])
    with left:
        show.caption(t.show(TABLES["flowchart_route"].help))
        editor.table("flowchart_route", t)
        reset, own = (lambda s: s.replace({"flowchart_route": Table()})), study.has("flowchart_route")
        inputs.action(t("common.reset"), reset, t, "reset.route", disabled=not own)
    with right:
        show.chart(flowchart.chart(study, t))


def formula(study: Study, t: Language, name: str) -> None:
    result = ranking(study, name)
    show.caption(t("assets.formula_about"))
    inputs.setting("custom_formula", t, placeholder=t("assets.formula_example"))
    with st.container():
        if result.formula:
            show.caption(t("assets.formula_read", formula=explain.written(result.formula, t)))
    left, right = st.columns([3, 2])
    with left:
        show.heading(t("assets.factors"))
        show.caption(t.show(TABLES["custom_scales"].help))
        editor.table("custom_scales", t)
        if result.model.factors and visitor.may(visitor.EDIT):
            chosen = inputs.pick(t("assets.factor"), list(result.model.by_name), str, "assets.factor")
            remove = partial(asset_edits.without_factor, name=chosen)
            inputs.action(t("assets.remove_factor"), remove, t, "assets.factor.remove", icon=":material/delete:")
    with right:
        _zones(study, t, name)
