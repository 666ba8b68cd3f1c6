"""The user's own first rows, with a drop-down over each column. Uploads and pastes are confirmed with it."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import NamedTuple

import streamlit as st

from pages.parts import inputs, show, state
from rbm.present.language import Language
from rbm.study.text import short

_IN_SIGHT, _AT_ONCE = 10, 40
_STYLE = """<style>
.rbm-cells div {border-top: 1px solid #8884; padding: .15rem .3rem; font-size: .85rem; white-space: pre;
  overflow: hidden; text-overflow: ellipsis; min-height: 1.7rem}
.rbm-cells div:first-child {font-weight: 600; background: #0072B21a}
.rbm-cells.unused {opacity: .7}
.rbm-cells.unused div:first-child {background: #8882}
.rbm-cells.guess div:first-child {background: #E69F0055}
</style>"""


class Shown(NamedTuple):
    """`role` is None for a column that only informs."""

    column: int
    heading: str
    cells: Sequence[str]
    role: str | None
    guess: bool = False


def columns(
    shown: Sequence[Shown], roles: Mapping[str, str], take: Callable[[int, str], None], key: str, t: Language
) -> None:
    """`roles` has each role's name, that of an unused column first. Of many columns, guesses come first."""
    shown, start, options = sorted(shown, key=lambda one: len(shown) > _IN_SIGHT and not one.guess), 0, list(roles)
    if len(shown) > _AT_ONCE:
        starts = range(0, len(shown), _AT_ONCE)
        start = inputs.pick(
            t("confirm.some_columns"),
            starts,
            lambda at: f"{at + 1}–{min(at + _AT_ONCE, len(shown))}",
            f"{key}.from",
            width=160,
        )
    st.html(_STYLE)
    with st.container(horizontal=True, gap="xsmall"):
        for one in shown[start : start + _AT_ONCE]:
            with st.container(width=185, gap=None):
                widget, label = (
                    f"{key}.{one.column}.{one.role}.{t.code}",
                    f"{t('upload.role')}: {short(one.heading, 60)}",
                )
                st.selectbox(
                    show.md(label),
                    options,
                    options.index(one.role) if one.role is not None and one.role in roles else None,
                    format_func=roles.__getitem__,
                    placeholder="",
                    key=widget,
                    on_change=lambda column=one.column, widget=widget: take(column, state.value(widget)),
                    disabled=one.role is None,
                    label_visibility="collapsed",
                )
                heading = f"{t('confirm.guess')} · {one.heading}" if one.guess else one.heading
                cells = "".join(
                    f'<div title="{escape(c[:300])}">{escape(short(c, 60))}</div>' for c in (heading, *one.cells)
                )
                tone = "guess" if one.guess else "unused" if one.role == options[0] else ""
                st.html(f'<div class="rbm-cells {tone}">{cells}</div>')
