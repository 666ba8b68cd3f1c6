"""What stands under a table's editor: what was refused or assumed, what can be written, pasting and downloading."""

from functools import cache
from pathlib import Path

import streamlit as st

from pages.parts import ambiguity, mapping, show, state, visitor
from pages.parts.editor import grid
from pages.parts.editor.session import Editor
from rbm.exporting.workbook import table_workbook
from rbm.study import held, pasting
from rbm.study.checks import check
from rbm.study.text import short

_PREVIEWED = 12
_ONE_LINE = 140  # Characters of choices that are shown without being asked for.


@cache
def _steady() -> str:
    return f"<script>{Path(__file__).with_name('steady.js').read_text('utf-8')}</script>"


def _problems(editor: Editor, slot: str) -> None:
    study, name, t = state.study(), editor.view.name, editor.view.t
    if held.of(study, name) and visitor.may(visitor.EDIT):
        show.problems(editor.refused, t, t("editor.pending"), key=slot)
        ambiguity.ask(editor.refused, editor.settle, t, slot)
        with st.container(horizontal=True, vertical_alignment="center"):
            if not editor.refused:
                show.info(t("editor.sound_now"))
                st.button(t("editor.apply"), f"apply.{slot}", on_click=editor.apply, type="primary")
            st.button(t("editor.discard"), f"discard.{slot}", on_click=editor.discard)
    else:
        show.problems((problem for problem in check(study, today=t.today) if problem.table == name), t, key=slot)
    if editor.left_out:
        cells = t.join(f"“{short(cell, 30)}”" for cell in editor.left_out)
        show.warning(t("editor.left_out", count=len(editor.left_out), cells=cells))
    if editor.notes:
        show.caption(" ".join(editor.notes))


def _choices(editor: Editor) -> list[str]:
    """A line for each list of choices, after the columns that take it."""
    t, found = editor.view.t, dict[str, list[str]]()
    for column in editor.columns:
        if column.name not in editor.view.locked and (options := grid.options(state.study(), column, t)):
            found.setdefault("; ".join(options), []).append(t.show(column.label))
    return [f"{t.join(labels, 3)}: {options}" for options, labels in found.items()]


def _paste_box(editor: Editor, slot: str) -> None:
    t, box = editor.view.t, f"paste.{slot}"

    def paste() -> None:
        editor.paste(state.value(box) or "")
        if not (editor.left_out or editor.waiting):
            state.put(box, "")

    with st.form(f"{box}.form"):
        columns = " · ".join(t.show(c.label) for c in editor.columns if c.name not in editor.view.locked)
        show.caption(t("editor.paste_fixed" if editor.view.fixed else "editor.paste_how", columns=columns))
        st.text_area(t("editor.paste_here"), key=box, height=150)
        st.form_submit_button(t("editor.paste_now"), key=f"{box}.submit", on_click=paste, type="primary")


def _preview(editor: Editor, slot: str) -> None:
    """Pasted cells that leave a doubt, shown as an upload's are."""
    block, t, shown = editor.waiting, editor.view.t, editor.grid(editor.current)
    if block is None:
        return

    def take(column: int, name: str) -> None:
        names = [name or None if at == column else None if own == name else own for at, own in enumerate(block.names)]
        editor.waiting = block._replace(names=names, guessed=block.guessed - {column})

    rows, named = block.rows[:_PREVIEWED], editor.row_names(editor.current)
    columns = [
        mapping.Shown(
            at,
            "".join(block.headings[at : at + 1]),
            ["".join(row[at : at + 1]) for row in rows],
            name or "",
            at in block.guessed,
        )
        for at, name in enumerate(block.names)
    ]
    if named:
        goes = [
            "–" if place is None else " · ".join(dict.fromkeys((named[place][0], *named[place][1:2])))
            for place in pasting.places(block, shown)
        ]
        columns.insert(0, mapping.Shown(-1, t("confirm.paste_row"), goes[:_PREVIEWED], None))
    if same := pasting.repeats(block, shown):
        over = {at: " · ".join(filter(None, map(shown.known[place].get, shown.naming))) for at, place in same.items()}
        goes = [over.get(at, t("confirm.paste_new")) for at in range(len(rows))]
        columns.insert(0, mapping.Shown(-1, t("confirm.paste_row"), goes, None))
    roles = {"": t("role.ignore"), **({shown.key: t("confirm.paste_name")} if shown.key else {})}
    with st.container(border=True):
        said = t("confirm.paste_known", count=len(same)) if same else t("confirm.paste")
        st.markdown(f"**{show.md(said)}**")
        mapping.columns(
            columns, roles | {c.name: t.show(c.label) for c in shown.columns}, take, f"paste.{slot}.role", t
        )
        with st.container(horizontal=True):
            st.button(t("upload.confirm"), f"paste.{slot}.confirm", on_click=editor.confirm, type="primary")
            if same and editor.view.name == "modes":  # A twin machine's read the same.
                st.button(t("confirm.paste_as_new"), f"paste.{slot}.new", on_click=editor.confirm, args=(True,))
            st.button(
                t("confirm.paste_cancel"), f"paste.{slot}.cancel", on_click=lambda: setattr(editor, "waiting", None)
            )


def draw(editor: Editor, slot: str) -> None:
    study, name, t = state.study(), editor.view.name, editor.view.t
    with st.container():
        _problems(editor, slot)
    choices = [] if visitor.locked() else _choices(editor)
    with st.container(horizontal=True, vertical_alignment="center"):
        if visitor.may(visitor.EDIT) and st.button(
            t("editor.paste"), f"paste.{slot}.open", icon=":material/content_paste:", type="tertiary"
        ):
            editor.box_open = not editor.box_open
        if len(choices) > 1 or any(len(line) > _ONE_LINE for line in choices):
            with st.popover(t("editor.choices"), icon=":material/list:", type="tertiary"):
                st.markdown("\n".join(f"- {show.md(line)}" for line in choices))
            choices = []
        title = t.show(editor.base.spec.label)
        show.download(
            t("common.download"), lambda: table_workbook(study, name, t), title, key=f"download.{slot}", type="tertiary"
        )
        st.html(_steady(), unsafe_allow_javascript=True, width="content")
    for line in choices:
        show.caption(line)
    if editor.waiting:
        _preview(editor, slot)
    elif editor.box_open:
        _paste_box(editor, slot)
