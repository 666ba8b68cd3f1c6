"""Checks of the plan's tasks."""

from collections.abc import Iterator
from datetime import date

from rbm.study.intervals import periods
from rbm.study.model import Study
from rbm.study.problems import Problem


def _hours_known(study: Study) -> Iterator[Problem]:
    if study.setting("operating_hours") is None:
        for row, every in enumerate(study.table("actions")["every"]):
            if every and any(period.unit in ("hour", "shift") for period in periods(every)):
                yield Problem("no_operating_hours", "actions", row, "every", warning=True)
                return


def done_in_future(study: Study, today: date) -> Iterator[Problem]:
    """It depends on the day, so it is not among the checks that are cached."""
    for name, column in (("actions", "last_done"), ("done_tasks", "done_on")):
        for row, day in enumerate(study.table(name)[column]):
            if day and day > today.isoformat():
                yield Problem("done_later", name, row, column, day, warning=True)


CHECKS = (_hours_known,)
