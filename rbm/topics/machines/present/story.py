"""One machine's story: its failures and jobs in time, its costs by year, and what is due."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date

import numpy as np

from rbm.present.blocks import COLOURS, SERIES, Chart, Field, Figure, Listing
from rbm.present.charting import NEUTRAL, alt, shape, tooltip
from rbm.present.columns import label
from rbm.present.language import BLANK, Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.assets.analysis import recorded
from rbm.topics.assets.analysis.ranking import Ranking
from rbm.topics.fleet.lookups import fleet
from rbm.topics.fleet.tables import UNIT
from rbm.topics.history import tables
from rbm.topics.history.analysis import reliability
from rbm.topics.history.analysis.cleaning import as_date, log
from rbm.topics.history.analysis.failures import failures
from rbm.topics.history.analysis.figures import Pair, counts
from rbm.topics.history.present import assets
from rbm.topics.machines.analysis.rows import Row, jobs_of
from rbm.topics.machines.present import meter
from rbm.topics.plan.present import tasks

_MARKS, _WHOLE_YEAR = 1500, 365
_KINDS = {"failure": COLOURS["high"], "done": SERIES[0], "due": NEUTRAL}


def sentence(study: Study, t: Language, row: Row) -> str:
    if row.record:
        return assets.sentence(study, t, row.record)
    return t("machines.no_orders", name=row.code)


def about(t: Language, row: Row) -> str:
    if not (machine := row.machine):
        return t("machines.unlisted")
    since = machine.since and t("machines.since", year=machine.since[:4])
    until = machine.until and t("machines.until", day=t.date(machine.until))
    return " · ".join(filter(None, (machine.name, machine.family, machine.site, since, until)))


def figures(study: Study, t: Language, row: Row) -> list[Figure]:
    """Those that are known."""
    found = list(assets.figures(study, t, row.record)) if row.record and row.record.failures else []
    if row.record and (yearly := reliability.yearly_cost(row.record)):
        found.append(Figure(t("machines.cost_a_year"), t.money(yearly, study.setting("currency"))))
    if dial := row.usage.dial:
        use = {"use": row.usage.use.get(dial.unit), "unit": UNIT.labels[dial.unit], "day": dial.last_day}
        found.append(Figure(t("machines.meter"), meter(row, t) or BLANK, t("machines.meter_help", **use)))
    return [figure for figure in found if figure.value != BLANK]


def _events(study: Study, t: Language, row: Row) -> Iterator[tuple[str, date, str | None]]:
    if row.record:
        found, failed, texts = log(study), failures(study), study.table("work_orders")["description"]
        for one in np.flatnonzero(failed.group == row.record.place).tolist():
            yield "failure", as_date(failed.day[one]), texts[failed.row[one]]
        for one in np.flatnonzero(found.kept & ~found.corrective & (found.asset == row.record.place)).tolist():
            yield "done", as_date(found.day[one]), texts[one]
    done, key = study.table("done_tasks"), fleet(study).key
    own = {name for name in set(done["equipment"]) if name and key(name) == key(row.code)}
    jobs = zip(done["equipment"], done["done_on"], done["task"], strict=True)
    yield from (("done", date.fromisoformat(day), task) for name, day, task in jobs if name in own)
    soon = (job for job in jobs_of(study, t.today, row.code) if job.due and (job.due - t.today).days < _WHOLE_YEAR)
    yield from (("due", job.due, t.show(job.task.action)) for job in soon if job.due)


def timeline(study: Study, t: Language, row: Row) -> Chart | None:
    """Failures so far against time: straight at a steady rate, and bending up as it gets worse. Jobs lie along 0."""
    marks, count = [], 0
    for kind, day, text in _events(study, t, row):
        count += kind == "failure"
        marks.append(
            {"day": f"{day}T12:00:00", "count": count * (kind == "failure"), "kind": t(f"machines.event.{kind}")}
            | {"date": t.date(day), "what": short(text, 80) or BLANK}
        )
    if not marks:
        return None
    found, place = (log(study), row.record.place) if row.record and count else (None, 0)
    ends = ((found.since[place], 0), (found.until[place], count)) if found else ()
    steady = {"steady": [{"day": f"{as_date(day)}T12:00:00", "count": so_far} for day, so_far in ends]}
    shown = marks[:: len(marks) // _MARKS + 1]
    return Chart(t("machines.timeline"), t("machines.timeline_alt"), _timeline(t), shown, 280, layer_rows=steady)


@shape
def _timeline(t: Language) -> alt.LayerChart:
    kinds = [t(f"machines.event.{kind}") for kind in _KINDS]
    steady = alt.Chart(alt.NamedData("steady")).mark_line(strokeDash=[5, 4], color=NEUTRAL)
    points = (
        alt.Chart()
        .mark_point(size=70, opacity=1, filled=True)
        .encode(
            alt.Color("kind:N").title(None).scale(domain=kinds, range=list(_KINDS.values())),
            alt.Shape("kind:N").title(None).scale(domain=kinds, range=["circle", "square", "triangle"]),
            tooltip=tooltip(date=t("machines.date"), what=t("machines.what")),
        )
    )
    return (steady + points).encode(
        alt.X("day:T").title(None).axis(format="%Y-%m", tickCount=6),
        alt.Y("count:Q").title(t("machines.so_far")).axis(tickMinStep=1, format="d").scale(padding=8),
    )


def costs(study: Study, t: Language, row: Row) -> Chart | None:
    """A year that the record covers only in part says for how many months."""
    if not row.record or not (years := reliability.yearly_costs(study, row.record.place)):
        return None
    currency, bars = study.setting("currency"), []
    for year in years:
        months = max(round(year.days * 12 / _WHOLE_YEAR), 1)
        name = t("machines.part_year", year=str(year.year), months=months) if months < 12 else str(year.year)
        for kind, cost in (("repairs", year.repairs), ("other", year.other)):
            bars.append({"year": name, "kind": t(f"machines.{kind}"), "cost": cost, "text": t.money(cost, currency)})
    return Chart(t("machines.by_year", currency=currency), t("machines.by_year_alt"), _costs(t), bars, 280)


@shape
def _costs(t: Language) -> alt.Chart:
    kinds = [t("machines.repairs"), t("machines.other")]
    return (
        alt.Chart()
        .mark_bar(width={"band": 0.6})
        .encode(
            alt.X("year:N").title(None).sort(None).axis(labelAngle=0),
            alt.Y("cost:Q").title(None),
            alt.Color("kind:N").title(None).scale(domain=kinds, range=[_KINDS["failure"], _KINDS["done"]]),
            tooltip=tooltip(kind=t("machines.what"), text=t("history.measure.cost")),
        )
    )


def jobs(study: Study, t: Language, row: Row) -> Listing:
    own = jobs_of(study, t.today, row.code)
    fields = (
        Field(t("plan.task"), [job.task.action for job in own], key="task"),
        Field(t("plan.next"), [job.due for job in own], "date", key="due"),
        Field(label("actions", "status", t), [tasks.lateness(job, t) for job in own], "zone"),
        Field(label("actions", "every", t), [tasks.every(job, t) for job in own]),
        Field(t("plan.meter.heading"), [tasks.on_meter(job, t) for job in own], width=200),
        Field(label("actions", "last_done", t), [job.last_done for job in own], "date"),
    )
    return Listing(t("machines.jobs"), tuple(field for field in fields if any(field.values)))


def criticality_pair(study: Study, t: Language, result: Ranking, asset: str) -> tuple[Pair, str, str] | None:
    """With the words for each side, where points were typed that the record would give otherwise."""
    typed, given = recorded.side_by_side(study, result.model.name).get(asset, ({}, {}))
    if not typed:
        return None
    factors = result.model.by_name
    first, second = ("; ".join(f"{t.show(factors[f].label)} {t.show(p)}" for f, p in s.items()) for s in (typed, given))
    return (
        Pair(tables.Figure.CRITICALITY, asset, None, None, counts(study, tables.Figure.CRITICALITY, asset, True)),
        first,
        second,
    )
