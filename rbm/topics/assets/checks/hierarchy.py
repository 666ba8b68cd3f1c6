"""Checks of AHP's criteria and of its judgements."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from rbm.study.judgements import contradictions, judgement_between
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.table import Table
from rbm.study.text import fold, nearest
from rbm.topics.assets.lookups.hierarchy import (
    ASSETS,
    MOST,
    compared_assets,
    groups_in,
    label,
    leaves,
    named,
    rated_criteria,
    tree,
)
from rbm.topics.assets.lookups.scales import RESERVED
from rbm.topics.assets.tables.models import AHP


def _matrices(table: Table, name: str, within: str, first: str) -> Iterator[Problem]:
    whole = [index for index, row in enumerate(table.rows) if row["other"] and row["judgement"]]
    for problem in contradictions(table.take(whole), name, first, "other", within):
        sides = {side: label(problem.details[side]) for side in ("one", "other") if side in problem.details}
        yield replace(problem, row=whole[problem.row or 0], details={**problem.details, **sides})
    seen: dict[tuple[str, ...], str] = {}
    for index in whole:  # The same pair in another spelling.
        row = table.rows[index]
        if seen.setdefault((row[within], row[first], row["other"]), row["judgement"]) != row["judgement"]:
            yield Problem("duplicate", name, index, "other", row["other"])
    for group in groups_in(table, within, first).values():
        if len(group.items) > MOST:
            yield Problem("too_many_compared", name, details={"count": len(group.items), "most": MOST})
            continue
        for one, other in combinations(group.items, 2):
            if judgement_between(group.given, one, other) is None:
                yield Problem("judgement_missing", name, details={"one": label(one), "other": label(other)})


def _shape(study: Study) -> Iterator[Problem]:
    table = named(study, "criteria")
    parents: dict[str, str | None] = {}
    for index, row in enumerate(table.rows):
        if bool(row["other"]) != bool(row["judgement"]):
            yield Problem("required", "criteria", index, "judgement" if row["other"] else "other")
        for column in ("criterion", "other"):
            if not (name := row[column]):
                continue
            if fold(name) in RESERVED or name == "frequency_measured":
                yield Problem("reserved_name", "criteria", index, column, name)
            elif parents.setdefault(name, row["parent"]) != row["parent"]:
                yield Problem("criterion_twice", "criteria", index, column, name)
    for parent in filter(None, tree(study)):
        above: str | None = parent
        seen = set()
        while above in parents and above not in seen:
            seen.add(above)
            above = parents[above]
        if above is not None:
            yield Problem("parent_unknown", "criteria", table["parent"].index(parent), "parent", parent)


def check(study: Study) -> Iterator[Problem]:
    yield from _shape(study)
    yield from _matrices(named(study, "criteria"), "criteria", "parent", "criterion")
    yield from _matrices(named(study, "asset_comparisons"), "asset_comparisons", "criterion", "asset")
    if not (assets := study.table(AHP.table)):
        return
    used, compared, criteria = leaves(study), compared_assets(study), named(study, "criteria")
    if not study.has("criteria") and len(used) > MOST:
        yield Problem("too_many_compared", AHP.table, details={"count": len(used), "most": MOST})
    elif not study.has("criteria") and len(used) > 1:
        yield Problem("criteria_equal", "criteria", warning=True)
    for name in used:
        if name not in assets.names and name not in compared:
            column = "criterion" if name in criteria["criterion"] else "other"
            near = nearest(name, [rated for rated in rated_criteria(study) if rated not in used])
            key = "unknown_reference_near" if near else "criterion_unrated"
            row = criteria[column].index(name)
            yield Problem(key, "criteria", row, column, name, {"table": ASSETS.label, "nearest": near})
    for name in rated_criteria(study):
        if name not in used:
            table, column = ("asset_comparisons", "criterion") if name in compared else (AHP.table, name)
            yield Problem("criterion_unused", table, None, column, details={"name": label(name)}, warning=True)
    for name, group in compared.items():
        if name in used and (left := [asset for asset in assets["asset"] if asset not in group.items]):
            details = {"asset": left[0], "count": len(left), "criterion": label(name)}
            yield Problem("assets_not_compared", "asset_comparisons", details=details, warning=True)
