"""Changing one machine: a reading, its row in the list, and where it differs from its family."""

from functools import partial

import streamlit as st

from pages.parts import inputs, show, visitor
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.actions.edits import with_reading_today
from rbm.topics.actions.tables import ACTIONS
from rbm.topics.fleet.edits import with_machine, with_merged
from rbm.topics.fleet.tables import MACHINES, READINGS
from rbm.topics.machines.analysis import differing
from rbm.topics.machines.analysis.rows import Row, jobs_of, like
from rbm.topics.plan.present import tasks
from rbm.topics.risk.lookups.machines import mode_scopes
from rbm.topics.risk.present.modes import code_name

_FIELDS = ("family", "site", "in_service_from", "in_service_to", "hours_per_year")


@visitor.only(visitor.RECORD)
def reading(t: Language, row: Row) -> None:
    def read(study: Study, dial: float | None) -> Study:
        return with_reading_today(study, row.code, dial, t.today)

    if not row.retired:
        inputs.entry(READINGS.column("hours"), None, read, t, f"reading.{row.code}", t("machines.reading"), width=260)


def _with_cell(code: str, name: str, study: Study, value: object) -> Study:
    return with_machine(study, code, {name: value})


def _own_row(study: Study, t: Language, row: Row, opened: str) -> None:
    table = study.table("machines")
    cells = table.rows[row.machine.row] if row.machine else table.blank
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name in _FIELDS:
            change = partial(_with_cell, row.code, name)
            inputs.entry(MACHINES.column(name), cells[name], change, t, f"machine.{row.code}.{name}", width=190)
    retire = partial(_with_cell, row.code, "in_service_to", value=None if row.retired else t.today.isoformat())
    inputs.action(t("machines.unretire" if row.retired else "machines.retire"), retire, t, "machines.retire")
    if others := like(study, t.today, row.code):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = f"machines.same.{row.code}"
            into = st.selectbox(t("machines.same_as"), others, None, key=key, placeholder=t("common.choose"), width=260)

            def merge(now: Study) -> Study:
                inputs.preselect(opened, into)
                return with_merged(now, row.code, into or row.code)

            if into:
                inputs.action(t("machines.merge", name=into), merge, t, "machines.merge")


def _differs(study: Study, t: Language, row: Row) -> None:
    if jobs := {
        job.task.action.of(t.code): job for job in jobs_of(study, t.today, row.code) if differing.can_differ(job)
    }:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            job = jobs[inputs.pick(t("plan.task"), sorted(jobs), str, "machines.task", width=380)]
            own = (
                None if job.task.scope.shared or job.task.row is None else study.table("actions")["every"][job.task.row]
            )

            def change(now: Study, every: str | None) -> Study:
                return differing.with_own_interval(now, job, every, t.code)

            key, label = f"machines.every.{row.code}.{job.task.action.en}", t("machines.own_every", name=row.code)
            inputs.entry(
                ACTIONS.column("every"), own, change, t, key, label, placeholder=tasks.every(job, t), width=320
            )
    shared = [code for code, scope in mode_scopes(study).items() if scope.shared and row.machine in scope.now]
    if shared and row.machine:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            code = inputs.pick(t("surveys.mode"), shared, partial(code_name, study), "machines.mode", width=380)
            copy, label = partial(differing.with_own_mode, code=code, machine=row.machine), "machines.own_mode"
            inputs.action(t(label, name=row.code), copy, t, label, help=t("machines.own_mode_help"))


@visitor.only(visitor.EDIT)
def folds(study: Study, t: Language, row: Row, opened: str) -> None:
    """`opened` is the key of the choice of machine."""
    if row.machine and row.machine.family and not row.retired:
        show.fold(t("machines.differs"), partial(_differs, study, t, row), ":material/call_split:")
    show.fold(t("machines.edit"), partial(_own_row, study, t, row, opened), ":material/edit:")
