"""Checks of the safety functions, their designs, the risk graph and the measures."""

from collections.abc import Iterator

from rbm.methods import pfd, risk_graph
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.hazop.lookups.ratings import MEASURED, rating
from rbm.topics.hazop.tables.sif import BAND_COLUMNS, GRADES, SIF


def _ratings(study: Study) -> Iterator[Problem]:
    designed = set(study.table("sif_design")["sif"])
    for index, row in enumerate(study.table("sif").rows):
        for name, (column, rate) in MEASURED.items():
            if None not in (row[name], row[column]) and rate(row[column]) != row[name]:
                details = {"other": SIF.column(column).label, "rating": rate(row[column])}
                yield Problem("rating_disagrees", "sif", index, name, row[name], details, warning=True)
        if row["sif"] in designed and rating(row, "W") == risk_graph.HIGH_DEMAND:
            yield Problem("high_demand", "sif", index, "W", row["W"], warning=True)


def _designs(study: Study) -> Iterator[Problem]:
    for index, row in enumerate(study.table("sif_design").rows):
        hours, mission = row["proof_test_hours"], row["mission_hours"]
        if row["test_coverage"] not in (None, 1) and (mission is None or mission < hours):
            yield Problem("mission_needed", "sif_design", index, "mission_hours", mission)
        if row["beta"] is None and pfd.FAULT_TOLERANCE[row["voting"]]:
            yield Problem("beta_assumed", "sif_design", index, "beta", warning=True)
        if not pfd.in_range(row["lambda_du"], hours):
            details = {"product": row["lambda_du"] * hours}
            yield Problem("outside_equations", "sif_design", index, "lambda_du", row["lambda_du"], details, True)


def _coverage(study: Study) -> Iterator[Problem]:
    given = study.table("sif_design")["test_coverage"]
    if blank := given.count(None):
        yield Problem(
            "coverage_assumed", "sif_design", given.index(None), "test_coverage", None, {"count": blank}, True
        )


def _graph(study: Study) -> Iterator[Problem]:
    table, rank = study.table("risk_graph"), risk_graph.OUTCOMES.index
    if set(table["consequence"]) != set(GRADES):
        yield Problem("rows_needed", "risk_graph", details={"count": len(GRADES)})
        return
    milder = [0] * len(BAND_COLUMNS)
    for index in sorted(range(len(table)), key=table["consequence"].__getitem__):
        cells = [rank(table[name][index]) for name in BAND_COLUMNS]
        for name, cell, below, left in zip(BAND_COLUMNS, cells, milder, [0, *cells], strict=False):
            if cell < max(below, left):
                yield Problem("graph_falls", "risk_graph", index, name, table[name][index], warning=True)
        milder = cells


def _frequencies(study: Study) -> Iterator[Problem]:
    for index, row in enumerate(study.table("measures").rows):
        before, after = row["frequency_before"], row["frequency_after"]
        if before is not None and after is not None and after > before:
            yield Problem("frequency_rises", "measures", index, "frequency_after", after, warning=True)


CHECKS = (_ratings, _designs, _coverage, _graph, _frequencies)
