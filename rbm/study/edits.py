"""Edits that reach beyond one cell: a renamed code or a deleted expert is followed through every table."""

from collections.abc import Mapping
from typing import Any

from rbm import topics
from rbm.study.declare import Reference, TableSpec
from rbm.study.model import Study
from rbm.study.notation import UNSETTLED, Notation
from rbm.study.problems import Invalid, Problem
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Row, Table
from rbm.study.text import fold, nearest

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


def with_table(study: Study, name: str, table: Table, renamed: Mapping[str, Mapping[Any, Any]] | None = None) -> Study:
    """The study with that table, and the others brought in line. `renamed` is {column: {old value: new value}}."""
    table = TABLES[name].complete(table)
    before, after = study.table(name), study.replace({name: table})
    for spec in TABLES.values():
        for column in (*spec.columns, *([spec.extra] if spec.extra else [])):
            target = column.refers
            if not target or target.table != name or not after.has(spec.name) or spec.name == name:
                continue
            if before[target.column] == table[target.column]:
                continue
            names = (renamed or {}).get(target.column, {})
            gone = set(before[target.column]) - set(table[target.column]) - set(names)
            if column is spec.extra:
                followed = _follow_columns(spec, after.table(spec.name), table[target.column], names)
            else:
                followed = _follow_cells(after.table(spec.name), column.name, target, names, gone)
            after = with_table(after, spec.name, followed)
    for module in topics.modules("lookups"):
        for leader, follower, complete in getattr(module, "FOLLOWING", ()):
            after = after.replace({follower: complete(after)}) if leader == name else after
    return after


def _follow_cells(table: Table, column: str, target: Reference, names: Mapping[Any, Any], gone: set[object]) -> Table:
    def follow(cell: object) -> object:
        return tuple(names.get(part, part) for part in cell) if isinstance(cell, tuple) else names.get(cell, cell)

    if not target.keep:
        table = table.take(row for row, cell in enumerate(table[column]) if cell is None or cell not in gone)
    return table.with_columns({column: [follow(cell) for cell in table[column]]})


def _follow_columns(spec: TableSpec, table: Table, wanted: tuple[str | None, ...], names: Mapping[Any, Any]) -> Table:
    own = {
        names.get(name, name): table[name] for name in spec.extras(table) if name in names or name not in names.values()
    }
    extras = {name: own.get(name, (None,) * len(table)) for name in wanted if name and name not in spec.by_name}
    return Table({**{name: table[name] for name in spec.by_name}, **extras}) if extras else Table()


def with_row(study: Study, name: str, match: Row, cells: Row) -> Study:
    """The study with these cells in the first row that has the values of `match`; such a row is added if none has."""
    table = study.table(name)
    row = next((r for r, values in enumerate(table.rows) if all(values.get(c) == v for c, v in match.items())), None)
    if row is None:
        return with_table(study, name, table.with_rows([{**match, **cells}]))
    renamed = {c: {table[c][row]: new} for c, new in cells.items() if c in TABLES[name].key and new is not None}
    return with_table(study, name, table.with_cells(row, cells), renamed)


def without_rows(study: Study, name: str, match: Row) -> Study:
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


def with_cells(study: Study, name: str, row: int | None, cells: Row) -> Study:
    """The study with these cells in that row; in a new one if `row` is None."""
    table = study.table(name)
    return study.replace({name: table.with_rows([cells]) if row is None else table.with_cells(row, cells)})


def without_row(study: Study, name: str, row: int) -> Study:
    table = study.table(name)
    return study.replace({name: table.take(other for other in range(len(table)) if other != row)})
