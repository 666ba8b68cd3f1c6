"""The plan's tasks in words and tables."""

from collections.abc import Sequence
from datetime import date

from rbm.analysis.hazop.worksheet import worksheet
from rbm.analysis.plan.schedule import Entry, schedule
from rbm.analysis.plan.tasks import Task, covered, time_based, without_task
from rbm.analysis.ranking import Ranked, ranking
from rbm.present.blocks import Field, Listing, Tone, Zone
from rbm.present.hazop.names import cell_text, label
from rbm.present.language import Language
from rbm.present.modes import code_field, mode_fields, mode_name
from rbm.present.ranking.zones import standing, zone_field
from rbm.study.intervals import interval_text
from rbm.study.model import Study, step

FILTERS = ("all", "new", "existing", "recurring", "one_off")
_PRIORITIES: dict[int, Tone] = {1: "high", 2: "medium", 3: "low"}


def why(study: Study, t: Language, task: Task) -> str:
    """Where the task comes from, and what gives it its priority."""
    said = []
    if task.origin == "proof_test":
        said.append(t("plan.why.proof_test"))
    elif not task.new:
        said.append(t("plan.why.existing"))
    elif task.origin == "action":
        studied = worksheet(study).by_code
        said.append(t("plan.why.hazop" if any(code in studied for code in task.codes) else "plan.why.added"))
    if task.measure:
        said.append(t("plan.why.measure"))
    if top := task.top:
        about = {"mode": mode_name(top), "zone": standing(ranking(study), top, t).name.lower(), "npr": top.npr}
        said.append(t("plan.why.unrated" if top.npr is None else "plan.why.mode", **about))
    if event := task.event:
        said.append(t("plan.why.sil" if event.sil else "plan.why.intolerable", sif=event.sif, sil=event.required))
    if (known := ranking(study).by_code) and (gone := [code for code in task.codes if code not in known]):
        said.append(t("plan.why.unlisted", codes=t.join(gone)))
    return " ".join(said)


def every(entry: Entry, t: Language) -> str:
    """The interval; for one in operating time, with what that is on the calendar."""
    periods = entry.task.every
    text = interval_text(periods, t.code) or t("plan.once")
    if entry.cycle and not entry.cycle.months and any(period.unit in ("hour", "shift") for period in periods):
        return t("plan.about_days", interval=text, days=round(entry.cycle.days, 2 if entry.cycle.days < 10 else None))
    return text


def identity(entries: Sequence[Entry], t: Language) -> tuple[Field, ...]:
    """The columns that every table of tasks starts with."""
    named = {priority: Zone(t(f"plan.priority.{priority}"), tone) for priority, tone in _PRIORITIES.items()}
    return (
        Field("#", [e.number for e in entries], "integer"),
        Field(
            t("plan.priority_heading"), [named[e.task.priority] for e in entries], "zone", help=t("plan.method_order")
        ),
        Field(t("plan.task"), [e.task.action for e in entries], width=230),
    )


def _shown(task: Task, only: str) -> bool:
    return {"new": task.new, "existing": not task.new, "recurring": bool(task.every), "one_off": not task.every}.get(
        only, True
    )


@step
def listing(study: Study, t: Language, today: date, only: str = "all") -> Listing:
    entries = [entry for entry in schedule(study, today).entries if _shown(entry.task, only)]
    found = [entry.task for entry in entries]

    def status(entry: Entry) -> str | None:
        return t("plan.late") if entry.days_overdue else cell_text("actions", "status", entry.task.status, t)

    fields = (
        *identity(entries, t),
        Field(t("plan.why_heading"), [why(study, t, task) for task in found], width=320),
        Field(t("plan.origin"), [t("plan.new" if task.new else "plan.existing") for task in found]),
        Field(label("actions", "every", t), [every(entry, t) for entry in entries], width=90),
        Field(label("actions", "owner", t), [task.owner for task in found], width=110),
        Field(t("plan.next"), [e.task.due if e.days_overdue else e.next for e in entries], "date"),
        Field(label("actions", "codes", t), [task.codes for task in found]),
        Field(label("actions", "kind", t), [cell_text("actions", "kind", task.kind, t) for task in found]),
        Field(label("actions", "status", t), list(map(status, entries))),
        Field(label("actions", "hours", t), [task.hours for task in found], "number"),
    )
    return Listing(t("page.plan.title"), fields)


def _modes(study: Study, modes: Sequence[Ranked], t: Language) -> tuple[Field, ...]:
    return (
        code_field(t, [mode.code for mode in modes]),
        *mode_fields(t, modes),
        zone_field(ranking(study), modes, t),
        Field(t("ranking.npr"), [mode.npr for mode in modes], "number", 2),
    )


@step
def gaps(study: Study, t: Language) -> Listing:
    return Listing(t("plan.gaps"), _modes(study, without_task(study), t))


@step
def staying(study: Study, t: Language) -> Listing:
    modes, done = time_based(study), covered(study)
    strategy = [t("plan.own_task" if mode.code in done else "plan.stays") for mode in modes]
    return Listing(t("plan.time_based"), (*_modes(study, modes, t), Field(t("plan.strategy"), strategy)))


@step
def overdue(study: Study, t: Language, today: date) -> Listing:
    entries = schedule(study, today).overdue
    fields = (
        *identity(entries, t),
        Field(label("actions", "owner", t), [entry.task.owner for entry in entries]),
        Field(label("actions", "due", t), [entry.task.due for entry in entries], "date"),
        Field(t("plan.days_late"), [entry.days_overdue for entry in entries], "integer"),
    )
    return Listing(t("plan.overdue"), fields)
