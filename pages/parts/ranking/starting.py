"""Starting a register from a list of a common machine's failures, each with its usual task."""

import streamlit as st

from pages.parts import inputs, navigation, show, state, visitor
from rbm.present.language import Language
from rbm.study.intervals import periods
from rbm.study.model import Study
from rbm.topics.fleet.lookups import family_key
from rbm.topics.plan.present.starting import with_suggestions
from rbm.topics.risk.present.starter_lists import MACHINES, Suggestion, suggestions
from rbm.topics.strategy.present.advice import every_text

KIND = "starter"  # The choice of a kind of machine.


def first(t: Language) -> None:
    """For a study with no failures yet."""
    if visitor.locked():
        show.text(t("ranking.empty"))
        return
    st.markdown(f"#### {t('starter.ask')}", anchors=False)
    lists(t)
    navigation.link_to_upload(t("overview.upload"))


def lists(t: Language) -> None:
    families = {family_key(name) for name in state.study().table("machines")["family"] if name}
    if own := [machine for machine in MACHINES if family_key(t(f"starter.{machine}.name")) in families]:
        inputs.preselect(KIND, own[0], unless_chosen=True)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        machine = inputs.pick(t("starter.machine"), MACHINES, lambda m: t(f"starter.{m}.name"), KIND, width=240)
        name = t(f"starter.{machine}.name")
        typed = st.text_input(
            t("starter.equipment"), key=f"starter.name.{machine}", placeholder=name, max_chars=80, width=260
        )
        equipment, modes = " ".join(typed.split()) or name, state.study().table("modes")
        every = st.checkbox(t("starter.all"), key=f"starter.all.{machine}.{len(modes)}")
        with_tasks = st.checkbox(t("starter.with_tasks"), True, "starter.tasks")
    listed = set(zip(modes["equipment"], modes["item"], modes["failure_mode"], strict=True))
    ticked: list[Suggestion] = []
    with st.container(gap=None):
        for number, mode in enumerate(suggestions(machine, t)):
            there = (equipment, mode.item, mode.failure_mode) in listed
            task = t("starter.about", task=mode.task, every=every_text(periods(mode.every), t)) if with_tasks else ""
            about = show.md(t("starter.listed") if there else task)
            label = f"**{show.md(mode.item)} · {show.md(mode.failure_mode)}**" + (f" :gray[— {about}]" if about else "")
            key = f"starter.{machine}.{number}.{every}.{len(modes)}"
            if st.checkbox(label, every, key, disabled=there) and not there:
                ticked.append(mode)

    def add(study: Study) -> Study:
        return with_suggestions(study, t, equipment, ticked, with_tasks)

    with st.container(horizontal=True, vertical_alignment="center"):
        label = t("starter.add", count=len(ticked)) if ticked else t("starter.tick")
        inputs.action(label, add, t, "starter.add", type="primary", disabled=not ticked)
        st.caption(show.md(t("starter.model_written")), width="stretch")
