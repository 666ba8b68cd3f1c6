"""The ranking: a click opens a failure, and ticks choose several to answer together."""

from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts import inputs, show, state, visitor
from pages.parts.findings.places import FAILURE
from pages.parts.ranking import failure, rating, together
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.review.present import failures
from rbm.topics.risk.analysis.ranking import Ranked
from rbm.topics.risk.analysis.ranking import ranking as rank
from rbm.topics.risk.present import ranking
from rbm.topics.risk.present.ranking.zones import groups

_IN_SIGHT = 12  # Rows.


def rows(study: Study, t: Language, modes: list[Ranked], name: str, bar: DeltaGenerator) -> None:
    """The button for those ticked goes in `bar`, where it does not move the table from under the pointer."""
    scratch, codes = state.workspace().scratch, tuple(mode.code for mode in modes)
    key = f"{name}.{scratch.get(FAILURE, 0)}.{hash(codes)}"  # A tick is a place, and must not pass to another failure.

    def opened() -> None:
        for row, _ in state.value(key).selection.cells:
            inputs.preselect(FAILURE, codes[row])
            scratch[FAILURE] = state.serial()

    options: dict[str, Any] = {"on_select": opened, "offered": False}
    options["selection_mode"] = ["multi-row", "single-cell"] if visitor.may(visitor.EDIT) else "single-cell"
    options["height"] = "content" if len(modes) <= _IN_SIGHT else 35 * (_IN_SIGHT + 1) + 2
    ticked = [codes[row] for row in show.table(failures.listing(study, t, modes), t, key, **options).selection.rows]
    if ticked:
        with bar:
            label = t("failure.together", count=len(ticked))
            st.button(label, "ranking.together", type="primary", on_click=together.choose, args=(ticked,))


def _figures(study: Study, t: Language) -> None:
    if headline := ranking.headline(study, t):
        show.figures(headline.figures)
        show.bullets([ranking.formula(study, t), *headline.cautions])
    show.table(ranking.listing(study, t), t, offered=False)


def draw(study: Study, t: Language) -> None:
    result, zones = rank(study), {"": t("ranking.every_zone")} | {key: zone.name for key, zone in groups(t).items()}
    unlabelled: dict[str, Any] = {"label_visibility": "collapsed"}
    with (bar := st.container(horizontal=True, vertical_alignment="center", gap="xsmall")):
        failure.choose(study, t, width=230)
        hint = t("ranking.search")
        search = st.text_input(t("ranking.search"), key="ranking.search", placeholder=hint, width=170, **unlabelled)
        zone = inputs.pick(t("ranking.zone"), list(zones), zones.__getitem__, "ranking.zone", width=170, **unlabelled)
        if result.unrated_count and visitor.may(visitor.EDIT):
            label = t("rating.start", count=result.unrated_count)
            st.button(label, "ranking.rate", type="primary", on_click=rating.start)
    found = ranking.filtered(study, search, [zone] if zone else [])
    modes = failures.severe_first(found)
    rows(study, t, modes, "ranking.rows", bar)
    with st.container(horizontal=True, vertical_alignment="center"):
        narrowed = len(modes) < len(result.modes)
        said = [t("ranking.showing", shown=len(modes), total=len(result.modes))] if narrowed else []
        said += [t("ranking.severe_first")] if any(mode.flag == "severe" for mode in modes) else []
        st.caption(show.md(" ".join([*said, t("ranking.rows_hint")])), width="stretch")
        show.offer(ranking.listing(study, t, found), t)
    show.fold(t("ranking.figures"), partial(_figures, study, t))
