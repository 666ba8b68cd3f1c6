"""Checks of the confidence tables and of the scale of terms."""

import itertools
from collections.abc import Iterator

from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.risk.lookups.surveys import confidence_table
from rbm.topics.risk.tables.surveys import CORNERS, SURVEYS, TERMS


def _confidence(study: Study) -> Iterator[Problem]:
    for spec in SURVEYS[:2]:
        if study.has("confidence") and (own := confidence_table(study, spec.name)) != "confidence":
            yield Problem("confidence_replaced", own, details={"survey": spec.label}, warning=True)


def _scale(study: Study) -> Iterator[Problem]:
    scale = study.table("scale")
    if set(scale["term"]) != set(TERMS):
        yield Problem("rows_needed", "scale", details={"count": len(TERMS)})
        return
    order = [scale["term"].index(term) for term in TERMS]
    for row in order:
        for left, right in itertools.pairwise(CORNERS):
            if scale[right][row] < scale[left][row]:
                yield Problem("trapezoid_order", "scale", row, right, scale[right][row])
    for column in (*CORNERS, "rank", "crisp_from", "per_year"):
        for lower, row in itertools.pairwise(order):
            rise = scale[column][row] - scale[column][lower]
            if rise < 0 or (rise == 0 and column not in CORNERS):
                yield Problem("must_rise", "scale", row, column, scale[column][row])


CHECKS = (_scale, _confidence)
