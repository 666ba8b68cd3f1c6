"""The jobs to do, by site or person, and ticking them off."""

from collections.abc import Sequence
from datetime import date
from itertools import islice
from typing import Any

import streamlit as st

from pages.parts import inputs, show, state, visitor
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.present.problems import cause
from rbm.study.kinds import Day
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN
from rbm.study.problems import Invalid
from rbm.study.text import short
from rbm.topics.actions.edits import with_reading_today
from rbm.topics.fleet.tables import DIAL, UNIT
from rbm.topics.plan.analysis import ticking
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import Schedule, schedule
from rbm.topics.plan.analysis.selection import ALL, Selection, named, sites, spans, to_do
from rbm.topics.plan.present import week

_SHOWN, _METERS = 200, 12  # Jobs on screen at a time, and meters asked for at a time.
_TICKED, _SAID = "plan.ticked", "plan.recorded"
_STYLE = """<style>
:has(> .st-key-plan-done) {position: sticky; bottom: 0; z-index: 5}
.st-key-plan-done {backdrop-filter: blur(40px); background: #8881}
.st-key-plan-filters > * {flex: 0 1 14rem; min-width: 6.5rem}
</style>"""


def _choices(study: Study, dated: Schedule, t: Language) -> dict[str, dict[str, str]]:
    """The sites and the owners to choose from, where there are several."""
    found = {"site": sites(study, dated), "owner": named(dated, "owner")}
    return {
        column: {ALL: t(f"week.all.{column}")} | {key: name or t(f"plan.no_{column}") for key, name in names.items()}
        for column, names in found.items()
        if len(names) > 1
    }


def chosen(study: Study, dated: Schedule, t: Language) -> tuple[Selection, list[str]]:
    """What the list is narrowed to, and the names of its site and its owner."""
    choices = _choices(study, dated, t)
    keys = {column: inputs.picked(f"plan.{column}", list(names)) for column, names in choices.items()}
    span = inputs.picked("plan.span", [*spans(dated), None])
    selection = Selection(owner=keys.get("owner", ALL), site=keys.get("site", ALL), span=span)
    return selection, [choices[column][key] for column, key in keys.items() if key != ALL]


def _filters(study: Study, dated: Schedule, t: Language) -> None:
    first, *later = spans(dated)
    words = {span: week.span_choice(span, dated, t) for span in (first, *later[:3], None, *later[3:])}
    with st.container(horizontal=True, wrap=False, gap="xsmall", key="plan-filters"):
        inputs.pick(t("week.when"), list(words), words.__getitem__, "plan.span", label_visibility="collapsed")
        for column, names in _choices(study, dated, t).items():
            title = label("machines" if column == "site" else "actions", column, t)
            inputs.pick(title, list(names), names.__getitem__, f"plan.{column}", label_visibility="collapsed")


def _done(entries: Sequence[Entry], key: str, t: Language) -> None:
    """A replacement of unknown age is given no date unasked: today's would hide that it may be late."""
    unaged, meters = any(entry.undated == "no_age" for entry in entries), ticking.meters(entries)
    meters = meters if len(meters) <= _METERS else {}
    day_box, notation = f"{key}.day.{unaged}", ON_SCREEN[t.code]

    def dial(study: Study, machine: str, day: date) -> float | None:
        try:
            hours: float | None = DIAL.parse(state.value(f"{key}.meter.{machine}"), notation)
            with_reading_today(study, machine, hours, min(day, t.today))
        except Invalid as invalid:
            raise Invalid("on_machine", machine=machine, why=cause(invalid.at(None, None, None, None), t)) from None
        return hours

    def mark(study: Study) -> Study:
        if not (typed := Day().parse(state.value(day_box), notation)):
            raise Invalid("done_when")
        day = date.fromisoformat(typed)
        dials = {machine: dial(study, machine, day) for machine in meters}
        return ticking.with_jobs_done(study, entries, day, t.today, t.code, dials)

    def confirm() -> None:
        day, first = date.fromisoformat(Day().parse(state.value(day_box), notation)), entries[0]
        said = t("week.recorded", count=len(entries), day=day)
        if len(entries) == 1:
            own = (e for e in schedule(state.study(), t.today).entries if e.ids == first.ids and e.due)
            said = " ".join([said, *(t("week.next_due", day=entry.due) for entry in islice(own, 1))])
        state.workspace().scratch.update({_TICKED: state.serial(), _SAID: said})

    with st.container(border=True, gap="xsmall", key="plan-done"):
        if unaged:
            show.caption(t("week.ask_age"))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            today = t.today.isoformat()
            st.text_input(t("week.done_on"), "" if unaged else today, key=day_box, placeholder=today, width=140)
            for machine, unit in meters.items():
                title = show.md(t("week.meter", machine=short(machine, 30), unit=UNIT.labels[unit]))
                st.text_input(title, key=f"{key}.meter.{machine}", placeholder=t("week.optional"), width=190)
            title = t("week.mark", count=len(entries))
            inputs.action(title, mark, t, "plan.mark", then=confirm, type="primary", icon=":material/check:")


def draw(study: Study, dated: Schedule, t: Language) -> None:
    st.html(_STYLE)
    if said := state.workspace().scratch.pop(_SAID, None):
        st.toast(show.md(said), icon=":material/check_circle:", duration="long")
    _filters(study, dated, t)
    selection, _ = chosen(study, dated, t)
    entries = list(islice(to_do(dated, selection), _SHOWN + 1))
    if not entries:
        show.text(t("plan.none_selected"))
        return
    more, entries = entries[_SHOWN:], entries[:_SHOWN]
    # Ticks go by place, so another list is another table: none can pass to a job that nobody ticked.
    key = f"plan.jobs.{hash((state.workspace().scratch.get(_TICKED), *(entry.ids for entry in entries)))}"
    ticks: dict[str, Any] = {"on_select": "rerun", "selection_mode": "multi-row"} if visitor.may(visitor.RECORD) else {}
    listing, height = week.listing(entries, dated, selection.span, t), "content" if len(entries) <= 10 else 640
    shown = show.table(listing, t, key, offered=False, row_height=62, height=height, **ticks)
    if more:
        show.caption(t("week.first_jobs", shown=_SHOWN))
    if ticks and (rows := shown.selection.rows):
        _done([entries[row] for row in rows], key, t)
    elif ticks:
        show.caption(t("week.tick"))
