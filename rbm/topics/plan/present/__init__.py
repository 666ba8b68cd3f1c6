"""The maintenance plan in words, tables and charts."""

from datetime import date

from rbm.present.blocks import Figure, Headline, Plot, Section
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.hazop.present.alarp import undecided
from rbm.topics.hazop.present.names import events_named
from rbm.topics.plan.analysis import tasks as plan
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.analysis.worth import Total, machine_count, worth
from rbm.topics.plan.present import calendar, changes, tasks
from rbm.topics.plan.present import strategies as strategy
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import named
from rbm.topics.strategy.analysis.changes import pending
from rbm.topics.strategy.present.advice import money


def headline(study: Study, t: Language, today: date | None = None) -> Headline | None:
    return _headline(study, t, today or t.today)


@step
def _headline(study: Study, t: Language, today: date) -> Headline | None:
    found, gaps = plan.tasks(study), plan.without_task(study)
    if not found and not gaps:
        return None
    said = [t("plan.critical_gaps", count=count)] if (count := len(plan.grave_gaps(study))) else []
    warned = _warnings(study, t)
    if not found:
        return Headline(" ".join([*said, t("plan.no_tasks")]), cautions=warned)
    said.append(t("plan.answer", count=len(found), urgent=sum(task.priority == 1 for task in found)))
    if (count := machine_count(study)) > 1:
        said.append(t("plan.for_machines", jobs=sum(task.scope.size for task in found), count=count))
    said += [t("plan.late_count", count=late)] if (late := schedule(study, today).late) else []
    (figures, lacking), totals = yearly(study, t), _totals(study, t)
    if known := {name: text for name, (total, text) in totals.items() if total.amount is not None}:
        parts = t.join(t(f"plan.does.{name}", amount=text) for name, text in known.items())
        said.append(t("plan.a_year_partly" if any(totals[n][0].lacking for n in known) else "plan.a_year", parts=parts))
    figures += (
        Figure(t("plan.overdue"), t.number(late)),
        *([Figure(t("plan.gaps"), t.number(len(gaps)), t("plan.gaps_about"))] if study.has("modes") else []),
    )
    return Headline(" ".join(said), figures, (*warned, *filter(None, [lacking])))


def _totals(study: Study, t: Language) -> dict[str, tuple[Total, str]]:
    cost, hours, avoided, _ = worth(study)
    rounded = None if hours.amount is None else round(hours.amount, 1 if hours.amount < 100 else 0)
    return {
        "cost": (cost, money(study, t, cost.amount)),
        "hours": (hours, t.number(rounded)),
        "avoided": (avoided, money(study, t, avoided.amount)),
    }


@step
def yearly(study: Study, t: Language) -> tuple[tuple[Figure, ...], str]:
    """A year's cost, hours and loss avoided; and which tasks those leave out, if any."""
    totals, count = _totals(study, t), machine_count(study)
    cost = t("plan.yearly_cost_of", count=count) if count > 1 else t("plan.yearly_cost")
    figures = (
        Figure(cost, totals["cost"][1], t("plan.yearly_help")),
        Figure(t("plan.yearly_hours"), totals["hours"][1], t("plan.yearly_help")),
        Figure(t("plan.avoided"), totals["avoided"][1], t("plan.avoided_help")),
    )
    lacks = [t(f"plan.lacks.{name}", count=total.lacking) for name, (total, _) in totals.items() if total.lacking]
    recurring = sum(bool(task.every) for task in plan.tasks(study))
    return figures, t("plan.lacking", count=recurring, parts=t.join(lacks)) if lacks else ""


def _warnings(study: Study, t: Language) -> tuple[str, ...]:
    """What the plan lacks, or may."""
    grave = plan.grave_gaps(study)
    return (
        *([t("plan.gaps_named", names=named(study, t, grave))] if grave else []),
        *undecided(study, t),
        *_against_strategies(study, t),
        *unrated(study, t),
        *_unlinked(study, t),
    )


def to_fix(study: Study, t: Language, today: date) -> list[str]:
    """All that its page has to warn of."""
    if not plan.tasks(study) and not plan.without_task(study):
        return []
    others = len(plan.without_task(study)) - len(plan.grave_gaps(study))
    lesser = [t("plan.other_gaps", count=others)] if others else []
    return [*_warnings(study, t), *lesser, *cautions(study, t, today)]


def unrated(study: Study, t: Language) -> list[str]:
    codes = [mode.code for mode in ranking(study).modes if mode.npr is None and not mode.flag]
    return [t("plan.unrated", count=len(codes), names=named(study, t, codes, 2))] if codes else []


def _unlinked(study: Study, t: Language) -> list[str]:
    count = len(plan.unlinked(study)) if study.has("modes") else 0
    return [t("plan.unlinked", count=count)] if count else []


def _against_strategies(study: Study, t: Language) -> list[str]:
    """Where the plan is not what the strategies advise, or what its budget allows."""
    found = (stake.strategy.facts for change in pending(study).values() for stake in change.too_rare)
    rare = [facts.mode.code for facts in found if facts.protected]
    return [*([t("plan.too_rare", names=named(study, t, rare, 2))] if rare else []), *changes.pending(study, t)]


def cautions(study: Study, t: Language, today: date) -> list[str]:
    """What the plan cannot schedule yet."""
    names = plan.untested(study)
    untested = t("plan.untested", count=len(names), names=events_named(study, t, names)) if names else None
    return list(
        filter(None, (calendar.left_out(study, t, today, "no_hours"), untested, *tasks.doubts(study, t, today)))
    )


def method(t: Language) -> tuple[str, ...]:
    return t("plan.method_sources"), t("plan.method_order"), t("plan.method_dates"), t("plan.method_worth")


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
        tasks.record(study, t),
        strategy.others(study, t),
    )
    notes = [calendar.span(study, t, today), *cautions(study, t, today), strategy.others_sentence(study, t)]
    notes += [calendar.left_out(study, t, today, why) or "" for why in ("no_age", "no_date")]
    if "hours" in units and (count := calendar.without_hours(study, today)):
        notes.append(t("plan.hours_missing", count=count))
    charts = (calendar.chart(study, t, today, "jobs"),) if dated else ()
    return Section(
        t("page.plan.title"), answer, charts, tuple(filter(len, listings)), method(t), tuple(filter(None, notes))
    )
