"""The register of failure modes, as a table to type or paste in."""

from functools import partial

import streamlit as st

from pages.parts import editor, inputs, show
from pages.parts.ranking import starting
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.present import ranking
from rbm.topics.risk.tables.modes import MODES, TAXONOMY

_FIRST = ("code", "failure_mode", "frequency", "severity", "detection", "equipment", "failures_per_year", "system")


def _taxonomy(study: Study, t: Language) -> None:
    depth = inputs.pick(t("modes.depth"), (1, 2, 3, 4), lambda d: t.show(MODES.columns[d].label), "modes.depth", True)
    show.table(ranking.taxonomy(study, t, depth), t)


def draw(study: Study, t: Language) -> None:
    modes, where = study.table("modes"), dict[str, str]()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for level in filter(modes.has, TAXONOMY):
            names = ranking.branch_names(study, t, level, where)
            label = t.show(MODES.column(level).label)
            if chosen := inputs.pick(label, list(names), names.__getitem__, f"modes.{level}", width=190):
                where[level] = chosen
        every = st.toggle(t("modes.more_columns"), key="modes.every", persist_state="session")
    rest = [name for name in MODES.by_name if name not in _FIRST and (every or modes.has(name))]
    editor.table("modes", t, columns=(*_FIRST, *rest), where=where)
    editor.hint(t, after=t("modes.cascade", top=rating_scale(study)))
    show.editing_fold(t("starter.title"), partial(starting.lists, t))
    if modes:
        show.fold(t("modes.taxonomy"), partial(_taxonomy, study, t))
