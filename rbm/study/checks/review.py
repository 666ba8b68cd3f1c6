"""Checks of the recorded failures, and of the edits that are held."""

from collections.abc import Iterator

from rbm.study import held
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.schema import TABLES


def _history(study: Study) -> Iterator[Problem]:
    history = study.table("history")
    for row, (failures, years) in enumerate(zip(history["failures"], history["years"], strict=True)):
        if (failures is None) != (years is None):
            yield Problem("history_incomplete", "history", row, "years" if years is None else "failures", warning=True)
        elif years in range(1950, 2201):  # A large fleet may really have that many, so it is not refused.
            yield Problem("years_look_like_date", "history", row, "years", f"{years:.0f}", warning=True)


def _drafts(study: Study) -> Iterator[Problem]:
    for name in held.tables(study):
        details = {"table": TABLES[name].label, "count": len(held.of(study, name))}
        yield Problem("drafts_held", "drafts", details=details, warning=True)


CHECKS = (_history, _drafts)
