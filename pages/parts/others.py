"""Other people's edits of the open study: bringing them into an idle page, and asking where they cross one's own."""

from contextlib import suppress

import streamlit as st

from pages.parts import hosting, inputs, show, state
from rbm.present.language import Language
from rbm.store import StoreError
from rbm.study import clashes
from rbm.study.schema import TABLES
from rbm.study.text import short

_LOOK_EVERY = 25  # Seconds since the page last ran.
_CAUGHT_UP = "caught up"
# It presses the button, unless something is being typed, chosen or confirmed.
_UNLESS_BUSY = """<script>(() => {
  const active = document.activeElement;
  const typing = active?.matches("textarea, input:not([type=checkbox], [type=radio])");
  const open = document.querySelector(".gdg-clip-region, [role=dialog], [role=listbox], .st-key-plan-done");
  if (!typing && !open) setTimeout(() => document.querySelector(".st-key-show-changes button")?.click(), 100);
})() // %d</script>"""


def watch(t: Language) -> None:
    state.put(_CAUGHT_UP, True)  # The page's own run has just asked the store.
    _look(t)


@st.fragment(run_every=_LOOK_EVERY)
def _look(t: Language) -> None:
    space, caught_up = state.workspace(), state.value(_CAUGHT_UP)
    state.put(_CAUGHT_UP, False)
    if not caught_up and (saved := space.record.saved) and not space.trouble:
        with suppress(StoreError):
            if hosting.site().store.newest(saved.token) > saved.version:
                if st.button(t("store.show_changes"), "show-changes", icon=":material/sync:"):
                    st.rerun()
                st.html(_UNLESS_BUSY % state.serial(), unsafe_allow_javascript=True)


def _where(question: clashes.Question, t: Language) -> str:
    if question.table == clashes.SETTING:
        return t("page.settings.title")
    spec = TABLES[question.table]
    cells = ((spec.column(name), cell) for name, cell in question.row.items() if name in spec.by_name)
    words = [short(c.kind.text(cell, t.code), 50) for c, cell in cells if cell and isinstance(cell, str | tuple)]
    return f"{t.show(spec.label)}: {' · '.join(words[:4])}"


def ask(question: clashes.Question, t: Language) -> None:
    """One at a time, with both values."""

    def cells(side: int) -> str:
        pairs = ((column, pair[side]) for column, pair in (question.cells or {}).items())
        return "; ".join(
            f"{t.show(c.label)}: {'–' if v is None else short(c.kind.text(v, t.code), 200)}" for c, v in pairs
        )

    def answer(take_other: bool) -> None:
        scratch["clash"] = inputs.apply(clashes.answered(state.study(), question, take_other))

    scratch, deleted = state.workspace().scratch, question.cells is None
    show.warning(said := t("store.clash_deleted" if deleted else "store.clash", where=_where(question, t)))
    if scratch.get("clash told") != question.change:  # The top of the page may be out of sight.
        st.toast(show.md(said), icon=":material/group:")
    scratch["clash told"] = question.change
    keep = t("store.clash_stay") if deleted else t("store.clash_keep", cells=cells(0))
    other = t("store.clash_delete") if deleted else t("store.clash_use", cells=cells(1))
    with st.container(horizontal=True):
        for take_other, label in enumerate((keep, other)):
            st.button(
                show.md(label), f"clash.{take_other}.{hash(question.change)}", on_click=answer, args=(bool(take_other),)
            )
    show.problems(scratch.pop("clash", ()), t)
