"""Checks of the tasks' intervals, and of the readings that they go by."""

from collections.abc import Iterator

from rbm.study.intervals import METERED, periods
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.actions.lookups.machines import action_scopes, dials, mean_use

MOST_JOBS = 150_000


def _use_known(study: Study) -> Iterator[Problem]:
    actions = study.table("actions")
    for row, (every, name) in enumerate(zip(actions["every"], actions["equipment"], strict=True)):
        units = {METERED[period.unit] for period in periods(every) if period.unit in METERED} if every else set()
        if lacking := units and units - mean_use(study, action_scopes(study)[row].now, name).keys():
            yield Problem(
                "no_operating_hours" if "hour" in lacking else "no_use", "actions", row, "every", warning=True
            )
            return


def _size(study: Study) -> Iterator[Problem]:
    if (count := sum(scope.size for scope in action_scopes(study))) > MOST_JOBS:
        yield Problem("too_many_jobs", "actions", details={"count": count, "most": MOST_JOBS})


def _readings(study: Study) -> Iterator[Problem]:
    shown = study.table("readings")["hours"]
    for dial in dials(study).values():
        if dial.meter.doubt:
            before, row = (dial.rows[place] for place in dial.meter.doubt)
            details = {"machine": dial.name, "before": shown[before]}
            yield Problem("meter_changed", "readings", row, "hours", shown[row], details, warning=True)
            continue
        for row in (dial.rows[place] for place in dial.meter.aside):
            yield Problem("reading_aside", "readings", row, "hours", shown[row], {"machine": dial.name}, warning=True)


CHECKS = (_use_known, _size, _readings)
