"""Changing the plan: its tasks, its calendar's settings, the record of work, and what its cautions ask for."""

from functools import partial

import streamlit as st

from pages.parts import editor, inputs, navigation, show, state, visitor
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import SETTINGS
from rbm.topics.actions.tables import ACTIONS
from rbm.topics.plan.analysis import linking
from rbm.topics.plan.analysis.due import working_week
from rbm.topics.plan.analysis.schedule import Schedule, dates_to_keep
from rbm.topics.plan.analysis.tasks import unlinked
from rbm.topics.plan.present import calendar, changes, tasks
from rbm.topics.risk.present.modes import mode_names
from rbm.topics.strategy.analysis.changes import pending


@visitor.only(visitor.RECORD)
def keep_dates(t: Language) -> None:
    """Save the dates that the plan gives, so that later edits and visits leave them. An example keeps none."""
    space, study = state.workspace(), state.study()
    if space.record.wanted:
        dates = dates_to_keep(study, t.today)
        if dates != study.table("first_dates"):
            state.record("first_dates", dates)


@visitor.only(visitor.EDIT)
def _ask_link(study: Study, t: Language) -> None:
    """Which mode each recurring task that covers none is for."""
    waiting = {task.row: task for task in unlinked(study) if task.row is not None}
    if not waiting or not study.has("modes"):
        return

    def link(row: int, changed: Study, code: str | None) -> Study:
        return linking.with_link(changed, row, code) if code else changed

    names = {row: " · ".join(filter(None, (task.equipment, task.action.en))) for row, task in waiting.items()}
    row = inputs.pick(t("plan.link"), list(names), names.__getitem__, "plan.link", help=show.md(t("plan.link_about")))
    column, question = ACTIONS.column("reason"), t("plan.link_mode")
    inputs.entry(column, None, partial(link, row), t, f"plan.link.{row}", question, mode_names(study), help=None)


def remedies(study: Study, dated: Schedule, t: Language) -> None:
    """What puts the page's cautions right."""
    if count := len(pending(study)):
        inputs.action(t("strategy.change.apply", count=count), lambda s: changes.made(s, t), t, "plan.change")
    if visitor.may(visitor.EDIT) and any(map(calendar.in_hours, dated.undated("no_hours"))):
        inputs.setting("operating_hours", t, key="plan.operating_hours", width=280)
    _ask_link(study, t)
    if gaps := tasks.gaps(study, t):
        show.table(gaps, t, title=True, offered=False, height="content" if len(gaps) <= 6 else 240)
        navigation.link("strategy")


def _settings(study: Study, dated: Schedule, t: Language) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.setting("plan_start", t, placeholder=t.today.isoformat())
        usual = SETTINGS["working_days"].kind.text(working_week(study).days, t.code)
        inputs.setting("working_days", t, placeholder=usual)
        inputs.setting("holidays", t)
        inputs.setting("operating_hours", t)
        if any(period.unit == "shift" for task, _ in dated.tasks for period in task.every):
            inputs.setting("shift_hours", t)


def _record(t: Language) -> None:
    show.caption(t("plan.record_about"))
    editor.table("done_tasks", t)


def draw(study: Study, dated: Schedule, t: Language) -> None:
    first = ("action", *["equipment"] * study.has("machines"), "codes", "every", "owner", "status", "due", "hours")
    editor.table("actions", t, first=first, without=["meter_now"])
    editor.hint(t, t("plan.edit_hint"))
    _settings(study, dated, t)
    if study.has("done_tasks"):
        show.fold(t("plan.record"), lambda: _record(t), ":material/task_alt:")
