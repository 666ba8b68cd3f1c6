"""Checks of the failure modes, and of the limits and weights that rank them."""

import itertools
from collections.abc import Iterator

from rbm.methods.limits import adds_up
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.risk.lookups.modes import rating_scale, zone_limits
from rbm.topics.risk.tables.modes import DIMENSIONS

_RANKS = ("frequency", "severity", "detection")


def _limits(study: Study) -> Iterator[Problem]:
    semi, critical = zone_limits(study)
    if semi >= critical:
        key = "semi_critical_above" if study.setting("critical_from") is None else "critical_from"
        yield Problem("limits_order", "settings", None, key, study.setting(key), {"semi": semi, "critical": critical})


def _codes(study: Study) -> Iterator[Problem]:
    for row, code in enumerate(study.table("modes")["code"]):
        if ";" in code or "\n" in code:  # Those part the codes of a task that covers several modes.
            yield Problem("code_has_separator", "modes", row, "code", code)


def _detection(study: Study) -> Iterator[Problem]:
    modes = study.table("modes")
    if modes.has("detection") and (blank := modes["detection"].count(None)):
        row = modes["detection"].index(None)
        yield Problem("detection_partial", "modes", row, "detection", details={"count": blank}, warning=True)


def _ranks(study: Study) -> Iterator[Problem]:
    """Either the rank or the scale was mistyped, so both are named."""
    top, above = rating_scale(study), list[int]()
    residual = tuple(f"residual_{name}" for name in _RANKS)
    for name, columns in (("modes", (*_RANKS, *residual)), ("consequences", DIMENSIONS)):
        table = study.table(name)
        for column in columns:
            if rows := [row for row, rank in enumerate(table[column]) if (rank or 0) > top]:
                above += (table[column][row] for row in rows)
                yield Problem("above_scale", name, rows[0], column, table[column][rows[0]], {"top": top}, warning=True)
    if above and study.setting("rating_scale") == top:
        details = {"count": len(above), "highest": max(above)}
        yield Problem("scale_below_ranks", "settings", None, "rating_scale", top, details, warning=True)


def _scales(study: Study) -> Iterator[Problem]:
    if not adds_up(weights := study.table("dimensions")["weight"]):
        yield Problem("weights_sum", "dimensions", None, "weight", details={"total": sum(weights)})
    bands = study.table("financial_bands")
    order = sorted(range(len(bands)), key=bands["rank"].__getitem__)
    for lower, row in itertools.pairwise(order):
        if bands["loss_from"][row] <= bands["loss_from"][lower]:
            yield Problem("must_rise", "financial_bands", row, "loss_from", bands["loss_from"][row])


CHECKS = (_limits, _codes, _detection, _ranks, _scales)
