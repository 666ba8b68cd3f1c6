"""The editor of any table of the study, built from its declaration."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from pages.parts import show, state, visitor
from pages.parts.editor import grid, report
from pages.parts.editor.session import Editor, View
from rbm.present.language import Language
from rbm.study.declare import Column
from rbm.study.schema import TABLES
from rbm.study.table import Cells


def hint(t: Language, before: str = "", after: str = "") -> None:
    """How to edit a table, between what else is to be said of it. A read-only study gets only the latter."""
    if words := " ".join(filter(None, (before, "" if visitor.locked() else t("editor.hint"), after))):
        show.caption(words)


def table(
    name: str,
    t: Language,
    *,
    key: str = "",
    columns: Sequence[str] | None = None,
    first: Sequence[str] = (),
    without: Sequence[str] = (),
    where: Cells | None = None,
    fixed: bool = False,
    locked: Sequence[str] = (),
    per_mode: bool = False,
    extras: Sequence[str] = (),
    kinds: Mapping[str, Column] | None = None,
    **options: Any,
) -> None:
    """Edit a table of the open study in place.

    It shows every declared column but those of `without`, and those of `first` at the left; or else only `columns`.
    `where`: show the rows with these values, which new rows get too. `fixed`: no adding or
    deleting. `locked`: read-only columns. `per_mode`: a row for each mode of the register, with its description.
    `extras`: user-named columns to offer though the table has none yet. `kinds`: headings, help and wording by
    column, in place of the declared ones. `options` go to st.data_editor.
    """
    study, scratch, slot = state.study(), state.workspace().scratch, f"editor.{key or name}"
    if first or without:
        columns = [column for column in dict.fromkeys((*first, *TABLES[name].by_name)) if column not in without]
    register = (study.table("modes"), study.table("experts")) if per_mode else None
    locks = (*locked, "code") if per_mode else tuple(locked)
    view = View(name, t, columns, dict(where or {}), fixed or per_mode, locks, extras, kinds or {}, register)
    editor: Editor | None = scratch.get(slot)
    if editor and editor.stands_for(study) and editor.refused and editor.checked is not study and editor.retry():
        st.rerun()  # An edit elsewhere put it right.
    if not (editor and editor.stands_for(study) and editor.view == view and state.value(editor.widget) is not None):
        editor = scratch[slot] = Editor.of(study, view, slot, editor)
    with st.container(key=f"steady-{slot}"):
        st.data_editor(
            editor.frame,
            column_config=editor.config,
            key=editor.widget,
            on_change=editor.on_change,
            num_rows="fixed" if view.fixed or visitor.locked() else "dynamic",
            disabled=visitor.locked() or [*locks, grid.NOTE],
            hide_index=True,
            placeholder="",
            alt=t.show(TABLES[name].label),
            **options,
        )
    with st.container():
        report.draw(editor, slot)
