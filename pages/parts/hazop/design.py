"""The check of one safety function's design."""

import streamlit as st

from pages.parts import editor, inputs, show
from pages.parts.hazop.graph import EVENT
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.present import design, names

_FIRST = ("subsystem", "voting", "lambda_du", "proof_test_hours")


def draw(study: Study, t: Language) -> None:
    events = sif.events(study)
    if not events:
        show.info(t("design.no_function"))
        return
    name = inputs.pick(t("sif.event"), list(events), lambda n: names.event_name(study, events[n]), EVENT)
    with st.container():  # One element, so that the editor keeps its place when the results appear.
        if name in sif.designs(study):
            _results(study, t, name)
        else:
            show.info(t("design.empty", sif=name))
    show.caption(t("design.no_certificate"))
    show.heading(t("design.inputs"))
    editor.table("sif_design", t, key=f"design.{name}", first=_FIRST, without=["sif"], where={"sif": name})
    editor.hint(t, t("design.hint"))
    for column, area in zip(("owner", "due"), st.columns(3), strict=False):
        with area:
            inputs.cell("sif", {"sif": name}, column, t)


def _results(study: Study, t: Language, name: str) -> None:
    answer, notes = design.answer(study, t, name)
    show.answer(answer)
    if notes:
        show.text(" ".join(notes))
    left, right = st.columns(2, gap="medium")
    if chart := design.chart(study, t, name):
        with left:
            show.chart(chart)
    with right if chart else left:
        show.table(design.listing(study, t, name), t, title=True)
