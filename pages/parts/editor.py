"""The editor of any table of the study, built from its declaration.

st.data_editor fed its own output loses every second edit. So it keeps one base frame for as long as it is on screen,
and each time all its changes are applied to that base anew. Edits that would make the study unsound stay as a draft.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts import show, state
from rbm.analysis.ranking import ranking
from rbm.files.writing.workbook import table_workbook
from rbm.present.language import Language
from rbm.present.modes import description
from rbm.study import edits
from rbm.study.checks import check
from rbm.study.declare import Column
from rbm.study.draft import Draft
from rbm.study.kinds import Many, Number, Text
from rbm.study.model import Study
from rbm.study.notation import TYPED
from rbm.study.problems import Problem, errors
from rbm.study.schema import TABLES
from rbm.study.table import Row, Table
from rbm.study.text import Label

_NOTE = "\tnote"  # No column can have this name: names are trimmed.


@dataclass
class _Editor:
    source: Table  # The study's table, which `accepted` stands for.
    accepted: Draft
    current: Draft
    base: Draft
    sparse: bool
    view: object = None
    widget: str = ""
    frame: Any = None
    config: dict[str, Any] = field(default_factory=dict)
    checked: Study | None = None
    refused: list[Problem] = field(default_factory=list)
    read_as: list[str] = field(default_factory=list)


def pending() -> list[Label]:
    """The tables with edits that do not count yet."""
    editors = [entry for entry in state.workspace().scratch.values() if isinstance(entry, _Editor)]
    return list(dict.fromkeys(entry.base.spec.label for entry in editors if entry.refused))


def hint(t: Language, before: str = "", after: str = "") -> None:
    """How to edit a table, between what else is to be said of it. A read-only study gets only the latter."""
    if words := " ".join(filter(None, (before, "" if state.read_only() else t("editor.hint"), after))):
        show.caption(words)


def table(
    name: str,
    t: Language,
    *,
    key: str = "",
    columns: Sequence[str] | None = None,
    where: Row | None = None,
    fixed: bool = False,
    locked: Sequence[str] = (),
    per_mode: bool = False,
    extras: Sequence[str] = (),
    choices: Mapping[str, Sequence[str]] | None = None,
    kinds: Mapping[str, Column] | None = None,
    **options: Any,
) -> None:
    """Edit a table of the open study in place.

    `columns`: those to show. `where`: show the rows with these values, which new rows get too. `fixed`: no adding or
    deleting. `locked`: read-only columns. `per_mode`: a row for each mode of the register, with its description.
    `extras`: user-named columns to offer though the table has none yet. `choices`: drop-down texts by column.
    `kinds`: headings, help and wording by column, in place of the declared ones. `options` go to st.data_editor.
    """
    study, spec, scratch, slot = state.study(), TABLES[name], state.workspace().scratch, f"editor.{key or name}"
    where, choices = dict(where or {}), {**_references(study, name), **(choices or {})}
    register = (study.table("modes"), study.table("experts")) if per_mode else None
    view = (t, columns, where, extras, choices, kinds, register)
    editor: _Editor | None = scratch.get(slot)
    outdated = editor and (editor.view != view or state.value(editor.widget) is None)
    if editor is None or editor.source != study.table(name) or (outdated and not editor.refused):
        whole = edits.row_per_mode(study, name) if per_mode else study.table(name)
        whole = whole.including(extras) if extras else whole
        rows = [r for r in range(len(whole)) if all(whole[c][r] == v for c, v in where.items())] if where else None
        draft = Draft.of(spec, whole, rows)
        editor = scratch[slot] = _Editor(study.table(name), draft, draft, draft, sparse=per_mode)
        outdated = True
    if editor.refused and editor.checked is not study and _offer(editor):  # An edit elsewhere put it right.
        st.rerun()
    if outdated:
        editor.base, editor.view, editor.widget = editor.current, view, f"{slot}.{state.serial()}"
        _lay_out(editor, t, columns or editor.base.table.names, choices, kinds or {})
    locks = [*locked, *(("code", _NOTE) if per_mode else ())]
    st.data_editor(
        editor.frame,
        column_config=editor.config,
        key=editor.widget,
        on_change=_on_change(editor, t, where),
        num_rows="fixed" if fixed or per_mode or state.read_only() else "dynamic",
        disabled=state.read_only() or locks,
        hide_index=True,
        placeholder="",
        alt=t.show(spec.label),
        **options,
    )
    with st.container():
        _report(editor, t, slot)
        show.download(
            t("common.download"),
            lambda: table_workbook(study, name, t),
            t.show(spec.label),
            key=f"download.{slot}",
            type="tertiary",
        )


def _references(study: Study, name: str) -> dict[str, Sequence[str]]:
    """A drop-down for each column that names one row of a short table."""
    found = {
        c.name: study.table(c.refers.table)[c.refers.column]
        for c in TABLES[name].columns
        if c.refers and not isinstance(c.kind, Many)
    }
    return {column: values for column, values in found.items() if 0 < len(values) <= 500}


def _lay_out(
    editor: _Editor,
    t: Language,
    names: Sequence[str],
    choices: Mapping[str, Sequence[str]],
    kinds: Mapping[str, Column],
) -> None:
    cells, editor.config = {}, {}
    for name in names:
        column = kinds.get(name) or editor.base.spec.column(name)
        cells[name] = editor.base.texts(name, t.code, column.kind)
        editor.config[name] = _config(column, t, cells[name], choices.get(name) or column.kind.options(t.code))
        if editor.sparse and name == "code":
            modes = ranking(state.study()).by_code
            cells[_NOTE] = [description(modes[code], 200) if code in modes else None for code in cells[name]]
            editor.config[name] = st.column_config.TextColumn(t.show(column.label), pinned=True)
            editor.config[_NOTE] = st.column_config.TextColumn(t.show(TABLES["modes"].column("failure_mode").label))
    editor.frame = pd.DataFrame(cells, dtype="string")


def _config(column: Column, t: Language, cells: list[str | None], options: Sequence[str]) -> Any:
    label, about = t.show(column.label), show.md(t.show(column.help)) if column.help else None
    if options:
        return st.column_config.SelectboxColumn(
            label, help=about, options=list(dict.fromkeys([*options, *filter(None, cells)]))
        )
    if isinstance(column.kind, Text) and column.kind.long:
        return st.column_config.TextColumn(label, help=about, width=300 if column.required or any(cells) else "medium")
    return st.column_config.TextColumn(
        label, help=about, alignment="right" if isinstance(column.kind, Number) else None
    )


def _on_change(editor: _Editor, t: Language, where: Row) -> Callable[[], None]:
    widget, spec = editor.widget, editor.base.spec

    def changed() -> None:
        if widget != editor.widget:
            return
        changes, notation = state.value(widget), TYPED[t.code]
        given = {name: spec.column(name).kind.text(value, t.code) for name, value in where.items() if value is not None}
        typed = [
            {name: cell for name, cell in row.items() if name in editor.config and cell}
            for row in changes["added_rows"]
        ]
        added = [{**given, **row} for row in typed if row]
        editor.current = editor.base.edited(changes["edited_rows"], added, changes["deleted_rows"], notation, widget)
        if _offer(editor):
            cells = [
                (spec.column(n).kind, c)
                for row in (*changes["edited_rows"].values(), *added)
                for n, c in row.items()
                if c
            ]
            numbers = [
                (c, kind, kind.parse(c, notation))
                for kind, c in cells[-50:]
                if isinstance(kind, Number) and _reads(kind, c, t)
            ]
            shown = [(c, kind.text(value, t.code)) for c, kind, value in numbers]
            editor.read_as = [t("editor.read_as", typed=c, value=value) for c, value in shown if c != value][-3:]

    return changed


def _reads(kind: Number, cell: str, t: Language) -> bool:
    try:
        return kind.parse(cell, TYPED[t.code]) is not None
    except ValueError:  # It stood in a row that was then deleted.
        return False


def _offer(editor: _Editor) -> bool:
    """Commit the draft if the study stays sound with it."""
    draft, name, unread = editor.current, editor.base.spec.name, editor.current.problems()
    changed, rows = draft.table, list(range(len(draft.table)))
    if editor.sparse:
        answers = zip(*(changed[column] for column in changed.names if column != "code"), strict=True)
        rows = [row for row, cells in enumerate(answers) if cells.count(None) < len(cells)]
        changed = changed.take(rows)
    study = edits.with_table(state.study(), name, changed, draft.renamed_since(editor.accepted))
    editor.refused = unread if editor.sparse and unread else errors(check(study, unread))
    places = {row: place for place, row in enumerate(draft.shown)}
    editor.refused = [
        replace(p, row=places.get(p.row, p.row)) if p.table == name and p.row is not None else p for p in editor.refused
    ]
    if not editor.refused:
        state.commit(study)
        editor.accepted, editor.source = draft, state.study().table(name)
        if not changed and editor.source:  # Emptied, so the defaults stand again: show them.
            editor.view = None
    editor.checked, editor.read_as = state.study(), []
    return not editor.refused


def _report(editor: _Editor, t: Language, slot: str) -> None:
    if editor.refused:
        show.problems(editor.refused, t, t("editor.pending"), key=slot)
        st.button(t("editor.discard"), f"discard.{slot}", on_click=state.workspace().scratch.pop, args=(slot, None))
    else:
        show.problems((p for p in check(state.study()) if p.table == editor.base.spec.name), t, key=slot)
    if editor.read_as:
        show.caption(" ".join(editor.read_as))
