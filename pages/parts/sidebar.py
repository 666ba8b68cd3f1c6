"""Below the navigation: which study is open, the language, undo and redo, and the settings."""

from collections.abc import Callable

import streamlit as st

from pages.parts import inputs, others, remembered, show, state, visitor
from rbm.present.language import Language
from rbm.study import held
from rbm.study.schema import TABLES

_NAMES = {"en": "English", "es": "Español"}
# A page that waits for the store still shows its last run, so the browser itself has to take "Saved" away.
_WHILE_WAITING = """<style>
:is(.stApp:not([data-test-script-state=notRunning]), [data-rbm-unanswered])
  .st-key-save-state :nth-last-child(1 of .stMarkdownBadge) {
  position: relative; animation: rbm-hide 0s 0.6s forwards;
  &::after {
    content: "%s"; position: absolute; inset: 0; text-align: center; color: gray; visibility: hidden;
    animation: rbm-show 0s 0.6s forwards;
  }
}
@keyframes rbm-hide { to { visibility: hidden; } }
@keyframes rbm-show { to { visibility: visible; } }
</style>"""
# On a connection that has silently dropped, no run ever starts: all that shows is a message with no answer.
_NOTE_THE_UNANSWERED = """<script>
if (!window.rbmAnswered) {
  window.rbmAnswered = () => delete document.body.dataset.rbmUnanswered;
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    document.body.dataset.rbmUnanswered = "";
    this.addEventListener("message", rbmAnswered);
    return send.call(this, data);
  };
}
</script>"""
# Streamlit's menu links carry no query, so in a new tab they would open the example.
# And on a phone the menu covers the page, so it is closed once a page is chosen.
_LINKS_KEEP_THE_ADDRESS = """<script>
if (!window.rbmLinks) {
  window.rbmLinks = () => document.querySelectorAll("a[data-testid=stSidebarNavLink]").forEach(link => {
    if (location.search && link.search !== location.search) link.search = location.search;
  });
  new MutationObserver(() => setTimeout(rbmLinks, 100))
    .observe(document.body, {subtree: true, attributeFilter: ["data-test-script-state", "href"]});
  for (const name of ["pointerover", "pointerdown", "keydown"]) document.addEventListener(name, rbmLinks, true);
  rbmLinks();
  document.addEventListener("click", event => {
    if (innerWidth < 768 && event.target.closest("a[data-testid=stSidebarNavLink]")) setTimeout(() => {
      document.querySelector("#stSidebar[data-collapsed=false] [data-testid=stSidebarCollapseButton] button")?.click();
    }, 100);
  }, true);
}
</script>"""


def _badges(t: Language) -> str:
    space = state.workspace()
    origin = t("store.from_example" if space.record.wanted or space.link else "common.example")
    marks = [("orange", origin)] if space.example else []
    if visitor.locked():
        marks.append(("gray", t("store.read_only")))
    elif space.record.wanted:
        sound = ("red", t("store.not_saving")) if space.trouble else ("green", t("store.saved"))
        marks.append(("red", t("store.not_saved")) if space.unsaved or inputs.any_refused() else sound)
    return " ".join(f":{colour}-badge[{words}]" for colour, words in marks)


@st.fragment(run_every=86_400)
def rerun_on_reconnecting() -> None:
    """Draws nothing. Only a page with a timed fragment is run again when its connection comes back.

    Without that run, the first edit after a restart or a long sleep would reach an empty session and be dropped.
    """


def draw(t: Language, link_to_settings: Callable[[], None]) -> None:
    space = state.workspace()
    with st.sidebar:
        if not space.closed:
            title = show.md(space.study.setting("title") or t("common.untitled"))
            about = show.md(t("store.private")) if space.record.saved else None
            with st.container(key="save-state" if space.record.wanted else "study-name"):
                st.markdown(f"{_badges(t)} **{title}**", help=about)
        if state.value("language") != t.code:
            state.put("language", t.code)
        st.segmented_control(
            t("common.language"),
            list(_NAMES),
            required=True,
            format_func=_NAMES.__getitem__,
            key="language",
            on_change=lambda: state.set_language(state.value("language")),
            label_visibility="collapsed",
        )
        if visitor.may(visitor.EDIT):
            with st.container(horizontal=True):
                st.button(
                    t("common.undo"), "undo", icon=":material/undo:", on_click=state.undo, disabled=not space.past
                )
                st.button(
                    t("common.redo"), "redo", icon=":material/redo:", on_click=state.redo, disabled=not space.future
                )
            link_to_settings()
        if tables := [TABLES[name].label for name in held.tables(space.study)]:
            show.warning(t("editor.pending_elsewhere", tables=t.join(tables)))
        rerun_on_reconnecting()
        remembered.write()
        if space.record.saved:
            others.watch(t)
        st.html(_WHILE_WAITING % t("store.waiting"))
        st.html(_LINKS_KEEP_THE_ADDRESS + _NOTE_THE_UNANSWERED, unsafe_allow_javascript=True)
