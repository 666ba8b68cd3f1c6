"""The plan's tasks in words and tables."""

from collections.abc import Sequence
from datetime import date, timedelta

from rbm.present.blocks import Field, Format, Listing, Tone, Zone
from rbm.present.columns import cell_text, label
from rbm.present.language import Language
from rbm.study.intervals import interval_text
from rbm.study.model import Study, step
from rbm.study.text import natural
from rbm.topics.actions.lookups.machines import Usages, usages
from rbm.topics.actions.tables import Status
from rbm.topics.fleet.lookups import fleet
from rbm.topics.fleet.tables import UNIT
from rbm.topics.hazop.analysis.worksheet import worksheet
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.analysis.selection import GROUPS, Selection, Span, grouped
from rbm.topics.plan.analysis.tasks import Task, without_task
from rbm.topics.plan.analysis.worth import total
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.present.modes import code_field, mode_fields, mode_name
from rbm.topics.risk.present.ranking.zones import standing, zone_field
from rbm.topics.strategy.analysis.changes import pending
from rbm.topics.strategy.present import advice

_STALE = 30  # Days since a meter was read.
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
    if task.origin == "strategy":
        strategy, policy, *_ = task.duties[0]
        said.append(advice.sentence(study, t, strategy, policy))
    elif task.row is not None and (change := pending(study).get(task.row)):
        said.append(
            t("plan.why.advised" if change.every else "plan.why.cancel", interval=interval_text(change.every, t.code))
        )
    elif task.reason:
        said.append(task.reason)
    elif task.duties and task.origin == "action":
        strategy, policy, *_ = task.duties[0]
        said.append(
            t(f"strategy.kept.{policy.kept.why}")
            if policy.kept
            else t("plan.why.carries_out", advice=advice.what_to_do(strategy.facts, policy, t))
        )
    if task.protects and not (task.top and task.top.flag == "severe"):
        said.append(t("plan.why.protects"))
    if task.measure:
        said.append(t("plan.why.measure"))
    if top := task.top:
        about = {"mode": mode_name(top), "zone": standing(ranking(study), top, t).name.lower(), "npr": top.npr}
        said.append(t("plan.why.unrated" if top.npr is None else "plan.why.mode", **about))
    elif not task.assessed and not task.codes:
        said.append(t("plan.why.unlinked"))
    if event := task.event:
        said.append(t("plan.why.sil" if event.sil else "plan.why.intolerable", sif=event.sif, sil=event.required))
    if (known := ranking(study).by_code) and (gone := [code for code in task.codes if code not in known]):
        said.append(t("plan.why.unlisted", codes=t.join(gone)))
    return " ".join(said)


def priority(task: Task, t: Language) -> Zone:
    if not task.assessed:
        return Zone(t("plan.priority.unknown"), "none")
    return Zone(t(f"plan.priority.{task.priority}"), _PRIORITIES[task.priority])


def week_name(monday: date, t: Language) -> str:
    sunday = monday + timedelta(days=6)
    return t("plan.week_of", first=monday.day if monday.month == sunday.month else monday, last=sunday)


def span_name(span: Span, t: Language) -> str:
    return week_name(span.first, t) if span.is_week else t.month(span.first)


def every(entry: Entry, t: Language) -> str:
    """The interval; for one in operating time, with what that is on the calendar."""
    periods = entry.task.every
    text = interval_text(periods, t.code) or t("plan.once")
    if entry.task.origin == "strategy" and entry.task.work == "replacement":
        return t("plan.at_age", age=text)
    if entry.cycle and not entry.cycle.months and entry.task.metered:
        return t("plan.about_days", interval=text, days=round(entry.cycle.days, 2 if entry.cycle.days < 10 else None))
    return text


def on_meter(entry: Entry, t: Language) -> str | None:
    """Such as "20 hours past 8,150"."""
    if not entry.meter:
        return None
    unit, at, left = entry.meter
    key = "at" if left is None else "past" if left < 0 else "at" if entry.days_overdue else "left"
    return t(f"plan.meter.{key}", at=round(at), amount=round(abs(left or 0)), unit=UNIT.labels[unit])


def doubts(study: Study, t: Language, today: date) -> list[str]:
    """The machines whose forecasts rest on an old reading, or on a use that was typed."""
    names = frozenset().union(*{jobs.forecast_for for _, jobs in schedule(study, today).tasks})
    return _doubts(study, t, today, names, usages(study))


@step
def _doubts(study: Study, t: Language, today: date, names: frozenset[str], used: Usages) -> list[str]:
    found_for = ((name, used.by_key.get(fleet(study).key(name))) for name in sorted(names, key=natural))
    known = {name: usage for name, usage in found_for if usage and usage.dial}
    found = {
        "old": [name for name, usage in known.items() if usage.dial and (today - usage.dial.last_day).days > _STALE],
        "typed": [name for name, usage in known.items() if usage.basis in ("machine", "study")],
    }
    return [t(f"plan.meter.{key}", names=t.join(some, 3), days=_STALE) for key, some in found.items() if some]


