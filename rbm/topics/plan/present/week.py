"""What is to be done now: the plan's answer in one sentence, and its list of jobs."""

from collections.abc import Sequence
from datetime import timedelta

from rbm.present.blocks import Field, Listing, Zone
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import Schedule, monday
from rbm.topics.plan.analysis.selection import Span, day_in, first_week
from rbm.topics.plan.analysis.tasks import grave_gaps
from rbm.topics.plan.present import tasks


def sentence(study: Study, plan: Schedule, t: Language) -> str:
    """Empty where there is no task, and none is lacking."""
    said = [t("plan.critical_gaps", count=count)] if (count := len(grave_gaps(study))) else []
    if not plan.size:
        return " ".join(said)
    if plan.late:
        urgent = sum(jobs.late for task, jobs in plan.tasks if task.priority == 1)
        said.append(t("week.late_urgent" if urgent else "week.late", count=plan.late, urgent=urgent))
    week = first_week(plan)
    when = t("week.this") if week.first == monday(plan.as_of) else t("week.by", day=week.end - timedelta(days=1))
    key = "week.none_due" if not plan.due_this_week else "week.more_due" if plan.late else "week.due"
    due = t("week.no_more_due" if plan.late and not plan.due_this_week else key, count=plan.due_this_week, when=when)
    return " ".join([*said, t("week.and_dateless", due=due, count=plan.dateless) if plan.dateless else f"{due}."])


def span_choice(span: Span | None, plan: Schedule, t: Language) -> str:
    if span is None:
        return t("week.all_jobs")
    near = {0: "week.this_week", 7: "week.next_week"}.get((span.first - monday(plan.as_of)).days)
    return t(near) if near and span.is_week else tasks.span_name(span, t)


def _when(entry: Entry, plan: Schedule, span: Span | None, t: Language) -> Zone:
    day = day_in(plan, entry, span)
    if entry.days_overdue and day == entry.due:
        if entry.forecast or day is None or day >= plan.as_of:  # By its meter, the days are not known.
            return Zone(t("plan.probably_late" if entry.forecast else "week.past_meter"), "high")
        return Zone(t("week.days_late", days=entry.days_overdue), "high")
    if day is None:
        return Zone(t("week.age_unknown"), "medium") if entry.undated == "no_age" else Zone(t("week.no_date"), "none")
    name = f"{t('sheets.days').split()[day.weekday()]} {t.date(day)}"
    near = abs((day - plan.as_of).days) < 150
    return Zone(t("week.today") if day == plan.as_of else name.removesuffix(f" {day.year}") if near else name, "low")


def listing(entries: Sequence[Entry], plan: Schedule, span: Span | None, t: Language) -> Listing:
    """A column that would be blank is left out."""
    found = [entry.task for entry in entries]
    machines, meters = [entry.equipment for entry in entries], [tasks.on_meter(entry, t) for entry in entries]
    longest = max(len(t.show(task.action)) for task in found)  # It wraps, so that a phone has room for it.
    what = (
        Field(label("actions", "equipment", t), machines, width=min(130, 30 + 8 * max(len(m or "") for m in machines))),
        Field(t("plan.task"), [task.action for task in found], width=min(215, max(125, 3 * longest))),
    )
    fields = (
        Field(t("week.when"), [_when(entry, plan, span, t) for entry in entries], "zone"),
        *(what if any(entry.machine for entry in entries) else what[::-1]),
        Field(t("plan.priority_heading"), [tasks.priority(task, t) for task in found], "zone"),
        Field(label("machines", "site", t), [entry.machine and entry.machine.site for entry in entries]),
        Field(label("actions", "owner", t), [task.owner for task in found]),
        Field(t("plan.meter.heading"), meters, width=150),
        Field(label("actions", "every", t), [tasks.every(entry, t) for entry in entries]),
    )
    return Listing(t("week.jobs"), tuple(field for field in fields if any(field.values)))
