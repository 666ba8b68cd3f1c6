"""One mode's actions, under its HAZOP form."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from pages.parts import inputs, show, visitor
from rbm.present.language import Language
from rbm.study.declare import Column
from rbm.study.edits import with_cells
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.text import Label, short
from rbm.topics.actions.edits import with_mode_covered, without_action_for
from rbm.topics.actions.tables import Status
from rbm.topics.hazop.analysis.worksheet import actions_by_code
from rbm.topics.hazop.present.worksheet import action_line

_LAYOUT = (("action",), ("owner", "due", "status"), ("every", "kind", "hours"))
_NO_ROW = -1  # An action's form opens when it is chosen or added: its seven boxes would slow every rerun.


def row_cell(study: Study, table: str, row: int, name: str, t: Language, **options: Any) -> None:
    """One cell of a table whose rows have no key."""
    column, value, key = TABLES[table].column(name), study.table(table)[name][row], f"{table}.row{row}.{name}"
    inputs.entry(column, value, lambda s, new: with_cells(s, table, row, {name: new}), t, key, **options)


def row_form(study: Study, table: str, row: int, layout: Sequence[Sequence[str]], t: Language) -> None:
    for columns in layout:
        for name, area in zip(columns, st.columns(len(columns)), strict=True):
            with area:
                row_cell(study, table, row, name, t)


def draw(study: Study, t: Language, code: str) -> None:
    table, own = study.table("actions"), actions_by_code(study).get(code, [])
    show.heading(t("hazop.actions"))
    if own:
        st.markdown("\n".join(f"- {show.md(' '.join(action_line(table.rows[row], t).split()))}" for row in own))
    else:
        show.caption(t("hazop.no_actions"))
    _edit(study, t, code)


@visitor.only(visitor.EDIT)
def _edit(study: Study, t: Language, code: str) -> None:
    table, own, key = study.table("actions"), actions_by_code(study).get(code, []), f"hazop.action.{code}"

    def add(changed: Study, text: str | None) -> Study:
        inputs.preselect(key, len(table))
        cells = {"codes": (code,), "action": text, "status": Status.OPEN}
        return with_cells(changed, "actions", None, cells) if text else changed

    def cover(changed: Study, row: int | None) -> Study:
        inputs.preselect(key, row)
        return changed if row is None else with_mode_covered(changed, row, code)

    left, right = st.columns(2)
    with left:
        new = Column("action", Label("", ""))
        inputs.entry(new, None, add, t, f"{key}.new", t("hazop.add_action"), placeholder=t("hazop.add_action_hint"))
    if others := {row: short(text, 90) for row, text in enumerate(table["action"]) if row not in own}:
        with right:
            inputs.entry(new, None, cover, t, f"{key}.cover", t("hazop.cover"), others)
    names = {_NO_ROW: t("common.choose")} | {row: short(table["action"][row], 90) for row in own}
    if own and (row := inputs.pick(t("hazop.edit_action"), list(names), names.__getitem__, key)) != _NO_ROW:
        with st.container(border=True):
            row_form(study, "actions", row, _LAYOUT, t)
            inputs.remove(t("hazop.remove"), lambda s: without_action_for(s, row, code), t, "hazop.remove")
