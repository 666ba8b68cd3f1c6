"""The maintenance plan in words, tables and charts."""

from datetime import date

from rbm.analysis.plan import tasks as plan
from rbm.analysis.plan.schedule import schedule
from rbm.analysis.ranking import ranking
from rbm.present.blocks import Figure, Headline, Plot, Section
from rbm.present.hazop.alarp import undecided
from rbm.present.hazop.names import events_named
from rbm.present.language import Language
from rbm.present.modes import named
from rbm.present.plan import calendar, tasks
from rbm.study.model import Study, step


def headline(study: Study, t: Language, today: date | None = None) -> Headline | None:
    return _headline(study, t, today or t.today)


@step
def _headline(study: Study, t: Language, today: date) -> Headline | None:
    found, gaps = plan.tasks(study), plan.without_task(study)
    if not found and not gaps:
        return None
    critical = [mode.code for mode in gaps if mode.zone == "critical" or mode.flag == "severe"]
    said = [t("plan.critical_gaps", count=len(critical))] if critical else []
    unrated = [mode.code for mode in ranking(study).modes if mode.npr is None and not mode.flag]
    warned = (
        *([t("plan.gaps_named", names=named(study, t, critical))] if critical else []),
        *undecided(study, t),
        *([t("plan.unrated", count=len(unrated), names=named(study, t, unrated, 2))] if unrated else []),
    )
    if not found:
        return Headline(" ".join([*said, t("plan.no_tasks")]), cautions=warned)
    said.append(t("plan.answer", count=len(found), urgent=sum(task.priority == 1 for task in found)))
    figures = (
        Figure(t("plan.filter.new"), t.number(sum(task.new for task in found)), t("plan.new_help")),
        Figure(t("plan.filter.recurring"), t.number(sum(bool(task.every) for task in found))),
        Figure(t("plan.overdue"), t.number(len(schedule(study, today).overdue))),
        *([Figure(t("plan.gaps"), t.number(len(gaps)), t("plan.gaps_about"))] if study.has("modes") else []),
    )
    return Headline(" ".join(said), figures, warned)


def cautions(study: Study, t: Language, today: date) -> list[str]:
    """What the plan cannot schedule yet."""
    names = plan.untested(study)
    untested = t("plan.untested", count=len(names), names=events_named(study, t, names)) if names else None
    return list(filter(None, (calendar.left_out(study, t, today, "no_hours"), untested)))


def method(t: Language) -> tuple[str, ...]:
    return t("plan.method_sources"), t("plan.method_order"), t("plan.method_dates")


def section(study: Study, t: Language, today: date | None = None) -> Section | None:
    today = today or t.today
    if not (answer := headline(study, t, today)):
        return None
    dated = bool(schedule(study, today).placed)
    units = ["jobs", *(["hours"] if any(e.task.hours for e in schedule(study, today).placed) else [])] if dated else []
    loads = [calendar.workload(study, t, today, unit) for unit in units]
    listings = (
        tasks.listing(study, t, today),
        tasks.gaps(study, t),
        tasks.overdue(study, t, today),
        calendar.listing(study, t, today),
        *(load.plotted(Plot("stacked", ["owner"], calendar.MONTH_KEYS, rows=min(len(load) - 1, 10))) for load in loads),
        tasks.staying(study, t),
    )
    notes = [calendar.span(study, t, today), *cautions(study, t, today), calendar.left_out(study, t, today, "no_date")]
    if "hours" in units and (count := calendar.without_hours(study, today)):
        notes.append(t("plan.hours_missing", count=count))
    charts = (calendar.chart(study, t, today, "jobs"),) if dated else ()
    return Section(
        t("page.plan.title"), answer, charts, tuple(filter(len, listings)), method(t), tuple(filter(None, notes))
    )
