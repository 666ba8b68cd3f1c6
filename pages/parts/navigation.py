"""The pages, their order, and the frame around them."""

import logging
from typing import Any

import streamlit as st

from pages.parts import notices, show, sidebar, state
from rbm.locations import APP_FOLDER
from rbm.present.language import Language

# {group: {page: icon}}. A page's name is its file's stem, its address, and its key in the catalogue.
GROUPS = {
    "start": {"overview": "home", "upload": "upload_file", "assets": "factory"},
    "risk": {"modes": "list_alt", "experts": "groups", "surveys": "fact_check", "ranking": "leaderboard"},
    "act": {"hazop": "health_and_safety", "plan": "calendar_month"},
    "decide": {"costs": "payments", "review": "rule", "share": "share", "settings": "tune"},
}
ICONS = {name: f":material/{icon}:" for pages in GROUPS.values() for name, icon in pages.items()}
_ROUTED, _FRAMED = "routed", "framed"


def _route() -> Any:
    t = state.language()
    pages = {
        name: st.Page(
            APP_FOLDER / "pages" / f"{name}.py",
            title=t(f"page.{name}.title"),
            icon=icon,
            url_path=name,
            default=name == "overview",
        )
        for name, icon in ICONS.items()
    }
    state.put(_ROUTED, pages)
    return st.navigation(
        {t(f"group.{g}"): [pages[name] for name in names] for g, names in GROUPS.items()}, expanded=True
    )


def run() -> None:
    """Draw the frame and the page asked for."""
    state.arrive()
    st.set_page_config(page_icon="🔧")  # Before routing, or the browser fetches the page's icon from Google.
    page, t = _route(), state.language()
    st.set_page_config(page_title=f"{page.title} · RBM", layout="wide")
    st.html(show.STYLE)
    if state.workspace().closed:
        notices.closed(t)
        sidebar.draw(t)
        return
    notices.draw(t)
    try:
        state.put(_FRAMED, True)
        page.run()
    except Exception:
        logging.getLogger("rbm").exception("page %s failed", page.url_path)
        show.error(t("common.failed"))
        show.study_download(t, key="rescue")
    sidebar.draw(t)
    state.write_address()


def start(name: str) -> Language:
    """Every page's first call: draws its heading and gives the language.

    Because the folder is named `pages`, the first deep link after a cold start runs the page without app.py.
    The page then draws the frame itself, which runs it again inside.
    """
    if not state.value(_FRAMED):
        run()
        st.stop()
    state.put(_FRAMED, False)
    t = state.language()
    st.title(t(f"page.{name}.title"), anchor=False)
    show.caption(t(f"page.{name}.about"))
    return t


def link(name: str, label: str | None = None) -> None:
    """A link to a page, by its title unless a label is given."""
    st.page_link(
        state.value(_ROUTED)[name], label=label and show.md(label), icon=ICONS[name], query_params=state.address()
    )


def switch(name: str) -> None:
    st.switch_page(state.value(_ROUTED)[name], query_params=state.address())


def needs(text: str, *pages: str) -> None:
    """What an empty page says: what to bring, and links to where."""
    with st.container():
        show.info(text)
        with st.container(horizontal=True):
            for name in pages:
                link(name, state.language()("overview.upload") if name == "upload" else None)


def finish(t: Language, following: str | None, *method: str) -> None:
    """A page's end: the method folded away, and a link to the next step."""
    if method:
        with st.expander(t("common.method"), icon=":material/function:"):
            st.markdown("\n\n".join(map(show.md, method)))
    if following:
        link(following, t("common.next", page=t(f"page.{following}.title")))
