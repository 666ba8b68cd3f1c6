"""Who does what, how often, and why."""

import streamlit as st

from pages.parts import editor, findings, inputs, navigation, show, state
from rbm.analysis.plan.schedule import schedule
from rbm.files.writing.plan_exports import calendar_record, plan_csv, plan_ics
from rbm.files.writing.print_workbooks import plan_workbook
from rbm.present import plan
from rbm.present.plan import calendar, tasks

t = navigation.start("plan")
study, today = state.study(), t.today
dated = schedule(study, today)

with st.container():  # One element, so that the editor below keeps its place.
    if headline := plan.headline(study, t, today):
        show.answer(headline)
    if gaps := tasks.gaps(study, t):
        show.warning(t("plan.gaps_about"))
        show.table(gaps, t, height="content" if len(gaps) <= 6 else 240)
    if not dated.entries:
        navigation.needs(t("plan.empty"), "upload", "hazop")
    for caution in plan.cautions(study, t, today):
        show.warning(caution)
findings.beside("plan", t)

with st.container(horizontal=True, vertical_alignment="bottom"):
    inputs.setting("plan_start", t, placeholder=today.isoformat())
    inputs.setting("operating_hours", t)
    if any(period.unit == "shift" for entry in dated.entries for period in entry.task.every):
        inputs.setting("shift_hours", t)

titles = {
    "tasks": t("plan.tasks"),
    "calendar": t("plan.calendar"),
    "workload": t("plan.workload"),
    "overdue": t("plan.overdue"),
    "time_based": t("plan.time_based"),
    "edit": t("plan.edit"),
}
tab, area = show.tabs("plan", titles if dated.entries else {name: titles[name] for name in ("edit", "time_based")})
with area:
    if tab == "edit":
        editor.table("actions", t, columns=("action", "codes", "every", "owner", "status", "due", "hours", "kind"))
        editor.hint(t, t("plan.edit_hint"))
    elif tab == "tasks":
        only = inputs.pick(t("plan.show"), tasks.FILTERS, lambda f: t(f"plan.filter.{f}"), "plan.filter", buttons=True)
        listing = tasks.listing(study, t, today, only)
        show.table(listing, t, row_height=66, height="content" if len(listing) <= 10 else 700)  # Tall rows wrap.
    elif tab == "time_based":
        staying = tasks.staying(study, t)
        show.text(t("plan.staying", count=len(staying)))
        if staying:
            show.table(staying, t)
    elif tab == "overdue":
        show.text(t("plan.overdue_on", count=len(dated.overdue), day=dated.as_of))
        if dated.overdue:
            show.table(tasks.overdue(study, t, today), t)
    else:
        show.text(calendar.span(study, t, today))
        if not dated.placed:
            show.info(t("plan.nothing_dated"))
        elif tab == "calendar":
            show.table(calendar.listing(study, t, today), t, height="content" if len(dated.placed) <= 20 else 700)
            show.caption(t("plan.calendar_about"))
        else:
            unit = inputs.pick(t("plan.show"), ("jobs", "hours"), lambda u: t(f"plan.unit.{u}"), "plan.unit", True)
            if unit == "hours" and (count := calendar.without_hours(study, today)):
                show.warning(t("plan.hours_missing", count=count))
            show.chart(calendar.chart(study, t, today, unit))
            show.table(calendar.workload(study, t, today, unit), t)
        if note := calendar.left_out(study, t, today, "no_date"):
            show.info(note)

name, exported = t("page.plan.title"), study.has("calendar_events")
with st.container(horizontal=True):
    if dated.entries:
        show.download(t("plan.download_excel"), lambda: plan_workbook(study, t, today), name, key="plan.excel")
        show.download(t("plan.download_semicolons"), lambda: plan_csv(study, t, today, True), f"{name} Excel", "csv")
        show.download(t("plan.download_csv"), lambda: plan_csv(study, t, today), name, "csv")
    if dated.entries or exported:  # With no task left, there are still events to cancel.
        show.download(
            t("plan.download_ics"),
            lambda: plan_ics(study, t, today),
            name,
            "ics",
            help=t("plan.ics_about"),
            disabled=not exported and not any(entry.next for entry in dated.entries),
            on_click=lambda: state.record("calendar_events", calendar_record(study, today)),
        )

navigation.finish(t, *plan.method(t))
