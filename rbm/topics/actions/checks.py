"""Checks of the tasks' intervals."""

from collections.abc import Iterator

from rbm.study.intervals import periods
from rbm.study.model import Study
from rbm.study.problems import Problem


def _hours_known(study: Study) -> Iterator[Problem]:
    if study.setting("operating_hours") is None:
        for row, every in enumerate(study.table("actions")["every"]):
            if every and any(period.unit in ("hour", "shift") for period in periods(every)):
                yield Problem("no_operating_hours", "actions", row, "every", warning=True)
                return


CHECKS = (_hours_known,)
