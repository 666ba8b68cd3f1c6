"""Planned orders that are written in a task's own words: that job was done."""

from datetime import date

import numpy as np

from rbm.study.model import Study, step
from rbm.study.text import fold, tag
from rbm.topics.history.analysis.cleaning import as_date, log, numbered


@step
def _planned(study: Study) -> dict[str, dict[str, date]]:
    found, (texts, text) = log(study), numbered(study.table("work_orders")["description"])
    rows, last = np.flatnonzero(found.kept & ~found.corrective), dict[str, dict[str, date]]()
    rows = rows[np.argsort(found.day[rows], kind="stable")]
    for place, asset, day in zip(
        text[rows].tolist(), found.asset[rows].tolist(), found.day[rows].tolist(), strict=True
    ):
        if (words := texts[place]) and (name := found.assets[asset]):
            last.setdefault(fold(words), {})[tag(name)] = as_date(day)
    return last


def ordered(study: Study, words: str) -> dict[str, date]:
    """By the machine's key, the day of the last planned order that says just that."""
    return _planned(study).get(fold(words), {}) if study.has("work_orders") else {}
