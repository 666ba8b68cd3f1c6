"""The register of failure modes."""

import streamlit as st

from pages.parts import editor, inputs, navigation, show, starter_lists, state
from rbm.present.blocks import Headline
from rbm.present.language import Language
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.present import ranking
from rbm.topics.risk.tables.modes import MODES, TAXONOMY


def draw(t: Language) -> None:
    study = state.study()
    modes = study.table("modes")

    with st.container():  # One element, so that the editor keeps its place.
        if modes:
            show.answer(Headline(t("modes.answer", count=len(modes))))
        else:
            navigation.needs(t("modes.empty"), "upload")

    where: dict[str, str] = {}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for level in filter(modes.has, TAXONOMY):
            names = ranking.branch_names(study, t, level, where)
            label = t.show(MODES.column(level).label)
            if chosen := inputs.pick(label, list(names), names.__getitem__, f"modes.{level}", width=190):
                where[level] = chosen
        every = st.toggle(t("modes.more_columns"), key="modes.every", persist_state="session")
    first = (
        "code",
        "failure_mode",
        "frequency",
        "severity",
        "detection",
        "equipment",
        "failures_per_year",
        "system",
    )
    rest = [name for name in MODES.by_name if name not in first and (every or modes.has(name))]
    editor.table("modes", t, columns=(*first, *rest), where=where)
    editor.hint(t, after=t("modes.cascade", top=rating_scale(study)))
    starter_lists.offer(t)

    def taxonomy() -> None:
        depth = inputs.pick(
            t("modes.depth"), (1, 2, 3, 4), lambda d: t.show(MODES.columns[d].label), "modes.depth", True
        )
        show.table(ranking.taxonomy(study, t, depth), t)

    if modes:
        show.fold(t("modes.taxonomy"), taxonomy)
