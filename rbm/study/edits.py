"""Edits that reach beyond one cell: a renamed code or a deleted expert is followed through every table."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from rbm import topics
from rbm.study import ids
from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.model import Study
from rbm.study.notation import UNSETTLED, Notation
from rbm.study.problems import Invalid, Problem
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Cells, Table
from rbm.study.text import fold, nearest, tag

_SETTING_KEYS = {spelling: key for key, setting in SETTINGS.items() for spelling in setting.spellings}


def setting_key(name: str) -> str | None:
    """The key of the setting that has that name, in either language."""
    return _SETTING_KEYS.get(fold(name))


def parse_settings(raw: Mapping[str, object], notation: Notation = UNSETTLED) -> tuple[dict[str, Any], list[Problem]]:
    """Settings as people give them, named in either language: their values by key, and the problems."""
    values, problems = {}, []
    for name, cell in raw.items():
        if (key := setting_key(name)) is None:
            near = nearest(name, _SETTING_KEYS)
            cause = "unknown_setting_near" if near else "unknown_setting"
            problems.append(Problem(cause, "settings", value=name, details={"nearest": setting_key(near or "")}))
            continue
        try:
            values[key] = SETTINGS[key].kind.parse(cell, notation)
        except Invalid as invalid:
            problems.append(invalid.at("settings", None, key, cell))
    return values, problems


class Edit(NamedTuple):
    """For a topic's `following` module: the study `before` a `table` changed, and the old and new `names` of rows.

    It is `followed` where that table only took over what another had changed.
    """

    before: Study
    table: str
    names: Mapping[str, str]
    followed: bool


def with_table(study: Study, name: str, table: Table, following: bool = False) -> Study:
    """The study with that table, and the others brought in line with the rows that were renamed or deleted."""
    after = study.replace({name: table})
    names = new_names(study, after, name)
    for spec, column, target in referring(name):
        before, now = study.table(name)[target.column], after.table(name)[target.column]
        if after.has(spec.name) and before != now:
            if column is spec.extra:
                followed = _follow_columns(spec, after.table(spec.name), now, names)
            else:
                own, gone = after.table(spec.name), set(before) - {*now, *names, None}
                if gone and not target.keep:
                    own = own.take(row for row, cell in enumerate(own[column.name]) if cell not in gone)
                followed = _follow_cells(own, column.name, target, names)
            after = after if followed is after.table(spec.name) else with_table(after, spec.name, followed, True)
    for module in topics.modules("following"):
        after = module.follow(after, Edit(study, name, names, following)) if hasattr(module, "follow") else after
    return after


def settled(study: Study) -> Study:
    """A sound study, with what came loose put in its place, as a record that names its task only in words."""
    for module in topics.modules("following"):
        study = module.settle(study) if hasattr(module, "settle") else study
    return study


def new_names(before: Study, after: Study, name: str) -> dict[str, str]:
    """The old and the new name of each row of that table that was renamed between the two."""
    spec, old, new = TABLES[name], before.table(name), after.table(name)
    if not (spec.known_by and spec.key):
        return {}
    pairs = ((old[spec.key[0]][was], new[spec.key[0]][row]) for row, was in ids.same(old, new).items())
    return {was: now for was, now in pairs if None not in (was, now) and was != now}


def renamed(study: Study, name: str, names: Mapping[str, str]) -> Study:
    """The study with those rows of that table renamed, all at once, there and wherever they are referred to."""
    changed = {other: with_names(other, table, name, names) for other, table in study.tables.items()}
    return study.replace({other: table for other, table in changed.items() if table is not study.table(other)})


def with_names(own: str, table: Table, name: str, names: Mapping[str, str]) -> Table:
    """The same, for the one table `own`."""
    if names and own == name:
        key = TABLES[name].key[0]
        return _follow_cells(table, key, Reference(name, key), names)
    for spec, column, target in referring(name) if names else ():
        if spec.name == own and column is spec.extra:
            wanted = tuple(dict.fromkeys(names.get(extra, extra) for extra in spec.extras(table)))
            table = _follow_columns(spec, table, wanted, names)
        elif spec.name == own:
            table = _follow_cells(table, column.name, target, names)
    return table


@cache
def referring(name: str) -> list[tuple[TableSpec, Column, Reference]]:
    columns = ((spec, column) for spec in TABLES.values() for column in (*spec.columns, spec.extra) if column)
    return [(spec, column, column.refers) for spec, column in columns if column.refers and column.refers.table == name]


def _follow_cells(table: Table, column: str, target: Reference, names: Mapping[str, str]) -> Table:
    spelt = tag if target.loose else str
    known = {spelt(old): new for old, new in names.items()}

    def follow(cell: str | tuple[str, ...] | None) -> object:
        return tuple(map(follow, cell)) if isinstance(cell, tuple) else cell and known.get(spelt(cell), cell)

    changed = {cell: new for cell in set(table[column]) if (new := follow(cell)) != cell} if names else {}
    return table.with_columns({column: [changed.get(cell, cell) for cell in table[column]]}) if changed else table


def _follow_columns(spec: TableSpec, table: Table, wanted: tuple[str | None, ...], names: Mapping[str, str]) -> Table:
    own = {
        names.get(name, name): table[name] for name in spec.extras(table) if name in names or name not in names.values()
    }
    extras = {name: own.get(name, (None,) * len(table)) for name in wanted if name and name not in spec.by_name}
    return Table({**{name: table[name] for name in spec.by_name}, **extras}) if extras else Table()


def with_row(study: Study, name: str, match: Cells, cells: Cells) -> Study:
    """The study with these cells in the first row that has the values of `match`; such a row is added if none has."""
    table = study.table(name)
    row = next((r for r, values in enumerate(table.rows) if all(values.get(c) == v for c, v in match.items())), None)
    if row is None:
        return with_table(study, name, table.with_rows([{**match, **cells}]))
    return with_table(study, name, table.with_cells(row, cells))


def without_rows(study: Study, name: str, match: Cells) -> Study:
    """The study without the rows that have the values of `match`."""
    table = study.table(name)
    kept = (r for r, values in enumerate(table.rows) if any(values.get(c) != v for c, v in match.items()))
    return with_table(study, name, table.take(kept))


def row_per_mode(study: Study, name: str) -> Table:
    """A table that is keyed by code, with a row for every mode of the register and a column for every expert."""
    table, spec, codes = study.table(name), TABLES[name], study.table("modes")["code"]
    rows = {code: row for row, code in enumerate(table["code"])}
    places = [rows.get(code, -1) for code in codes]
    names = [*spec.by_name, *(study.table("experts")["expert"] if spec.extra else ())]
    columns = {column: list(map((*table.column_or_blank(column), None).__getitem__, places)) for column in names}
    return Table({**columns, "code": codes})


def with_cells(study: Study, name: str, row: int | None, cells: Cells) -> Study:
    """The study with these cells in that row; in a new one if `row` is None."""
    table = study.table(name)
    return study.replace({name: table.with_rows([cells]) if row is None else table.with_cells(row, cells)})


def without_row(study: Study, name: str, row: int) -> Study:
    table = study.table(name)
    return study.replace({name: table.take(other for other in range(len(table)) if other != row)})
