"""Every machine that the study knows, listed or not, with what each topic says of it."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from rbm.study.model import Study, step
from rbm.study.text import fold, natural, tag
from rbm.topics.actions.lookups.machines import Usage, Usages, usages
from rbm.topics.assets.analysis import ranking as rated
from rbm.topics.fleet.lookups import Fleet, Machine, family_key, fleet
from rbm.topics.history.analysis import reliability
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import Jobs, schedule


class Row(NamedTuple):
    """`critical` is its own rating, or else its family's. Its `next_job` has only its task's timing."""

    code: str
    machine: Machine | None
    record: reliability.Asset | None
    critical: rated.Asset | None
    usage: Usage
    next_job: Entry | None
    late: int
    retired: bool
    planned: bool  # It has jobs, or no machine has.


def criticality(study: Study) -> rated.Ranking | None:
    """The ranking of the model that rates most."""
    found = rated.rankings(study).values()
    return max(found, key=lambda result: (len(result.rated), result.scored), default=None)


def known(study: Study) -> bool:
    return any(map(study.has, ("machines", "work_orders", "readings")))


def _urgency(job: Entry) -> tuple[bool, date]:
    return not job.days_overdue, job.due or date.max


def _keys(listed: Fleet, job: Entry) -> list[str]:
    return [tag(name) if job.machine else listed.key(name) for name in job.machines if job.undated != "done"]


def jobs_of(study: Study, today: date, code: str) -> list[Entry]:
    """The soonest first."""
    listed = fleet(study)
    return sorted((job for job in schedule(study, today).entries if tag(code) in _keys(listed, job)), key=_urgency)


def rows(study: Study, today: date) -> list[Row]:
    """The worst first: by the record's first measure, then by criticality. Retired machines are last."""
    measure = next(iter(reliability.measures(study)), "orders") if study.has("work_orders") else "orders"
    plan = schedule(study, today).jobs
    return _rows(study, today, plan, reliability.assets(study), measure, criticality(study), usages(study))


@step
def _rows(
    study: Study,
    today: date,
    plan: tuple[Jobs, ...],
    recorded: list[reliability.Asset],
    measure: str,
    result: rated.Ranking | None,
    used: Usages,
) -> list[Row]:
    """It is handed the results that it rests on, so that an edit which changes none of them leaves it."""
    listed, soonest, late = fleet(study), dict[str, Entry](), Counter[str]()
    for job in (job for jobs in plan for job in jobs.entries):
        for key in _keys(listed, job):
            late[key] += job.days_overdue > 0
            if (job.due or job.days_overdue) and (key not in soonest or _urgency(job) < _urgency(soonest[key])):
                soonest[key] = job
    records = {tag(one.asset): one for one in recorded if one.asset}
    names = {key: use.dial.name for key, use in used.by_key.items() if use.dial} | {
        k: one.asset or k for k, one in records.items()
    }
    names |= {tag(machine.code): machine.code for machine in listed.machines}
    own = {listed.key(asset.name): asset for asset in result.rated} if result else {}
    alike = {family_key(asset.name): asset for asset in result.rated} if result else {}
    found, any_planned = [], not late.keys().isdisjoint(names)
    for key, code in names.items():
        machine = listed.spellings.get(key)
        kinds = (family_key(name) for name in (machine.name, machine.family) if name) if machine else ()
        critical = own.get(key) or next((alike[kind] for kind in kinds if kind in alike), None)
        retired = bool(machine and machine.until and machine.until <= today.isoformat())
        found.append(
            Row(
                code,
                machine,
                records.get(key),
                critical,
                used.by_key.get(key, used.general),
                soonest.get(key),
                late[key],
                retired,
                key in late or not any_planned,
            )
        )

    def badness(row: Row) -> tuple[object, ...]:
        harm, position = getattr(row.record, measure, None) or 0, row.critical and row.critical.position
        return row.retired, -harm, position or len(names) + len(own), -row.late, natural(row.code)

    return sorted(found, key=badness)


def like(study: Study, today: date, code: str) -> list[str]:
    """The other machines, those whose spelling is the same but for spaces, dashes and zeros first."""
    others = (row.code for row in rows(study, today) if row.code != code)
    return sorted(others, key=lambda other: (bare(other) != bare(code), natural(other)))


def bare(name: str) -> str:
    """The same for "MAL-01", "mal 1" and "MAL01"."""
    return natural(fold(name))[0].replace(" ", "")


def records(study: Study) -> list[dict[str, object]]:
    every = sorted(rows(study, study.today), key=lambda row: natural(row.code)) if known(study) else []
    return [
        {"machine": row.code, "family": row.machine and row.machine.family}
        | {"hours": dial.meter.hours[-1] if dial else None, "hours_per_day": row.usage.use.get(unit), "unit": unit}
        for row in every
        if row.machine or row.usage.dial
        for dial in [row.usage.dial]
        for unit in [dial.unit if dial else (row.machine and row.machine.unit) or "hour"]
    ]
