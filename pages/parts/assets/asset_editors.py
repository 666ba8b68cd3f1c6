"""Typing assets: as a table of descriptions, as a table of measured values, or one at a time."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.parts import editor, inputs, show
from pages.parts.assets import model_picker
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.declare import Column
from rbm.study.model import Study
from rbm.study.problems import Invalid
from rbm.study.schema import TABLES
from rbm.study.text import Label
from rbm.topics.assets.analysis import recorded
from rbm.topics.assets.analysis.ranking import ranking
from rbm.topics.assets.edits import unrated_machines, with_machines
from rbm.topics.assets.lookups.points import compared_in_pairs
from rbm.topics.assets.lookups.scales import in_study
from rbm.topics.assets.tables import specs
from rbm.topics.assets.tables.declare import Factor, Model
from rbm.topics.assets.tables.models import MODELS


def draw(study: Study, t: Language, name: str) -> None:
    model = ranking(study, name).model
    if model.pairwise and not study.has("criteria") and set(model.by_name) <= set(MODELS[name].by_name):
        model = in_study(study, name)  # Only the criteria that are rated count, but the others must stay on offer.
    model_picker.files(study, t, name)
    with st.container():
        if lacking := unrated_machines(study, name):
            add = partial(with_machines, name=name)
            inputs.action(t("machines.rate_listed", count=len(lacking)), add, t, "assets.add_listed")
        if recorded.cells(study, name):
            show.caption(t("machines.from_record"))
    if not model.factors:
        show.info(t("assets.formula_first"))
        if not study.has(model.table):
            return
    compared = compared_in_pairs(study, model)
    factors, table = [factor for factor in model.factors if factor.name not in compared], study.table(model.table)
    filled = table.filled_names
    measurable = [f for f in factors if (f.bands and (f.unit or model.user_defined)) or f.measured in filled]
    views = ["points", *(["measured"] if measurable else []), "form"]
    if any(factor.measured in filled and factor.name not in filled for factor in measurable):
        views = ["measured", "points", "form"]
    view = inputs.pick(t("assets.view"), views, lambda v: t(f"assets.views.{v}"), f"assets.view.{name}", buttons=True)
    if view == "form":
        _form(study, t, model, factors, measurable)
    else:
        _grid(t, model, factors, measurable if view == "measured" else [])
        hint = t("assets.measured_hint") if view == "measured" else t("assets.points_hint")
        editor.hint(t, after=hint if measurable or model.delphi else "")
    if model.settings:
        show.text(t("assets.volumes"))
        for column, setting in zip(st.columns(len(model.settings)), model.settings, strict=True):
            with column:
                inputs.setting(setting.name, t)


def _grid(t: Language, model: Model, factors: list[Factor], measured: list[Factor]) -> None:
    def column(factor: Factor) -> Column:
        if factor not in measured:
            return specs.points_column(factor, worded=True)
        declared = specs.measured_column(factor)
        return (
            replace(declared, label=Label(*map("{} ({})".format, factor.label, factor.asked)))
            if factor.unit
            else declared
        )

    kinds = {found.name: found for found in map(column, factors)}
    further = [found.name for found in model.columns]
    last = ["prior_rank"] if model.scored else []
    extras = [
        name for name in dict.fromkeys([*(f.name for f in factors), *kinds]) if name not in TABLES[model.table].by_name
    ]
    rated = [*kinds, *further] if model.user_defined else [*further, *kinds]  # One's own class follows its points.
    editor.table(model.table, t, columns=["asset", "group", *rated, *last, "note"], extras=extras, kinds=kinds)


def _add(model: Model, study: Study, name: str | None) -> Study:
    table = study.table(model.table)
    if not name:
        return study
    if name in table["asset"]:
        raise Invalid("name_in_use")
    inputs.preselect(f"assets.form.{model.name}", name)
    return edits.with_table(
        study, model.table, table.with_rows([{"asset": name, **dict.fromkeys(f.name for f in model.factors)}])
    )


def _set(model: Model, asset: str, column: str, other: str | None, study: Study, value: object) -> Study:
    """Points and a measured value stand for the same thing, so typing one clears the other."""
    cleared = {other: None} if other and value is not None else {}
    return edits.with_row(study, model.table, {"asset": asset}, {column: value, **cleared})


def _form(study: Study, t: Language, model: Model, factors: list[Factor], measurable: list[Factor]) -> None:
    table, key = study.table(model.table), f"assets.form.{model.name}"
    left, right = st.columns(2)
    with right:
        inputs.ask(specs.ASSET, None, partial(_add, model), t, f"{key}.new", label=t("assets.new_asset"))
    if not table:
        return
    with left:
        asset = inputs.pick(t.show(specs.ASSET.label), table["asset"], str, key)
    row, given = table.rows[table["asset"].index(asset)], ranking(study, model.name).by_name[asset].given
    for column in (specs.GROUP, *model.columns):
        inputs.cell(model.table, {"asset": asset}, column.name, t)
    for factor in factors:
        left, right = st.columns(2)
        column, value, both = specs.points_column(factor, worded=True), row.get(factor.name), factor in measurable
        offered = [*(level.points for level in factor.levels), *([] if value is None else [value])]
        found = given.get(factor.name)
        counts = {"placeholder": t("assets.counts_as", points=column.kind.text(found.points, t.code))} if found else {}
        with left:
            inputs.entry(
                replace(column, help=None),
                value,
                partial(_set, model, asset, factor.name, factor.measured if both else None),
                t,
                f"{key}.{asset}.{factor.name}",
                choices={points: column.kind.text(points, t.code) for points in offered} if factor.levels else None,
                **counts,
            )
        if both:
            with right:
                scale = found.scale if found else factor
                inputs.entry(
                    specs.measured_column(scale),
                    row.get(factor.measured),
                    partial(_set, model, asset, factor.measured, factor.name),
                    t,
                    f"{key}.{asset}.{factor.measured}",
                    label=t("assets.or_measured", unit=scale.asked),
                )
    remove = partial(edits.without_rows, name=model.table, match={"asset": asset})
    inputs.action(t("assets.remove_asset"), remove, t, f"{key}.remove", icon=":material/delete:")
