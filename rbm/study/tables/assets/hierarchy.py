"""AHP's criteria and sub-criteria, and the judgements between them and between assets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import TYPE_CHECKING

from rbm.study.judgements import contradictions, judgement_between
from rbm.study.problems import Problem
from rbm.study.table import Table
from rbm.study.tables.assets.declare import Factor, Model
from rbm.study.tables.assets.models import AHP
from rbm.study.tables.assets.scales import RESERVED, in_study
from rbm.study.tables.assets.specs import CRITERION, TABLES
from rbm.study.text import Label, fold, nearest

if TYPE_CHECKING:
    from rbm.study.model import Study

MOST = 15  # Items in one matrix: the random index is published that far.
_ASSETS = next(spec for spec in TABLES if spec.name == AHP.table)


@dataclass
class Group:
    """Items that are compared with each other, and the judgements as typed."""

    items: list[str] = field(default_factory=list)
    given: dict[tuple[str, str], str] = field(default_factory=dict)


def label(criterion: str) -> Label:
    return CRITERION.labels.get(criterion) or Label(criterion, criterion)


def named(study: Study, name: str) -> Table:
    """`criteria` or `asset_comparisons`, with each criterion spelt one way: as its column of ratings, if it has one."""
    spelling = {fold(column): column for column in _ASSETS.extras(study.table(AHP.table))}
    tables = {}
    for table, columns in (("criteria", ("criterion", "other", "parent")), ("asset_comparisons", ("criterion",))):
        cells = {c: [v and spelling.setdefault(fold(v), v) for v in study.table(table)[c]] for c in columns}
        tables[table] = study.table(table).with_columns(cells)
    return tables[name]


def _groups(table: Table, within: str, first: str) -> dict[str, Group]:
    groups: dict[str, Group] = {}
    for row in table.rows:
        group = groups.setdefault(row[within] or "", Group())
        group.items += [item for item in dict.fromkeys((row[first], row["other"])) if item and item not in group.items]
        if row["other"] and row["judgement"]:
            group.given[row[first], row["other"]] = row["judgement"]
    return groups


def compared_assets(study: Study) -> dict[str, Group]:
    """By criterion. These stand in place of its ratings."""
    return _groups(named(study, "asset_comparisons"), "criterion", "asset")


def _rated(study: Study) -> list[str]:
    """The criteria on which any asset is rated or compared."""
    table = study.table(AHP.table)
    usual = [factor.name for factor in AHP.factors if table.has(factor.name) or table.has(factor.measured)]
    return list(dict.fromkeys([*usual, *filter(table.has, _ASSETS.extras(table)), *compared_assets(study)]))


def tree(study: Study) -> dict[str, Group]:
    """The criteria under each parent; "" is the top. With no table of criteria, those that are rated, as equals."""
    if study.has("criteria"):
        return _groups(named(study, "criteria"), "parent", "criterion")
    items = _rated(study) or list(AHP.by_name)
    return {"": Group(items, dict.fromkeys(combinations(items, 2), "1"))}


def leaves(study: Study) -> list[str]:
    """The criteria that have no sub-criteria: assets are rated on these."""
    groups = tree(study)
    return list(dict.fromkeys(item for group in groups.values() for item in group.items if item not in groups))


def model(study: Study) -> Model:
    """AHP with the study's criteria as its factors."""
    usual = in_study(study, "ahp")
    return replace(usual, factors=tuple(usual.by_name.get(name) or Factor(name, label(name)) for name in leaves(study)))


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
    for group in _groups(table, within, first).values():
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
            near = nearest(name, [rated for rated in _rated(study) if rated not in used])
            key = "unknown_reference_near" if near else "criterion_unrated"
            row = criteria[column].index(name)
            yield Problem(key, "criteria", row, column, name, {"table": _ASSETS.label, "nearest": near})
    for name in _rated(study):
        if name not in used:
            table, column = ("asset_comparisons", "criterion") if name in compared else (AHP.table, name)
            yield Problem("criterion_unused", table, None, column, details={"name": label(name)}, warning=True)
    for name, group in compared.items():
        if name in used and (left := [asset for asset in assets["asset"] if asset not in group.items]):
            details = {"asset": left[0], "count": len(left), "criterion": label(name)}
            yield Problem("assets_not_compared", "asset_comparisons", details=details, warning=True)
