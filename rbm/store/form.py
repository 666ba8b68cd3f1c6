"""A study as versioned JSON: {"format": 1, "settings": {key: value}, "tables": {table: {column: [cells]}}}."""

import json
from collections.abc import Callable
from typing import Any

from pydantic import BaseModel, ConfigDict, StrictBool, StrictFloat, StrictInt, StrictStr, model_validator

from rbm.store import StoreError
from rbm.study.model import Study
from rbm.study.schema import FORMAT_VERSION, SETTINGS, TABLES
from rbm.study.table import Table

Document = dict[str, Any]
_Single = StrictStr | StrictBool | StrictInt | StrictFloat
_Cell = _Single | tuple[_Single, ...] | None

# MIGRATIONS[n] turns a document of format n into one of format n + 1. Renaming or removing a table, a column, a
# setting or a choice's key needs one, and a higher FORMAT_VERSION. Adding any of them does not.
MIGRATIONS: dict[int, Callable[[Document], Document]] = {}


class _Form(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    format: StrictInt
    settings: dict[str, _Cell]
    tables: dict[str, dict[str, list[_Cell]]]

    @model_validator(mode="after")
    def _declared(self) -> "_Form":
        unknown = [*(self.settings.keys() - SETTINGS.keys()), *(self.tables.keys() - TABLES.keys())]
        for name in self.tables.keys() & TABLES.keys():
            unknown += [] if TABLES[name].extra else self.tables[name].keys() - TABLES[name].by_name.keys()
        if unknown:
            raise StoreError("newer")  # Dropping what a later release added would lose it at the next save.
        return self


def dumps(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def to_document(study: Study) -> Document:
    tables = {name: {column: table[column] for column in table.names} for name, table in study.tables.items()}
    return {"format": FORMAT_VERSION, "settings": dict(study.settings), "tables": tables}


def from_document(document: Any) -> Study:
    """The study in a document of this format or an earlier one. Raises StoreError."""
    try:
        if document["format"] > FORMAT_VERSION:
            raise StoreError("newer")
        for version in range(document["format"], FORMAT_VERSION):
            document = MIGRATIONS[version](document)
        form = _Form.model_validate(document)
        return Study({name: Table(columns) for name, columns in form.tables.items()}, form.settings)
    except (ValueError, KeyError, TypeError) as error:
        raise StoreError("damaged") from error


def loads(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        raise StoreError("damaged") from error
