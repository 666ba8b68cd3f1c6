"""Starting a register from a list of a common machine's failure modes."""

import streamlit as st

from pages.parts import inputs, show, state, visitor
from rbm.present.language import Language
from rbm.topics.risk.edits.starting import with_modes
from rbm.topics.risk.present.starter_lists import MACHINES, suggestions


@visitor.only(visitor.EDIT)
def offer(t: Language) -> None:
    """Open while the register is empty, and folded away after that."""
    empty = not state.study().has("modes")
    key = f"starter.open.{empty}"
    if (box := st.expander(t("starter.title"), empty, key=key, icon=":material/checklist:", on_change="rerun")).open:
        with box:
            _lists(t)


def _lists(t: Language) -> None:
    show.caption(t("starter.model_written"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        machine = inputs.pick(t("starter.machine"), MACHINES, lambda m: t(f"starter.{m}.name"), "starter", width=260)
        name = t(f"starter.{machine}.name")
        typed = st.text_input(
            t("starter.equipment"), key=f"starter.name.{machine}", placeholder=name, max_chars=80, width=300
        )
        equipment, modes = " ".join(typed.split()) or name, state.study().table("modes")
        every = st.checkbox(t("starter.all"), key=f"starter.all.{machine}.{len(modes)}")
    listed, ticked = set(zip(modes["equipment"], modes["item"], modes["failure_mode"], strict=True)), []
    with st.container(gap=None):
        for number, mode in enumerate(suggestions(machine, t)):
            there = (equipment, mode.item, mode.failure_mode) in listed
            about = t("starter.listed") if there else t("starter.about", cause=mode.cause, sign=mode.sign)
            label = f"**{show.md(mode.item)} · {show.md(mode.failure_mode)}.** {show.md(about)}"
            key = f"starter.{machine}.{number}.{every}.{len(modes)}"
            if st.checkbox(label, every, key, disabled=there) and not there:
                ticked.append(mode.row(equipment, t))
    inputs.action(
        t("starter.add", count=len(ticked)) if ticked else t("starter.tick"),
        lambda study: with_modes(study, ticked),
        t,
        "starter.add",
        type="primary",
        disabled=not ticked,
    )
