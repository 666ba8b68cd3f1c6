"""The risk graph: rate one event at a time, and recalibrate the matrix."""

from typing import Any

import streamlit as st

from pages.parts import editor, inputs, show
from rbm.present.language import Language
from rbm.study.edits import with_row, without_rows
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.present import graph, names
from rbm.topics.hazop.tables.sif import HARMS, RISK_GRAPH, SIF
from rbm.topics.history import analysis as history
from rbm.topics.history.present.rates import suggestion
from rbm.topics.risk.present.modes import mode_names

EVENT = "hazop.event"
_MEASURED = {"F": "exposed_share", "W": "demand_rate"}
_OTHER_WAY = _MEASURED | {measured: name for name, measured in _MEASURED.items()}


def _add(study: Study) -> Study:
    inputs.preselect(EVENT, name := next(sif.free_names(sif.events_to_rate(study))))
    return with_row(study, "sif", {"sif": name}, {})


def _cell(event: sif.Event, name: str, t: Language, **options: Any) -> None:
    """The first edit saves an event that only the HAZOP had. A rating and its figure replace each other."""

    def change(study: Study, value: Any) -> Study:
        if name == "sif" and value and value not in sif.events(study):
            inputs.preselect(EVENT, value)
        cells = {"code": event.code, name: value} | ({_OTHER_WAY[name]: None} if name in _OTHER_WAY else {})
        return with_row(study, "sif", {"sif": event.sif}, cells)

    value = event.ratings.get(name, event.cells[name])
    inputs.entry(SIF.column(name), value, change, t, f"sif.{event.sif}.{name}", **options)


def _suggestion(study: Study, event: sif.Event, t: Language) -> None:
    """The W that the mode's failure rate suggests, and a button that takes it unless that would lower W."""
    if event.code and (demand := history.demand(study, event.code)):
        show.caption(suggestion(study, t, event.code, demand))
        if demand.w > (event.ratings["W"] or 0):
            match, cells = {"sif": event.sif}, {"code": event.code, "W": demand.w, "demand_rate": None}
            inputs.action(t("history.take_w", w=demand.w), lambda s: with_row(s, "sif", match, cells), t, "sif.take_w")


def _form(study: Study, event: sif.Event, t: Language) -> None:
    for line in filter(None, graph.context(study, t, event)):
        show.caption(line)
    for name in (*HARMS, *"FPW"):
        _cell(event, name, t, choices=graph.choices(name, t))
    _suggestion(study, event, t)
    show.caption(t("sif.or_figures"))
    for name, area in zip(_MEASURED.values(), st.columns(2), strict=True):
        with area:
            _cell(event, name, t)
    _cell(event, "function", t, height=68)
    left, right = st.columns([1, 2])
    with left:
        _cell(event, "sif", t)
    with right:
        modes = ({event.code: event.code} if event.code else {}) | mode_names(study)
        _cell(event, "code", t, **({"choices": modes} if study.has("modes") else {}))


def draw(study: Study, t: Language) -> None:
    events = sif.events_to_rate(study)
    if not events:
        show.info(t("sif.empty"))
    else:
        left, right = st.columns(2, gap="medium")
        with left:
            event = events[
                inputs.pick(t("sif.event"), list(events), lambda n: names.event_name(study, events[n]), EVENT)
            ]
            _form(study, event, t)
        with right:
            show.answer(graph.answer(event, t))
            if event.sil and event.required:
                show.text(names.meaning(event.required, t))
            show.chart(graph.chart(study, t, event.sif))
            show.caption("\n".join([*(t(f"sif.meaning.{key}") for key in ("OK", "NR", "NO")), t("sif.sil_about")]))
    with st.container(horizontal=True):
        inputs.action(t("sif.add"), _add, t, "sif.add", icon=":material/add:")
        if events and event.sif in sif.events(study):
            match = {"sif": event.sif}
            inputs.remove(t("sif.delete"), lambda s: without_rows(s, "sif", match), t, "sif.delete")
    if events:
        show.table(graph.listing(study, t), t, title=True)
        show.caption(t("sif.machinery"))
    if study.has("risk_graph"):
        show.caption(t("sif.recalibrated"))
    if show.editing_switch(t("sif.recalibrate"), "sif.recalibrate", persist_state="session"):
        show.caption(t.show(RISK_GRAPH.help))
        editor.table("risk_graph", t, fixed=True, locked=RISK_GRAPH.key)
        same = not study.has("risk_graph")
        inputs.action(t("common.reset"), lambda s: s.replace({"risk_graph": Table()}), t, "sif.reset", disabled=same)
