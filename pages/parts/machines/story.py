"""The machines, worst first; and one machine's story, which its row opens."""

from functools import partial
from typing import Any

import streamlit as st

from pages.parts import inputs, navigation, pairs, show, state, visitor
from pages.parts.findings import places
from pages.parts.machines import editing, failures
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.present import explain
from rbm.topics.history.analysis import by_mode, reliability, suggesting
from rbm.topics.history.present import assets
from rbm.topics.machines import present as machines
from rbm.topics.machines.analysis.rows import Row, criticality, rows
from rbm.topics.machines.present import story
from rbm.topics.risk.present.modes import code_name

OPEN = "machines.open"
_MODES, _IN_SIGHT = 8, 9  # Listed of one machine; rows of the table.


def _compared(study: Study, t: Language) -> None:
    show.table(assets.listing(study, t), t, title=True, pinned=True)
    show.caption(" ".join(assets.notes(study, t)))
    if scatter := assets.scatter(study, t):
        show.chart(scatter)


def _all(study: Study, t: Language, every: list[Row]) -> None:
    scratch = state.workspace().scratch
    key = f"machines.rows.{scratch.get(OPEN, 0)}"

    def opened() -> None:
        for row, _ in state.value(key).selection.cells:
            inputs.preselect(OPEN, every[row].code)
            scratch[OPEN] = state.serial()

    height = "content" if len(every) <= _IN_SIGHT else 35 * (_IN_SIGHT + 1) + 2
    options: dict[str, Any] = {"on_select": opened, "selection_mode": "single-cell", "height": height}
    show.table(machines.listing(study, t, t.today), t, key, pinned=True, **options)
    if study.has("work_orders") and (measures := reliability.measures(study)):
        measure = inputs.pick(
            t("history.compare_by"), measures, lambda one: t(f"history.measure.{one}"), "history.measure", width=260
        )
        show.chart(assets.pareto(study, t, measure))
        show.fold(t("machines.compare"), partial(_compared, study, t))


def _own_modes(study: Study, t: Language, place: int) -> None:
    """The way from a machine to its strategies: its modes, and its commonest orders to make modes of."""
    own = by_mode.of_asset(study, place)
    if own or (visitor.may(visitor.EDIT) and suggesting.commonest(study, place)):
        st.markdown(f"**{show.md(t('history.own_failures'))}**")
    for code, count in list(own.items())[:_MODES]:
        label = show.md(t("history.own_mode", mode=code_name(study, code), count=count))
        options: dict[str, Any] = {
            "icon": navigation.ICONS["strategy"],
            "help": t("history.to_strategy"),
        }
        if st.button(label, f"history.strategy.{code}", type="tertiary", **options):
            places.open_failure(code)
    failures.new_modes(study, t, place)


def _one(study: Study, t: Language, row: Row) -> None:
    show.caption(story.about(t, row))
    show.text(story.sentence(study, t, row))
    show.figures(story.figures(study, t, row))
    with st.container():
        charts = list(filter(None, (story.timeline(study, t, row), story.costs(study, t, row))))
        for column, chart in zip(st.columns([3, 2][: len(charts)] or 1, gap="large"), charts, strict=False):
            with column:
                show.chart(chart)
        if jobs := story.jobs(study, t, row):
            show.table(jobs, t, "machines.jobs", title=True, offered=False)
    editing.reading(t, row)
    with st.container(gap="xsmall"):
        if row.record and row.record.failures:
            _own_modes(study, t, row.record.place)
        if row.critical and (result := criticality(study)):
            show.caption(explain.why(study, t, result.model.name, row.critical.name)[0])
            if pair := story.criticality_pair(study, t, result, row.critical.name):
                pairs.one(study, t, *pair)
    editing.folds(study, t, row, OPEN)


def draw(study: Study, t: Language) -> None:
    if not (every := rows(study, t.today)):
        return
    names = {"": t("machines.all")} if len(every) > 1 else {}
    names |= {row.code: machines.name(row) for row in every}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        code = inputs.pick(t("machines.open"), list(names), names.__getitem__, OPEN, width=320)
        if code and len(every) > 1:
            back: dict[str, Any] = {"on_click": inputs.preselect, "args": (OPEN, ""), "icon": ":material/arrow_back:"}
            st.button(t("machines.all"), "machines.back", **back)
    with st.container(key=f"machines-{bool(code)}"):
        if code:
            _one(study, t, next(row for row in every if row.code == code))
        else:
            _all(study, t, every)
