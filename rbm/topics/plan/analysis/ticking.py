"""Putting several jobs on record as done, on a day that may have passed."""

from collections.abc import Iterable, Mapping
from datetime import date

from rbm.study.intervals import METERED
from rbm.study.model import Study
from rbm.study.problems import Invalid
from rbm.study.text import short
from rbm.topics.actions.edits import with_reading_today
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.due import Entry


def meters(entries: Iterable[Entry]) -> dict[str, str]:
    """The machines whose meter times one of these jobs, each with its unit."""
    return {
        entry.equipment: next(METERED[period.unit] for period in entry.task.every if period.unit in METERED)
        for entry in entries
        if entry.task.metered and entry.equipment
    }


def with_jobs_done(
    study: Study, entries: Iterable[Entry], day: date, today: date, language: str, dials: Mapping[str, float | None]
) -> Study:
    """`dials` is what each machine's meter showed that day. Raises `Invalid`, for all of them, if one cannot be so."""
    if day > today:
        raise Invalid("done_in_future")
    for machine, hours in dials.items():
        with_reading_today(study, machine, hours, day)
    for entry in entries:
        if entry.last_done and day < entry.last_done:
            raise Invalid("done_since", task=short(entry.task.action.of(language), 60), day=entry.last_done)
        hours = dials.get(entry.equipment or "") if entry.task.metered else None
        study = log.with_done(study, entry.task, day, entry.due, language, entry.machine, hours)
    return study
