"""The plan on paper, and for other programs."""

from functools import partial

import streamlit as st

from pages.parts import inputs, show, state
from pages.parts.plan import week
from rbm.exporting.job_sheets import job_sheets
from rbm.exporting.plan_exports import calendar_record, plan_csv, plan_ics
from rbm.exporting.print_workbooks import plan_workbook
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.plan.analysis.schedule import Schedule
from rbm.topics.plan.analysis.selection import sites, spans
from rbm.topics.plan.present.tasks import span_name
from rbm.topics.plan.present.week import span_choice


def _print(study: Study, dated: Schedule, t: Language) -> None:
    """The sheets are for the list's site and owner; and for its span, until another is chosen here."""
    selection, narrowed = week.chosen(study, dated, t)
    inputs.preselect(key := f"plan.print.{selection.span}", selection.span, unless_chosen=True)
    span = inputs.pick(t("sheets.for"), spans(dated), lambda one: span_choice(one, dated, t), key)
    if narrowed:
        show.caption(t("sheets.only", names=" · ".join(narrowed)))
    for column in ("owner", *["site"] * (len(sites(study, dated)) > 1), "equipment"):
        make = partial(job_sheets, study, t, t.today, selection._replace(span=span), column)
        show.download(t(f"sheets.by.{column}"), make, f"{t('sheets.title')} {span_name(span, t)}", width="stretch")
    whole = partial(plan_workbook, study, t, t.today)
    show.download(t("plan.download_excel"), whole, t("page.plan.title"), key="plan.excel", type="tertiary")


def _export(study: Study, dated: Schedule, t: Language) -> None:
    name, today = t("page.plan.title"), t.today
    if dated.size:
        for key, semicolons, file in (("semicolons", True, f"{name} Excel"), ("csv", False, name)):
            make = partial(plan_csv, study, t, today, semicolons)
            show.download(t(f"plan.download_{key}"), make, file, "csv", width="stretch")
    show.download(
        t("plan.download_ics"),
        partial(plan_ics, study, t, today),
        name,
        "ics",
        help=t("plan.ics_about"),
        disabled=not study.has("calendar_events") and not any(e.next for jobs in dated.jobs for e in jobs.entries),
        on_click=lambda: state.record("calendar_events", calendar_record(study, today)),
        width="stretch",
    )


def draw(study: Study, dated: Schedule, t: Language) -> None:
    if dated.size:
        menu = st.popover(t("plan.print"), icon=":material/print:", key="plan.print", on_change="rerun")
        if menu.open:
            with menu:
                _print(study, dated, t)
    if dated.size or study.has("calendar_events"):  # With no task left, there are still events to cancel.
        with st.popover(t("plan.export"), icon=":material/download:"):
            _export(study, dated, t)
