"""What stands above every page: that this is a shared view, that work is not being saved, or that tabs crossed."""

import streamlit as st

from pages.parts import hosting, show, state
from rbm.files.examples import EXAMPLES
from rbm.present.language import Language
from rbm.store import Limits


def reason(key: str, t: Language) -> str:
    return t(f"store.reason.{key}", megabytes=Limits.study_bytes // 10**6, links=Limits.links)


def draw(t: Language) -> None:
    space = state.workspace()
    with st.container():  # Always one element, so that the page below keeps its place.
        if space.link:
            _shared(t)
        elif space.trouble and space.record.wanted:
            show.error(t("store.unsaved" if space.unsaved else "store.unreachable", reason=reason(space.trouble, t)))
            with st.container(horizontal=True):
                show.study_download(t, key="unsaved")
                st.button(t("store.retry"), "store.retry", on_click=_retry)
        if space.rival:
            show.warning(t("store.conflict"))
            with st.container(horizontal=True):
                st.button(t("store.open_rival"), "store.rival", on_click=state.go_to, args=({"study": space.rival},))
                st.button(t("store.stay"), "store.stay", on_click=_dismiss)
        elif space.notice:
            show.info(t("store.updated"))


def _retry() -> None:
    state.workspace().keep(hosting.site())


def _dismiss() -> None:
    space = state.workspace()
    space.notice = space.rival = None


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
            st.button(t("store.retry"), "store.retry", type="primary")
        st.button(t("store.go_on"), "store.go_on", on_click=state.go_to, args=({"example": EXAMPLES[0]},))
