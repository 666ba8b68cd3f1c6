"""The machines in a sentence, and a row for each."""

from datetime import date

from rbm.present.blocks import Field, Headline, Listing, Zone
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import fold, short
from rbm.topics.assets.analysis.ranking import Ranking
from rbm.topics.assets.present.names import zones_of
from rbm.topics.fleet.tables import UNIT
from rbm.topics.history.analysis import reliability
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.history.present import assets
from rbm.topics.machines.analysis.proposals import proposals
from rbm.topics.machines.analysis.rows import Row, criticality, known, rows


def name(row: Row) -> str:
    own = row.machine and row.machine.name
    return f"{row.code} · {short(own, 40)}" if own and fold(own) != fold(row.code) else row.code


@step
def headline(study: Study, t: Language) -> Headline | None:
    if not known(study) or not (every := rows(study, t.today)):
        return None
    working, said = [row for row in every if not row.retired], []
    worst = reliability.worst(study) if study.has("work_orders") and log(study).known and len(every) > 1 else None
    if worst:
        figures = {"count": len(worst.assets), "total": len(every), "share": worst.share}
        said.append(t("machines.worst", **figures, measure=t(f"history.of.{worst.measure}")))
    else:
        said.append(t("machines.in_service", count=len(working)))
    worse = sum(bool(row.record and (row.record.trend == "worsening" or row.record.lately)) for row in working)
    counts = {"worse": worse, "late": sum(row.late > 0 for row in working)}
    counts["unplanned"] = sum(not row.planned for row in working)
    return Headline(" ".join([*said, *(t(f"machines.{key}", count=n) for key, n in counts.items() if n)]))


def meter(row: Row, t: Language) -> str | None:
    dial = row.usage.dial
    return f"{t.number(dial.shows, 0)} {t.show(UNIT.labels[dial.unit])}" if dial else None


def state(row: Row, t: Language) -> Zone | None:
    """The one thing that most needs saying of it."""
    if row.retired:
        return Zone(t("machines.retired"), "none")
    if not row.planned:
        return Zone(t("machines.no_jobs"), "flagged")
    if row.record and (row.record.trend == "worsening" or row.record.lately):
        return assets.zone("worsening", t)
    return Zone(t("machines.overdue", count=row.late), "medium") if row.late else None


def listing(study: Study, t: Language, today: date) -> Listing:
    """A column that nothing fills is left out."""
    return _listing(study, t, rows(study, today), criticality(study))


@step
def _listing(study: Study, t: Language, every: list[Row], result: Ranking | None) -> Listing:
    zones, jobs = zones_of(result, t) if result else {}, [row.next_job for row in every]

    def listed(column: str) -> Field:
        return Field(label("machines", column, t), [getattr(row.machine, column, None) for row in every], key=column)

    def recorded(key: str) -> list[float | None]:
        return [getattr(row.record, key, None) for row in every]

    fields = (
        Field(t("history.asset_heading"), [name(row) for row in every], key="machine"),
        listed("family"),
        Field(t("machines.state"), [state(row, t) for row in every], "zone", key="state"),
        Field(
            t("machines.tab.assets"), [row.critical and zones[row.critical.zone] for row in every], "zone", key="zone"
        ),
        Field(t("history.failures"), recorded("failures"), "integer", key="failures"),
        Field(t("machines.downtime"), recorded("downtime_hours"), "number", 0, key="downtime"),
        Field(t("machines.cost", currency=study.setting("currency")), recorded("cost"), "money", key="cost"),
        Field(t("machines.meter"), [meter(row, t) for row in every], key="meter"),
        Field(t("plan.next"), [job and job.due for job in jobs], "date", key="due"),
        Field(t("machines.next_job"), [job and job.task.action for job in jobs], width=200, key="job"),
        listed("site"),
    )
    return Listing(t("page.machines.title"), tuple(f for f in fields if any(v is not None for v in f.values)))


def proposed(study: Study, t: Language) -> Listing:
    found = proposals(study)
    fields = (
        Field(label("machines", column, t), [getattr(one, column) or None for one in found])
        for column in ("machine", "family", "also_called")
    )
    return Listing(t("page.machines.title"), tuple(field for field in fields if any(field.values)))
