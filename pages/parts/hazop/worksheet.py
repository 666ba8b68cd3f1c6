"""The HAZOP worksheet: an overview, and beside it one mode's form."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from pages.parts import clicks, inputs, navigation, show, state, visitor
from pages.parts.hazop import actions
from rbm.exporting.print_workbooks import hazop_workbook
from rbm.present.blocks import Field
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.edits import without_row
from rbm.study.model import Study
from rbm.topics.hazop.analysis.worksheet import Deviation, Worksheet, worksheet
from rbm.topics.hazop.edits import with_deviation_cells
from rbm.topics.hazop.present.alarp import RESIDUALS
from rbm.topics.hazop.present.worksheet import overview
from rbm.topics.hazop.tables.worksheet import ERROR_TYPES, HAZOP
from rbm.topics.review.present.failures import to_fix
from rbm.topics.risk.analysis.ranking import Ranked
from rbm.topics.risk.present.modes import code_name, mode_names

_MODE, _NUMBER, _OVERVIEW = "hazop.mode", "hazop.number", "hazop.rows"
_LAYOUT = (
    ("node",),
    ("parameter", "guide_word"),
    ("deviation", "causes"),
    ("consequences", "safeguards"),
    ("error_type", "safeguard_type"),
    ("hazard", "needs_sif"),
)


def draw(study: Study, t: Language) -> None:
    sheet = worksheet(study)
    if not sheet.rows:
        navigation.needs(t("hazop.empty"), "upload", "ranking")
        _add_mode(study, t, sheet)
        return
    codes = {"": t("hazop.choose")} | {code: code_name(study, code) for code in sheet.by_code}
    code = inputs.picked(_MODE, list(codes))
    left, right = st.columns(2, gap="medium") if code else (st.container(), None)
    with left:
        _rows(study, sheet, t)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if not code:
                inputs.pick(t("surveys.mode"), list(codes), codes.__getitem__, _MODE, width=300)
            _add_mode(study, t, sheet)
            show.download(t("hazop.download"), lambda: hazop_workbook(study, t, t.today), t("hazop.worksheet"))
    if right:
        with right, clicks.made(f"hazop-{list(codes).index(code)}"):
            with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
                inputs.pick(t("surveys.mode"), list(codes), codes.__getitem__, _MODE)
                st.button(t("hazop.close"), "hazop.close", on_click=inputs.preselect, args=(_MODE, ""))
            _form(sheet.by_code[code], t)
            actions.draw(study, t, code)
            if (mode := sheet.by_code[code][0].mode) and mode.npr is not None:
                _residual(mode, t)


def _rows(study: Study, sheet: Worksheet, t: Language) -> None:
    """A click on a cell opens its row. Beside the form it is another table, so closing that leaves none chosen."""
    key = f"{_OVERVIEW}.{bool(inputs.picked(_MODE, ['', *sheet.by_code]))}"

    def selected() -> None:
        for place, _ in state.value(key).selection.cells:
            _go_to(sheet.rows[place].code, sheet.rows[place].number)

    height = "content" if len(sheet.rows) <= 7 else 470
    options: dict[str, Any] = {"on_select": selected, "selection_mode": "single-cell"}
    listing = overview(study, t)
    if trouble := to_fix(study, t, "hazop"):
        found = Field(t("review.column"), [trouble.get(row.code) for row in sheet.rows], "zone", key="to_fix")
        listing = replace(listing, fields=(*listing.fields[:2], found, *listing.fields[2:]))
    show.table(listing, t, key, offered=False, height=height, row_height=62, **options)


def _residual(mode: Ranked, t: Language) -> None:
    today = zip(RESIDUALS, (mode.frequency, mode.weighted_severity, mode.detection), strict=True)
    for (name, rank), area in zip(today, st.columns(2 if mode.detection is None else 3), strict=False):
        with area:
            inputs.cell("modes", {"code": mode.code}, name, t, placeholder=t("hazop.today", rank=rank))


def _go_to(code: str, number: int) -> None:
    inputs.preselect(_MODE, code)
    inputs.preselect(f"{_NUMBER}.{code}", number)


def _adding(code: str, number: int) -> Callable[[Study], Study]:
    def add(study: Study) -> Study:
        _go_to(code, number)
        return with_deviation_cells(study, code, number, {})

    return add


@visitor.only(visitor.EDIT)
def _add_mode(study: Study, t: Language, sheet: Worksheet) -> None:
    """Any other mode of the register; with no register, any code."""
    others = {code: name for code, name in mode_names(study).items() if code not in sheet.by_code}
    if others or not study.has("modes"):
        label = t("hazop.add_mode" if others else "hazop.add_code")
        key = "hazop.add.choose" if others else "hazop.add.type"
        column = HAZOP.column("code")
        inputs.entry(
            column, None, lambda s, code: _adding(code, 1)(s) if code else s, t, key, label, others or None, width=300
        )


def _form(rows: list[Deviation], t: Language) -> None:
    code, row = rows[0].code, rows[0]
    if row.mark:
        show.caption(t(f"hazop.marked.{row.mark}"))
    if len(rows) > 1:
        numbers = [own.number for own in rows]
        row = rows[inputs.pick(label("hazop", "deviation", t), numbers, str, f"{_NUMBER}.{code}", True) - 1]
    for columns in _LAYOUT:
        for name, area in zip(columns, st.columns(len(columns)), strict=True):
            with area:
                _cell(row, name, t)
    if row.missing:
        show.caption(t("hazop.to_fill", names=t.join(label("hazop", name, t).lower() for name in row.missing)))
    elif row.cells["needs_sif"]:
        show.caption(t("hazop.goes_on"))
    with st.container(horizontal=True):
        inputs.action(t("hazop.add_row"), _adding(code, len(rows) + 1), t, "hazop.add_row", icon=":material/add:")
        if (index := row.row) is not None:
            inputs.remove(t("hazop.delete_row"), lambda s: without_row(s, "hazop", index), t, "hazop.delete")


def _cell(row: Deviation, name: str, t: Language) -> None:
    def change(study: Study, value: Any) -> Study:
        return with_deviation_cells(study, row.code, row.number, {name: value})

    column, key = HAZOP.column(name), f"hazop.cell.{row.code}.{row.number}.{name}"
    if name != "error_type":
        inputs.entry(column, row.cells[name], change, t, key)
        return
    widget, chosen = f"{key}.{t.code}", [ERROR_TYPES.text(value, t.code) for value in row.cells[name] or ()]
    if state.value(widget) != chosen:
        state.put(widget, chosen)

    def changed() -> None:
        inputs.apply(change(state.study(), column.kind.parse("; ".join(state.value(widget))[:1000])))

    st.multiselect(
        t.show(column.label),
        list(dict.fromkeys([*ERROR_TYPES.options(t.code), *chosen])),
        key=widget,
        on_change=changed,
        accept_new_options=True,
        placeholder=t("common.choose"),
        disabled=visitor.locked(),
    )
