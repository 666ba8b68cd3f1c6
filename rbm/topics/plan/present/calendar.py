"""The plan's twelve months: its calendar and its workload."""

from __future__ import annotations

from datetime import date, timedelta

from rbm.present.blocks import Chart, Field, Listing
from rbm.present.charting import alt, colour_by, shape, tooltip
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.intervals import METERED
from rbm.study.model import Study, step
from rbm.topics.plan.analysis.due import MONTHS, Entry
from rbm.topics.plan.analysis.schedule import Schedule, schedule
from rbm.topics.plan.present import tasks

MONTH_KEYS = tuple(f"month_{number}" for number in range(1, MONTHS + 1))
_OWNERS = 9  # In the chart. The rest are added up.


def _months(plan: Schedule, t: Language) -> list[str]:
    return [t.month(month) for month in plan.months]


def span(study: Study, t: Language, today: date) -> str:
    plan = schedule(study, today)
    return t("plan.span", start=plan.start, end=plan.end - timedelta(days=1))


def in_hours(entry: Entry) -> bool:
    """Whether the study's operating hours could date it."""
    return any(METERED.get(period.unit) == "hour" for period in entry.task.every)


def left_out(study: Study, t: Language, today: date, why: str) -> str | None:
    """What is said of the tasks that are off the calendar for that reason: "no_date", "no_hours" or "no_age"."""
    found = schedule(study, today).undated(why)
    if why == "no_hours" and (names := [*dict.fromkeys(e.equipment for e in found if not in_hours(e))]):
        return t("plan.undated.no_use", names=t.join((name or t("plan.no_equipment") for name in names), 4))
    numbers = t.join((f"#{entry.number}" for entry in found), 12)
    return t(f"plan.undated.{why}", count=len(found), numbers=numbers) if found else None


@step
def listing(study: Study, t: Language, today: date, most: int | None = None) -> Listing:
    """How many times each job, of the first `most`, falls in each month."""
    plan = schedule(study, today)
    entries = plan.placed[:most]
    months = (
        Field(name, [entry.counts[month] or None for entry in entries], "integer")
        for month, name in enumerate(_months(plan, t))
    )
    number, _, equipment, task = tasks.identity(entries, t)
    owner = Field(label("actions", "owner", t), [entry.task.owner for entry in entries])
    return Listing(t("plan.calendar"), (number, equipment, task, *months, owner))


def without_hours(study: Study, today: date) -> int:
    return sum(entry.task.hours is None for entry in schedule(study, today).placed)


@step
def workload(study: Study, t: Language, today: date, unit: str) -> Listing:
    """By owner and month, in "jobs" or in "hours"."""
    plan = schedule(study, today)
    loads = [getattr(load, unit) for load in plan.workload.values()]
    loads.append([sum(load[month] for load in loads) for month in range(len(plan.months))])
    owners = [owner or t("plan.no_owner") for owner in plan.workload]
    fields = (
        Field(label("actions", "owner", t), [*owners, t("plan.total")], key="owner"),
        Field(t("plan.total"), [sum(load) for load in loads], "number"),
        *(
            Field(name, [load[month] for load in loads], "number", key=MONTH_KEYS[month])
            for month, name in enumerate(_months(plan, t))
        ),
    )
    return Listing(t(f"plan.load.{unit}"), fields)


@step
def chart(study: Study, t: Language, today: date, unit: str) -> Chart:
    plan = schedule(study, today)
    loads = [(owner or t("plan.no_owner"), getattr(load, unit)) for owner, load in plan.workload.items()]
    if rest := [load for _, load in loads[_OWNERS:]]:
        loads[_OWNERS:] = [(t("common.more", count=len(rest)), [sum(month) for month in zip(*rest, strict=True)])]
    months = _months(plan, t)
    rows = [
        {"owner": owner, "month": month, "load": value, "text": t.number(value)}
        for owner, load in loads
        for month, value in zip(months, load, strict=True)
    ]
    return Chart(t(f"plan.load.{unit}"), t("plan.load_alt"), _shape(t, unit), rows, 300)


@shape
def _shape(t: Language, unit: str) -> alt.Chart:
    title = t(f"plan.unit.{unit}")
    return (
        alt.Chart()
        .mark_bar()
        .encode(
            alt.X("month:N").title(None).sort(None).axis(labelAngle=-45),
            alt.Y("load:Q").title(title),
            colour_by("owner"),
            tooltip=tooltip(owner=label("actions", "owner", t), month=t("plan.month"), text=title),
        )
    )
