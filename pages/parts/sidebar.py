"""Below the navigation: which study is open, the language, undo and redo."""

import streamlit as st

from pages.parts import editor, show, state
from rbm.present.language import Language

_NAMES = {"en": "English", "es": "Español"}


def draw(t: Language) -> None:
    space = state.workspace()
    with st.sidebar:
        mark = f":orange-badge[{t('common.example')}] " if space.example else ""
        st.markdown(f"{mark}**{show.md(space.study.setting('title') or t('common.untitled'))}**")
        st.segmented_control(
            t("common.language"),
            list(_NAMES),
            default=t.code,
            required=True,
            format_func=_NAMES.__getitem__,
            key="language",
            on_change=lambda: state.set_language(state.value("language")),
            label_visibility="collapsed",
        )
        if not space.read_only:
            with st.container(horizontal=True):
                st.button(
                    t("common.undo"), "undo", icon=":material/undo:", on_click=state.undo, disabled=not space.past
                )
                st.button(
                    t("common.redo"), "redo", icon=":material/redo:", on_click=state.redo, disabled=not space.future
                )
        if tables := editor.pending():
            show.warning(t("editor.pending_elsewhere", tables=t.join(tables)))
