"""What stands above every page: that this is a shared view, that work is not being saved, or that edits crossed."""

from functools import partial

import streamlit as st

from pages.parts import hosting, others, show, state, visitor
from rbm.examples import EXAMPLES
from rbm.exporting.workbook import study_workbook
from rbm.present.language import Language
from rbm.store import Limits
from rbm.study import clashes


def reason(key: str, t: Language) -> str:
    return t(f"store.reason.{key}", megabytes=Limits.study_bytes // 10**6, links=Limits.links)


def draw(t: Language) -> None:
    space = state.workspace()
    with st.container():  # Always one element, so that the page below keeps its place.
        if space.link:
            _shared(t)
        elif space.trouble and space.record.wanted:
            _trouble(space.trouble, t)
        elif fault := hosting.site().fault:
            show.error(t("store.unreachable", reason=reason(fault, t)))
        if visitor.may(visitor.EDIT) and (question := clashes.first(space.study)):
            others.ask(question, t)
        elif space.updated:
            show.info(t("store.updated"))
        _left(t)


def _trouble(key: str, t: Language) -> None:
    space = state.workspace()
    show.error(t("store.unsaved" if space.unsaved else "store.unreachable", reason=reason(key, t)))
    with st.container(horizontal=True):
        show.study_download(t, key="unsaved")
        st.button(t("store.retry"), "store.retry", on_click=space.try_again)
        if key == "missing":
            st.button(t("store.save_as_new"), "store.as_new", on_click=space.save_as_new, args=(hosting.site(),))


def _left(t: Language) -> None:
    """The studies that were not saved when another was opened."""
    space = state.workspace()
    for record, step in list(space.left.items()):
        title, key = step.study.setting("title") or t("common.untitled"), f"store.left.{id(record)}"
        if step.unsaved:
            show.error(t("store.left_unsaved", title=title, reason=reason(record.trouble or "down", t)))
        else:
            show.success(t("store.left_saved", title=title))
        with st.container(horizontal=True):
            if step.unsaved:
                workbook = partial(study_workbook, step.study, t)
                show.download(t("store.left_download"), workbook, title, key=f"{key}.download")
                if not space.trouble:
                    st.button(t("store.retry"), f"{key}.retry", on_click=space.try_again)
            st.button(t("store.left_open"), f"{key}.open", on_click=state.go_back_to, args=(record,))
            if not step.unsaved or record.trouble == "missing":
                label = t("store.left_discard" if step.unsaved else "store.left_dismiss")
                st.button(label, f"{key}.dismiss", on_click=space.let_go, args=(record,))


def _shared(t: Language) -> None:
    if link := state.workspace().link:
        title = state.study().setting("title") or t("common.untitled")
        with st.container(horizontal=True, vertical_alignment="center", border=True, gap="xsmall"):
            st.caption(show.md(t("share.viewing", title=title, when=hosting.when(link.created, t))), width="stretch")
            # Not a callback: that would run before the link is checked.
            if st.button(t("share.copy"), "share.copy", help=show.md(t("share.copy_help"))):
                state.take_copy()
                st.rerun()


def closed(t: Language) -> None:
    """In place of the page, when the address leads to no study."""
    key = str(state.workspace().closed)
    known = key in ("no_link", "no_study", "deleted")
    st.title(t(f"store.closed.{key}.title") if known else t("store.cannot_open"), anchor=False)
    show.info(t(f"store.closed.{key}.text") if known else reason(key, t))
    with st.container(horizontal=True):
        if key == "down":
            st.button(t("store.retry"), "store.retry", type="primary", on_click=state.workspace().try_again)
        st.button(t("store.go_on"), "store.go_on", on_click=state.go_to, args=({"example": EXAMPLES[0]},))
    _left(t)
