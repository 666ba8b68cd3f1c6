"""The kinds of sheet and their fields: those of `fields.toml`, and one for each declared table."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from rbm.importing.layout import IGNORE
from rbm.study.declare import Column, TableSpec
from rbm.study.schema import TABLES
from rbm.study.settings_sheet import SETTINGS_SHEET
from rbm.topics.assets.tables.cells import Points

SPECS = {"settings": SETTINGS_SHEET, **TABLES}
UNUSED = ("stock", "sales", "pivot", "measurements")  # Kinds that are known only to be refused.


@dataclass(frozen=True, eq=False)
class Field:
    """See `fields.toml`. `column` is the declared column that it fills, if any."""

    name: str
    role: str
    words: str = ""
    first: str = ""
    alone: str = ""
    unless: str = ""
    holds: str = "any"
    like: str = ""
    proof: str = ""
    most: int = 1
    hints: bool = False
    weight: float = 1
    spare: str | None = None
    column: Column | None = None


@dataclass(frozen=True, eq=False)
class Kind:
    """`spec` is the table that it fills. One that is only `declared` goes by that table's names, whatever it holds."""

    name: str
    fields: Mapping[str, Field]
    spec: TableSpec | None = None
    needs: list[list[str]] = field(default_factory=list)
    wants: list[list[str]] = field(default_factory=list)
    repeatable: tuple[str, ...] = ()
    titles: str = ""
    neutral: str = ""
    matters: Collection[str] = ()
    declared: bool = False


def _declared(spec: TableSpec) -> Kind:
    fields = {
        c.name: Field(c.name, c.name, weight=2.2 if isinstance(c.kind, Points) else 1.2, column=c) for c in spec.columns
    }
    return Kind(spec.name, fields, spec, [[c.name] for c in spec.columns if c.required], declared=True)


def _listed(name: str, said: Mapping[str, Any]) -> Kind:
    spec = TABLES.get(said.get("table", name))
    columns = {**(TABLES["actions"].by_name if name == "modes" else {}), **(spec.by_name if spec else {})}
    fields = {key: Field(key, **{"role": key, **one}) for key, one in said["fields"].items()}
    fields = {key: replace(one, column=columns.get(key)) for key, one in fields.items()}
    if "other" in fields and fields["other"].role == IGNORE:
        fields["other"] = replace(fields["other"], most=60, weight=0.5)
    rest = (column for column in (spec.columns if spec else ()) if column.name not in fields)
    fields |= {column.name: Field(column.name, column.name, holds="own", column=column) for column in rest}
    needs, wants = ([group.split() for group in said.get(key, ())] for key in ("needs", "wants"))
    repeatable = (*said.get("repeatable", "").split(), IGNORE, *(fields if name in UNUSED else ()))
    matters = {*said.get("matters", "").split(), *(role for group in (*needs, *wants) for role in group)}
    return Kind(name, fields, spec, needs, wants, repeatable, said.get("titles", ""), said.get("neutral", ""), matters)


DECLARED = {name: _declared(spec) for name, spec in SPECS.items()}
_FILE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
LISTED = {name: _listed(name, said) for name, said in _FILE.items()}
KINDS = DECLARED | LISTED
