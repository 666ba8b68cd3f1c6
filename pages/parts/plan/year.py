"""The plan's twelve months: what they cost, who is busy when, and every task."""

import streamlit as st

from pages.parts import inputs, show
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.plan import present as plan
from rbm.topics.plan.analysis.schedule import Schedule
from rbm.topics.plan.analysis.selection import ALL, GROUPS, Selection, named
from rbm.topics.plan.present import calendar, tasks

_SHOWN = 1000  # Jobs on screen at a time.
_UNIT = "plan.unit"


def _workload(study: Study, dated: Schedule, t: Language) -> None:
    unit = inputs.picked(_UNIT, ("jobs", "hours"))
    show.chart(calendar.chart(study, t, t.today, unit))
    with st.container(horizontal=True, vertical_alignment="center"):
        words = {name: t(f"plan.unit.{name}") for name in ("jobs", "hours")}
        inputs.pick(t("plan.show"), list(words), words.__getitem__, _UNIT, width=200, label_visibility="collapsed")
        if unit == "hours" and (count := calendar.without_hours(study, t.today)):
            show.text(t("plan.hours_missing", count=count))

    def months() -> None:
        show.text(
            " ".join(filter(None, (calendar.span(study, t, t.today), calendar.left_out(study, t, t.today, "no_date"))))
        )
        show.table(calendar.workload(study, t, t.today, unit), t, title=True, offered=False)
        height = "content" if len(dated.placed) <= 20 else 700
        show.table(calendar.listing(study, t, t.today, _SHOWN), t, title=True, offered=False, height=height)
        show.caption(t("plan.calendar_about"))

    show.fold(t("plan.by_month"), months, ":material/calendar_month:")


def _tasks(study: Study, dated: Schedule, t: Language) -> None:
    chosen = {}
    with st.container(horizontal=True):
        for column in ("equipment", "owner"):
            names = {ALL: t("plan.all")} | {k: v or t(f"plan.no_{column}") for k, v in named(dated, column).items()}
            title, key = label("actions", column, t), f"plan.year.{column}"
            chosen[column] = inputs.pick(title, list(names), names.__getitem__, key, width=220)
        group = inputs.pick(t("plan.group_by"), GROUPS, lambda name: t(f"plan.group.{name}"), "plan.group", width=220)
    selection = Selection(chosen["equipment"], chosen["owner"])
    if not (listing := tasks.listing(study, t, t.today, selection, group, _SHOWN)):
        show.text(t("plan.none_selected"))
        return
    if group != GROUPS[0]:
        show.table(tasks.totals(study, t, t.today, selection, group), t)
    show.table(listing, t, offered=False, row_height=66, height="content" if len(listing) <= 8 else 570)
    if len(listing) == _SHOWN:
        show.caption(t("plan.first_jobs", shown=_SHOWN))


def draw(study: Study, dated: Schedule, t: Language) -> None:
    figures, lacking = plan.yearly(study, t)
    show.figures(figures)
    if lacking:
        show.caption(lacking)
    if dated.placed:
        _workload(study, dated, t)
    else:
        show.text(t("plan.nothing_dated"))
    _tasks(study, dated, t)
