"""What can be tried without editing the study: a few settings, and any cost, tariff or purchase price.

Each has a key that can stand in an address. A cell's key is a digest of its table, option and name, so that it names
nothing in a link, and never lands on another row when rows move.
"""

from collections import Counter
from collections.abc import Mapping
from hashlib import sha256
from typing import Any, NamedTuple

from rbm.study.declare import Column
from rbm.study.kinds import as_text
from rbm.study.model import Study, Table, step
from rbm.study.problems import Invalid, Problem
from rbm.study.schema import TABLES
from rbm.study.tables.costs.settings import WHAT_IF

_PREFIX = "try_"
_CELLS = {
    "options": "investment",
    "landed_costs": "goods",
    "costs": "amount",
    "energy_costs": "tariff",
    "labour_costs": "rate",
}
_SETTINGS = {column.name: column for column in WHAT_IF}
Values = Mapping[str, Any]


class Input(NamedTuple):
    """A setting, or else a cell of `table`, with the study's own value."""

    key: str
    column: Column
    value: Any
    table: str | None = None
    row: int = 0


def is_key(name: str) -> bool:
    return name in _SETTINGS or name.startswith(_PREFIX)


@step
def _cells(study: Study) -> list[Input]:
    found, seen = [], Counter[str]()
    typed = {row["option"] for row in study.table("options").rows if row["investment"] is not None}
    for table, name in _CELLS.items():
        for index, row in enumerate(study.table(table).rows):
            seen[identity := repr((table, row["option"], row.get("name")))] += 1
            key = _PREFIX + sha256(f"{identity}{seen[identity]}".encode()).hexdigest()[:10]
            if row[name] is not None and not (table == "landed_costs" and row["option"] in typed):
                found.append(Input(key, TABLES[table].column(name), row[name], table, index))
    return found


@step
def inputs(study: Study) -> dict[str, Input]:
    settings = (Input(name, column, study.setting(name)) for name, column in _SETTINGS.items())
    return {one.key: one for one in (*settings, *_cells(study))}


def applied(study: Study, values: Values) -> Study:
    """The study with those values, by key. A purchase cost that only repeated the price follows it."""
    known = inputs(study)
    tables: dict[str, Table] = {}
    for one, value in ((known[key], value) for key, value in values.items()):
        if one.table:
            table = tables.get(one.table) or study.table(one.table)
            follows = (
                one.table == "options" and table["purchase_cost"][one.row] == one.value and not table["age"][one.row]
            )
            tables[one.table] = table.with_cells(
                one.row, {one.column.name: value} | ({"purchase_cost": value} if follows else {})
            )
    return study.replace(tables, {key: value for key, value in values.items() if key in _SETTINGS}) if values else study


def written(one: Input, value: object) -> str:
    """The same in either language, and never to be read two ways as 1.125 could be."""
    text = as_text(one.column.kind.cell(value, "en"))
    whole, _, decimals = text.partition(".")
    return f"{text}0" if len(decimals) == 3 and decimals.isdigit() and whole != "0" else text


def parsed(study: Study, texts: Mapping[str, str]) -> tuple[dict[str, Any], list[Problem]]:
    """The values that those texts give, by key, and why any gives none."""
    known, values, problems = inputs(study), {}, []
    for key, text in texts.items():
        try:
            if key not in known:
                raise Invalid("input_gone")
            values[key] = known[key].column.kind.parse(text)
        except Invalid as invalid:
            problems.append(invalid.at("settings", None, key if key in _SETTINGS else None, text))
    return {key: value for key, value in values.items() if value is not None}, problems


def saved_scenarios(study: Study) -> dict[str, dict[str, Any]]:
    """Each saved scenario's values, without those that it leaves to the study."""
    return {
        row["name"]: {name: row[name] for name in _SETTINGS if row[name] is not None}
        | parsed(study, {key: text for key, _, text in (pair.partition("=") for pair in row["inputs"] or ())})[0]
        for row in study.table("saved_scenarios").rows
    }


def scenario_cells(study: Study, values: Values) -> dict[str, Any]:
    """The cells of a saved scenario with these values, and the study's own settings for the rest."""
    known = inputs(study)
    cells = tuple(f"{key}={written(known[key], value)}" for key, value in values.items() if key not in _SETTINGS)
    return {name: values.get(name, known[name].value) for name in _SETTINGS} | {"inputs": cells or None}
