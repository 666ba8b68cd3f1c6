"""Who does what, how often, and why."""

import streamlit as st

from pages.parts import editor, findings, inputs, navigation, show, state
from pages.parts.plan import work
from pages.parts.strategy import budget
from rbm.exporting.plan_exports import calendar_record, plan_csv, plan_ics
from rbm.exporting.print_workbooks import plan_workbook
from rbm.study.schema import SETTINGS
from rbm.topics.plan import present as plan
from rbm.topics.plan.analysis.due import working_week
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.present import calendar, changes, tasks
from rbm.topics.strategy.analysis.changes import pending

t = navigation.start("plan")
work.keep_dates(t)
study, today = state.study(), t.today
dated = schedule(study, today)

with st.container():  # One element, so that the editor below keeps its place.
    if headline := plan.headline(study, t, today):
        show.answer(headline)
    if count := len(pending(study)):
        inputs.action(t("strategy.change.apply", count=count), lambda s: changes.made(s, t), t, "plan.change")
    if gaps := tasks.gaps(study, t):
        with st.expander(f"{gaps.title} ({t.number(len(gaps))})", expanded=not dated.size, icon=":material/warning:"):
            show.text(t("plan.gaps_about"))
            show.table(gaps, t, height="content" if len(gaps) <= 6 else 240)
            navigation.link("strategy")
    if not dated.size:
        navigation.needs(t("plan.empty"), "upload", "hazop", "strategy")
    show.cautions(plan.cautions(study, t, today))
    if any(map(calendar.in_hours, dated.undated("no_hours"))):
        inputs.setting("operating_hours", t, width=280)
    work.ask_ages(dated, t)
with st.container():
    work.ask_links(study, t)
findings.beside("plan", t)

names = ("tasks", "calendar", "budget", "edit") if dated.size else ("edit", *["budget"] * study.has("strategy"))
tab, area = show.tabs("plan", {name: t(f"plan.tab.{name}") for name in names}, editing=["edit"])
with area:
    if tab == "tasks":
        work.draw(study, dated, t)
    elif tab == "budget":
        budget.draw(study, t)
    elif tab == "edit":
        with st.container(horizontal=True, vertical_alignment="bottom"):
            inputs.setting("plan_start", t, placeholder=today.isoformat())
            inputs.setting(
                "working_days", t, placeholder=SETTINGS["working_days"].kind.text(working_week(study).days, t.code)
            )
            inputs.setting("holidays", t)
            if not any(map(calendar.in_hours, dated.undated("no_hours"))):
                inputs.setting("operating_hours", t)
            if any(period.unit == "shift" for task, _ in dated.tasks for period in task.every):
                inputs.setting("shift_hours", t)
        first = ("action", *["equipment"] * study.has("machines"), "codes", "every", "owner", "status", "due", "hours")
        editor.table("actions", t, first=first, without=["meter_now"])
        editor.hint(t, t("plan.edit_hint"))
        if study.has("done_tasks"):
            show.heading(t("plan.record"))
            show.caption(t("plan.record_about"))
            editor.table("done_tasks", t)
    elif tab == "calendar":
        show.text(calendar.span(study, t, today))
        if dated.placed:
            unit = inputs.pick(t("plan.show"), ("jobs", "hours"), lambda u: t(f"plan.unit.{u}"), "plan.unit", True)
            if unit == "hours" and (count := calendar.without_hours(study, today)):
                show.warning(t("plan.hours_missing", count=count))
            show.chart(calendar.chart(study, t, today, unit))
            show.table(calendar.workload(study, t, today, unit), t)
            tall = "content" if len(dated.placed) <= 20 else 700
            show.table(calendar.listing(study, t, today, work.SHOWN), t, title=True, height=tall)
            show.caption(t("plan.calendar_about"))
        else:
            show.info(t("plan.nothing_dated"))
        if note := calendar.left_out(study, t, today, "no_date"):
            show.info(note)

name, exported = t("page.plan.title"), study.has("calendar_events")
with st.container(horizontal=True):
    if dated.size:
        show.download(t("plan.download_excel"), lambda: plan_workbook(study, t, today), name, key="plan.excel")
        show.download(t("plan.download_semicolons"), lambda: plan_csv(study, t, today, True), f"{name} Excel", "csv")
        show.download(t("plan.download_csv"), lambda: plan_csv(study, t, today), name, "csv")
    if dated.size or exported:  # With no task left, there are still events to cancel.
        show.download(
            t("plan.download_ics"),
            lambda: plan_ics(study, t, today),
            name,
            "ics",
            help=t("plan.ics_about"),
            disabled=not exported and not any(entry.next for jobs in dated.jobs for entry in jobs.entries),
            on_click=lambda: state.record("calendar_events", calendar_record(study, today)),
        )

navigation.finish(t, *plan.method(t))
