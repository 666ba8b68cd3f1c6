"""A study as versioned JSON: {"format": 2, "settings": {key: value}, "tables": {table: {column: [cells]}}}.

It is checked by plain code: pydantic takes 0.13 s to load, and would save about ten lines.
"""

import json
import math
from collections.abc import Callable
from typing import Any

from rbm.store import StoreError
from rbm.study import version_1
from rbm.study.edits import settled
from rbm.study.model import Study
from rbm.study.schema import FORMAT_VERSION, SETTINGS, TABLES
from rbm.study.table import Table

Document = dict[str, Any]
_Single = str | bool | int | float
_Cell = _Single | tuple[_Single, ...] | None

# MIGRATIONS[n] turns the tables of format n into those of format n + 1. Renaming or removing a table, a column, a
# setting or a choice's key needs one, and a higher FORMAT_VERSION. Adding any of them does not.
MIGRATIONS: dict[int, Callable[[dict[str, Table]], dict[str, Table]]] = {1: version_1.upgraded}


def _single(value: object) -> _Single:
    if isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    raise StoreError("damaged")


def _cell(value: object) -> _Cell:
    if isinstance(value, list | tuple):
        return tuple(map(_single, value))
    return None if value is None else _single(value)


def _column(cells: object) -> list[_Cell]:
    if not isinstance(cells, list | tuple):
        raise StoreError("damaged")
    return list(map(_cell, cells))


def _study(document: Document) -> Study:
    if document.keys() != {"format", "settings", "tables"} or type(document["format"]) is not int:
        raise StoreError("damaged")
    settings = {key: _cell(value) for key, value in document["settings"].items()}
    tables = {
        name: Table({column: _column(cells) for column, cells in columns.items()})
        for name, columns in document["tables"].items()
    }
    for version in range(document["format"], FORMAT_VERSION):
        tables = MIGRATIONS[version](tables)
    unknown = [*(settings.keys() - SETTINGS.keys()), *(tables.keys() - TABLES.keys())]
    for name in tables.keys() & TABLES.keys():
        unknown += () if TABLES[name].extra else TABLES[name].extras(tables[name])
    if unknown:
        raise StoreError("newer")  # Dropping what a later release added would lose it at the next save.
    study = Study(tables, settings)
    return study if document["format"] == FORMAT_VERSION else settled(study)


def dumps(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def to_document(study: Study) -> Document:
    tables = {name: {column: table[column] for column in table.names} for name, table in study.tables.items()}
    return {"format": FORMAT_VERSION, "settings": dict(study.settings), "tables": tables}


def from_document(document: Any) -> Study:
    """The study in a document of this format or an earlier one. Raises StoreError."""
    try:
        if document["format"] > FORMAT_VERSION:
            raise StoreError("newer")
        return _study(document)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise StoreError("damaged") from error


def loads(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        raise StoreError("damaged") from error
