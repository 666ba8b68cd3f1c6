"""The plan as a crew uses it: its tasks by machine, owner and week, the job sheets, and marking work as done."""

from collections.abc import Sequence
from datetime import date
from functools import partial

import streamlit as st

from pages.parts import inputs, show, state, visitor
from rbm.exporting.job_sheets import job_sheets
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.intervals import METERED
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN
from rbm.study.problems import Invalid
from rbm.topics.actions.edits import with_reading_today
from rbm.topics.actions.tables import ACTIONS
from rbm.topics.fleet.tables import DIAL, UNIT
from rbm.topics.plan.analysis import linking, log
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import Schedule, dates_to_keep, monday, weeks
from rbm.topics.plan.analysis.selection import ALL, GROUPS, OVERDUE, Selection, named, selected
from rbm.topics.plan.analysis.tasks import unlinked
from rbm.topics.plan.present import tasks
from rbm.topics.risk.present.modes import mode_names

SHOWN = 1000  # Jobs on screen at a time.
_AT_ONCE = 4


@visitor.only(visitor.RECORD)
def keep_dates(t: Language) -> None:
    """Save the dates that the plan gives, so that later edits and visits leave them. An example keeps none."""
    space, study = state.workspace(), state.study()
    if space.record.wanted:
        dates = dates_to_keep(study, t.today)
        if dates != study.table("first_dates"):
            state.record("first_dates", dates)


@visitor.only(visitor.RECORD)
def ask_ages(dated: Schedule, t: Language) -> None:
    """When each replacement that has no date was last done."""
    waiting = dated.undated("no_age")
    if not waiting:
        return

    def answer(entry: Entry, study: Study, day: str | None) -> Study:
        if day and day > t.today.isoformat():
            raise Invalid("done_in_future")
        return log.with_done(study, entry.task, date.fromisoformat(day), None, t.code, entry.machine) if day else study

    with st.container(border=True):
        show.text(t("plan.ask_age", count=len(waiting)))
        for entry, area in zip(waiting[:_AT_ONCE], st.columns(2) * (_AT_ONCE // 2), strict=False):
            with area:
                name, key = tasks.name(entry, t), f"plan.age.{entry.number}"
                example = t("strategy.such_as", example=f"{t.today.year - 1}-06-30")
                inputs.entry(
                    ACTIONS.column("last_done"), None, partial(answer, entry), t, key, name, placeholder=example
                )


@visitor.only(visitor.EDIT)
def ask_links(study: Study, t: Language) -> None:
    """Which mode each recurring task that covers none is for."""
    waiting = {task.row: task for task in unlinked(study) if task.row is not None}
    if not waiting or not study.has("modes"):
        return

    def link(row: int, changed: Study, code: str | None) -> Study:
        return linking.with_link(changed, row, code) if code else changed

    def draw() -> None:
        show.text(t("plan.link_about"))
        names = {row: " · ".join(filter(None, (task.equipment, task.action.en))) for row, task in waiting.items()}
        left, right = st.columns(2)
        with left:
            row = inputs.pick(t("plan.task"), list(names), names.__getitem__, "plan.link")
        with right:
            column, question = ACTIONS.column("reason"), t("plan.link_mode")
            inputs.entry(
                column, None, partial(link, row), t, f"plan.link.{row}", question, mode_names(study), help=None
            )

    show.fold(t("plan.link"), draw, ":material/link:")


def _selection(dated: Schedule, t: Language) -> tuple[Selection, str]:
    first, second, third, fourth = st.columns(4)
    chosen = {}
    for column, area in (("equipment", first), ("owner", second)):
        with area:
            names = {ALL: t("plan.all")} | {k: v or t(f"plan.no_{column}") for k, v in named(dated, column).items()}
            chosen[column] = inputs.pick(label("actions", column, t), list(names), names.__getitem__, f"plan.{column}")
    with third:
        times: dict[date | str, str] = {ALL: t("plan.all"), OVERDUE: t("plan.overdue")}
        times |= {day: tasks.week_name(day, t) for day in weeks(dated)}
        week = inputs.pick(t("plan.week"), list(times), times.__getitem__, "plan.week")
    with fourth:
        group = inputs.pick(t("plan.group_by"), GROUPS, lambda name: t(f"plan.group.{name}"), "plan.group")
    return Selection(chosen["equipment"], chosen["owner"], week), group


@visitor.only(visitor.RECORD)
def _done(entries: Sequence[Entry], t: Language) -> None:
    """A required measure is closed on its own page."""
    open_ = {e.number: e for e in entries[:SHOWN] if e.undated != "done" and e.task.origin != "measure"}
    if not open_:
        return
    scratch = state.workspace().scratch
    key = f"plan.done.{t.code}.{scratch.get('plan.done', 0)}"

    def mark(study: Study) -> Study:
        if (entry := open_.get(state.value(key))) is None:
            return study
        hours = _dial(study, entry, state.value(f"{key}.meter") if entry.task.metered else None, t)
        scratch.update({"plan.done": state.serial(), "plan.just_done": entry.number})
        return log.with_done(study, entry.task, t.today, entry.due, t.code, entry.machine, hours)

    names = {number: f"#{number} {tasks.name(entry, t)}" for number, entry in open_.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.selectbox(
            t("plan.which_done"), list(names), None, names.__getitem__, key, placeholder=t("common.choose")
        )
        if number is not None and (entry := open_[number]).task.metered and entry.equipment:
            unit = next(METERED[period.unit] for period in entry.task.every if period.unit in METERED)
            st.text_input(t("plan.meter.now", unit=UNIT.labels[unit]), key=f"{key}.meter", width=200)
        inputs.action(
            t("plan.done_today"), mark, t, "plan.done_today", disabled=number is None, icon=":material/check:"
        )


def _dial(study: Study, entry: Entry, typed: str | None, t: Language) -> float | None:
    """Raises `Invalid` for a figure that its machine's meter cannot show today."""
    hours: float | None = DIAL.parse(typed, ON_SCREEN[t.code])
    if entry.equipment:
        with_reading_today(study, entry.equipment, hours, t.today)
    return hours


def draw(study: Study, dated: Schedule, t: Language) -> None:
    selection, group = _selection(dated, t)
    entries = selected(dated, selection, group)
    _done(entries, t)
    with st.container():
        if (number := state.workspace().scratch.pop("plan.just_done", None)) and number <= len(dated.entries):
            entry = dated.entries[number - 1]
            show.success(t("plan.moved_on" if entry.due else "plan.closed", task=entry.task.action, day=entry.due))
        if not entries:
            show.info(t("plan.none_selected"))
        elif group != GROUPS[0]:
            show.table(tasks.totals(study, t, t.today, selection, group), t)
    if entries:
        listing = tasks.listing(study, t, t.today, selection, group, SHOWN)
        show.table(listing, t, row_height=66, height="content" if len(listing) <= 8 else 570)  # Tall rows wrap.
        if len(entries) > SHOWN:
            show.caption(t("plan.first_jobs", shown=SHOWN, total=len(entries)))
    week = selection.week if isinstance(selection.week, date) else monday(dated.start)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{show.md(t('sheets.for_week', week=tasks.week_name(week, t)))}**", width="content")
        sheet = selection._replace(week=week)
        nothing = not selected(dated, sheet)
        for column in ("owner", "equipment"):
            make = partial(job_sheets, study, t, t.today, sheet, column)
            show.download(t(f"sheets.by.{column}"), make, f"{t('sheets.title')} {week}", disabled=nothing)