def identity(entries: Sequence[Entry], t: Language) -> tuple[Field, ...]:
    """The columns that every table of tasks starts with."""
    return (
        Field("#", [e.number for e in entries], "integer"),
        Field(t("plan.priority_heading"), [priority(e.task, t) for e in entries], "zone", help=t("plan.method_order")),
        Field(label("actions", "equipment", t), [e.equipment for e in entries], width=130, key="equipment"),
        Field(t("plan.task"), [e.task.action for e in entries], width=230),
    )


def _group_name(key: object, group: str, t: Language) -> str:
    if isinstance(key, date):
        return week_name(key, t)
    return t(f"plan.no_{group}") if key is None else str(key)


def lateness(entry: Entry, t: Language) -> Zone | None:
    if entry.days_overdue:
        return Zone(t("plan.probably_late" if entry.forecast else "plan.late"), "high")
    return Zone(t("plan.age_unknown"), "none") if entry.undated == "no_age" else None


def _status(entry: Entry, t: Language) -> str | None:
    if late := lateness(entry, t):
        return late.name
    return cell_text("actions", "status", Status.DONE if entry.undated == "done" else entry.task.status, t)


@step
def listing(
    study: Study,
    t: Language,
    today: date,
    selection: Selection | None = None,
    group: str = GROUPS[0],
    most: int | None = None,
) -> Listing:
    """Of the first `most` jobs."""
    groups = grouped(schedule(study, today), selection or Selection(), group)
    entries = [entry for members in groups.values() for entry in members][:most]
    found, names = [entry.task for entry in entries], [key for key, members in groups.items() for _ in members][:most]
    reasons = {key: why(study, t, task) for key, task in {id(task): task for task in found}.items()}
    meters = [on_meter(entry, t) for entry in entries]
    fields = (
        *identity(entries, t),
        Field(label("actions", "every", t), [every(entry, t) for entry in entries], width=90),
        Field(label("actions", "owner", t), [task.owner for task in found], width=110, key="owner"),
        Field(t("plan.next"), [entry.due for entry in entries], "date"),
        *([Field(t("plan.meter.heading"), meters, width=130)] if any(meters) else ()),
        Field(label("actions", "status", t), [_status(entry, t) for entry in entries], width=90),
        Field(t("plan.why_heading"), [reasons[id(task)] for task in found], width=420),
        Field(label("actions", "last_done", t), [entry.last_done for entry in entries], "date"),
        Field(label("actions", "hours", t), [task.hours for task in found], "number"),
        Field(t("plan.yearly_cost"), [entry.yearly_cost for entry in entries], "money"),
        Field(label("actions", "codes", t), [task.codes for task in found]),
        Field(label("actions", "kind", t), [cell_text("actions", "kind", task.kind, t) for task in found]),
    )
    if group == GROUPS[0]:
        return Listing(t("page.plan.title"), fields)
    first = Field(t(f"plan.group.{group}"), [_group_name(key, group, t) for key in names], width=150)
    return Listing(t("page.plan.title"), (first, *(field for field in fields if field.key != group)))


@step
def totals(study: Study, t: Language, today: date, selection: Selection, group: str) -> Listing:
    """For each group, of the tasks that have the figure."""
    groups = grouped(schedule(study, today), selection, group)
    members = list(groups.values())
    fields = [
        Field(t(f"plan.group.{group}"), [_group_name(key, group, t) for key in groups]),
        Field(t("plan.unit.jobs"), list(map(len, members)), "integer"),
        Field(t("plan.overdue"), [sum(e.days_overdue > 0 for e in entries) for entries in groups.values()], "integer"),
    ]
    if group == "week":
        hours = [total(entry.task.hours for entry in found) for found in members]
        fields.append(Field(label("actions", "hours", t), [figure.amount for figure in hours], "number"))
    else:
        hours = [total(e.a_year(e.task.hours) for e in found if e.task.every) for found in members]
        costs = [total(e.yearly_cost for e in found if e.task.every) for found in members]
        fields.append(Field(t("plan.yearly_hours"), [figure.amount for figure in hours], "number", 0))
        fields.append(Field(t("plan.yearly_cost"), [figure.amount for figure in costs], "money"))
        fields.append(Field(t("plan.without_cost"), [figure.lacking for figure in costs], "integer"))
    fields.append(Field(t("plan.without_hours"), [figure.lacking for figure in hours], "integer"))
    return Listing(t("plan.totals"), tuple(fields))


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
def record(study: Study, t: Language) -> Listing:
    """The work done, the latest first."""
    rows = sorted(study.table("done_tasks").rows, key=lambda row: row["done_on"], reverse=True)
    formats: dict[str, Format] = {
        "done_on": "date",
        "equipment": "text",
        "task": "text",
        "owner": "text",
        "was_due": "date",
    }
    fields = (Field(label("done_tasks", c, t), [row[c] for row in rows], kind) for c, kind in formats.items())
    return Listing(t("plan.record"), tuple(fields))


@step
def overdue(study: Study, t: Language, today: date) -> Listing:
    entries = schedule(study, today).overdue
    fields = (
        *identity(entries, t),
        Field(label("actions", "owner", t), [entry.task.owner for entry in entries]),
        Field(label("actions", "due", t), [entry.due for entry in entries], "date"),
        Field(t("plan.days_late"), [entry.days_overdue for entry in entries], "integer"),
    )
    return Listing(t("plan.overdue"), fields)
