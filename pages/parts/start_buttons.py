"""The ways to begin: one's own files, a new study, an example, or a recent study."""

from typing import Literal

import streamlit as st

from pages.parts import navigation, saved_work, show, state, visitor
from rbm.examples import EXAMPLES, example
from rbm.present.language import Language
from rbm.study.model import Study


def open_example(name: str) -> None:
    state.open_study(example(name, state.language().code), name)


@visitor.only(visitor.EDIT)
def buttons(t: Language) -> None:
    space, others = state.workspace(), saved_work.others(t)
    saved_work.first(others, t)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if space.example:
            said = t("store.edited_example" if space.record.wanted else "overview.example")
            st.markdown(f":orange-badge[{t('common.example')}] {show.md(said)}", width="stretch")
        first: Literal["primary", "secondary"] = "primary" if space.example and not space.record.wanted else "secondary"
        if st.button(t("overview.upload"), "start.upload", type=first, icon=navigation.ICONS["upload"]):
            navigation.switch("upload")
        if st.button(t("overview.blank"), "start.blank", icon=":material/note_add:"):
            state.open_study(Study())
            st.rerun()
        names = {t(f"example.{name}"): name for name in EXAMPLES}
        if chosen := st.menu_button(
            t("overview.examples"), list(names), key=f"start.example.{t.code}", icon=":material/school:"
        ):
            open_example(names[chosen])
            st.rerun()
        saved_work.recent(others, t)
