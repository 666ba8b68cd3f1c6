"""AHP's criteria and sub-criteria, and the judgements between them and between assets."""

from dataclasses import dataclass, field, replace
from itertools import combinations

from rbm.study.model import Study
from rbm.study.table import Table
from rbm.study.text import Label, fold
from rbm.topics.assets.tables.declare import Factor, Model
from rbm.topics.assets.tables.models import AHP
from rbm.topics.assets.tables.specs import CRITERION, TABLES

MOST = 15  # Items in one matrix: the random index is published that far.
ASSETS = next(spec for spec in TABLES if spec.name == AHP.table)


@dataclass
class Group:
    """Items that are compared with each other, and the judgements as typed."""

    items: list[str] = field(default_factory=list)
    given: dict[tuple[str, str], str] = field(default_factory=dict)


def label(criterion: str) -> Label:
    return CRITERION.labels.get(criterion) or Label(criterion, criterion)


def named(study: Study, name: str) -> Table:
    """`criteria` or `asset_comparisons`, with each criterion spelt one way: as its column of ratings, if it has one."""
    spelling = {fold(column): column for column in ASSETS.extras(study.table(AHP.table))}
    tables = {}
    for table, columns in (("criteria", ("criterion", "other", "parent")), ("asset_comparisons", ("criterion",))):
        cells = {c: [v and spelling.setdefault(fold(v), v) for v in study.table(table)[c]] for c in columns}
        tables[table] = study.table(table).with_columns(cells)
    return tables[name]


def groups_in(table: Table, within: str, first: str) -> dict[str, Group]:
    groups: dict[str, Group] = {}
    for row in table.rows:
        group = groups.setdefault(row[within] or "", Group())
        group.items += [item for item in dict.fromkeys((row[first], row["other"])) if item and item not in group.items]
        if row["other"] and row["judgement"]:
            group.given[row[first], row["other"]] = row["judgement"]
    return groups


def compared_assets(study: Study) -> dict[str, Group]:
    """By criterion. These stand in place of its ratings."""
    return groups_in(named(study, "asset_comparisons"), "criterion", "asset")


def rated_criteria(study: Study) -> list[str]:
    """The criteria on which any asset is rated or compared."""
    table = study.table(AHP.table)
    usual = [factor.name for factor in AHP.factors if {factor.name, factor.measured} & {*table.filled_names}]
    return list(dict.fromkeys([*usual, *filter(table.has, ASSETS.extras(table)), *compared_assets(study)]))


def tree(study: Study) -> dict[str, Group]:
    """The criteria under each parent; "" is the top. With no table of criteria, those that are rated, as equals."""
    if study.has("criteria"):
        return groups_in(named(study, "criteria"), "parent", "criterion")
    items = rated_criteria(study) or list(AHP.by_name)
    return {"": Group(items, dict.fromkeys(combinations(items, 2), "1"))}


def leaves(study: Study) -> list[str]:
    """The criteria that have no sub-criteria: assets are rated on these."""
    groups = tree(study)
    return list(dict.fromkeys(item for group in groups.values() for item in group.items if item not in groups))


def with_criteria(study: Study, usual: Model) -> Model:
    """The model with the study's criteria as its factors."""
    return replace(usual, factors=tuple(usual.by_name.get(name) or Factor(name, label(name)) for name in leaves(study)))
