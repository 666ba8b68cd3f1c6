"""Taking figures from the record into another page's table: what would change, and one click."""

from collections.abc import Sequence

import streamlit as st

from pages.parts import inputs, navigation, show, visitor
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.history.analysis.feeding import Feed, taken
from rbm.topics.history.present import modes


@visitor.only(visitor.EDIT)
def offer(study: Study, t: Language, name: str, feeds: Sequence[Feed], source: str, page: str | None = None) -> None:
    """`page` is where the figures go, if not here."""
    with st.container():
        if feeds:
            show.table(modes.changes(study, t, feeds), t, key=f"history.changes.{name}", offered=False)
        with st.container(horizontal=True, vertical_alignment="center"):
            if feeds:
                label, key = t(f"history.take.{name}"), f"history.take.{name}"
                inputs.action(
                    label, lambda now: taken(now, modes.marked(now, t, feeds, source)), t, key, type="primary"
                )
            else:
                show.caption(t("history.nothing_new"))
            if page:
                navigation.link(page)
