"""The pages, their order, and the frame around them."""

import logging

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.navigation.page import StreamlitPage

from pages.parts import clicks, notices, show, sidebar, state, visitor
from pages.parts.asking import expert
from rbm.locations import APP_FOLDER
from rbm.present.language import Language, catalogue
from rbm.study.text import short
from rbm.topics.menu import HOSTS, MENU, PAGES, to_look_at

ICONS = {page.name: f":material/{page.icon}:" for page in PAGES}
_LOGO = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="56" height="22">'
    '<rect width="56" height="22" rx="5" fill="#0B5C8A"/>'
    '<text x="28" y="16" text-anchor="middle" font-family="sans-serif" font-size="14" font-weight="bold" fill="white">'
    "RBM</text></svg>"
)
_TO_THE_TOP = "<script>document.querySelector('[data-testid=stMain]').scrollTo(0, 0) // %d</script>"
_ROUTED, _FRAMED, _OPEN, _ASKED, _ACTIONS = "routed", "framed", "open page", "asked page", "page actions"
_ARRIVED, _SENT = "arrived at", "sent to"
_TAB = "tab"  # In a link to a page that lies within another.


def _listed(t: Language) -> list[str]:
    """The pages in the menu. The others still answer at their addresses."""
    return list(MENU) if visitor.may(visitor.EDIT) else to_look_at(state.study(), t)


def _route() -> StreamlitPage:
    t = state.language()
    listed = _listed(t)
    pages = {
        name: st.Page(
            APP_FOLDER / "pages" / f"{name}.py",
            title=t(f"page.{name}.title"),
            icon=icon,
            url_path=name,
            default=name == "overview",
            visibility="visible" if name in listed else "hidden",
        )
        for name, icon in ICONS.items()
    }
    state.put(_ROUTED, pages)
    return st.navigation(list(pages.values()), expanded=True)


def run() -> None:
    """Draw the frame and the page asked for; for an expert's link, only their form."""
    st.set_page_config(page_icon="🔧")  # Before routing, or the browser fetches the page's icon from Google.
    if expert.PARAMETER in st.query_params:
        expert.run(st.query_params[expert.PARAMETER])
        return
    state.put(_TAB, st.query_params.get(_TAB))
    state.arrive()
    state.address().pop(_TAB, None)
    page, t = _route(), state.language()
    st.set_page_config(page_title=f"{page.title} · RBM", layout="wide")
    show.style(t)
    st.logo(_LOGO, size="small")
    if state.workspace().closed:
        notices.closed(t)
        sidebar.draw(t, lambda: link("settings"))
        return
    notices.draw(t)
    sent = state.value(_SENT)
    try:
        state.put(_FRAMED, True)
        page.run()
    except Exception:
        logging.getLogger("rbm").exception("page %s failed", page.url_path)
        show.error(t("common.failed"))
        show.study_download(t, key="rescue")
    sidebar.draw(t, lambda: link("settings"))
    clicks.watch()
    if sent:  # Streamlit would leave the new page scrolled as the old one was.
        st.html(_TO_THE_TOP % state.serial(), unsafe_allow_javascript=True)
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
    asked = state.value(_TAB) or (name if HOSTS[name] != name and state.value(_ASKED) != name else None)
    state.put(_ARRIVED, asked or state.value(_SENT) or (name if state.value(_ASKED) != name else None))
    state.put(_SENT, None)
    state.put(_ASKED, name)
    if state.value(_OPEN) != HOSTS[name]:
        show.leave_tabs()
    state.put(_OPEN, name := HOSTS[name])
    if asked:
        show.open_tab(name, asked)
    t = state.language()
    own = state.study().setting("title") if name == "overview" else None
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="page-head"):
        title = " · ".join(filter(None, (t(f"page.{name}.title"), show.md(short(own, 70)))))
        st.title(title, anchor=False, help=show.md(t(f"page.{name}.about")), width="content")
        if f"page.{name}.plain" in catalogue():  # The plain words of the title's abbreviation.
            st.caption(show.md(t(f"page.{name}.plain")), width="content")
        slot = st.container(horizontal=True, horizontal_alignment="right", gap="xsmall", key="page-actions")
    state.put(_ACTIONS, slot)
    return t


def arrived() -> str | None:
    """In the run that opens a page, the name that it was asked for by: its own, or that of one within it."""
    return state.value(_ARRIVED)


def actions() -> DeltaGenerator:
    """The right of the page's heading, for its few buttons: `with navigation.actions(): ...`."""
    return state.value(_ACTIONS)


def link(name: str, label: str | None = None) -> None:
    """A link to a page, by its title unless a label is given."""
    query = state.address() | ({} if HOSTS[name] == name else {_TAB: name})
    label = label or state.language()(f"page.{name}.title")
    st.page_link(state.value(_ROUTED)[HOSTS[name]], label=show.md(label), icon=ICONS[name], query_params=query)


@visitor.only(visitor.EDIT)
def link_to_upload(label: str) -> None:
    link("upload", label)


def switch(name: str) -> None:
    state.put(_SENT, name)
    if HOSTS[name] != name:
        show.open_tab(HOSTS[name], name)
    st.switch_page(state.value(_ROUTED)[HOSTS[name]], query_params=state.address())


def needs(text: str, *pages: str) -> None:
    """What an empty page says: what to bring, and links to where."""
    with st.container():
        show.text(text)
        with st.container(horizontal=True):
            for name in pages if visitor.may(visitor.EDIT) else ():
                link(name, state.language()("overview.upload") if name == "upload" else None)


def finish(t: Language, *method: str, following: str | None = None) -> None:
    """A page's end: the method folded away, and a link to the next page in the menu, or else to `following`."""
    later = list(ICONS)[list(ICONS).index(state.value(_OPEN)) + 1 :]
    following = following or next((name for name in _listed(t) if name in later), "overview")
    if method:
        with st.expander(t("common.method"), icon=":material/function:"):
            st.markdown("\n\n".join(map(show.md, method)))
    link(following, t("common.next", page=t(f"page.{following}.title")))
