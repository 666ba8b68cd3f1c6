"""Checks of the edits that are held."""

from collections.abc import Iterator

from rbm.study import held
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.schema import TABLES


def _drafts(study: Study) -> Iterator[Problem]:
    for name in held.tables(study):
        details = {"table": TABLES[name].label, "count": len(held.of(study, name))}
        yield Problem("drafts_held", "drafts", details=details, warning=True)


CHECKS = (_drafts,)
