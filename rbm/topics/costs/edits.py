"""What can be tried without editing the study: a few settings, and any cost, tariff or purchase price.

Each has a key that can stand in an address. A cell's key is a digest of its table, option and name, so that it names
nothing in a link, and never lands on another row when rows move.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from hashlib import sha256
from typing import Any, NamedTuple

from rbm.study.declare import Column
from rbm.study.kinds import as_text
from rbm.study.model import Study, Table, step
from rbm.study.problems import Invalid, Problem
from rbm.study.schema import TABLES
from rbm.topics.costs.tables.settings import WHAT_IF
from rbm.topics.costs.tables.specs import LINE_TABLES

_PREFIX = "try_"
_CELLS = (
    ("options", "investment"),
    ("options", "rental_days"),
    ("landed_costs", "goods"),
    ("costs", "amount"),
    ("energy_costs", "tariff"),
    ("labour_costs", "rate"),
)
_PRICED = ("energy_costs", "labour_costs")  # Several of their lines can be tried at one price.
_SETTINGS = {column.name: column for column in WHAT_IF}
Values = Mapping[str, Any]


class Input(NamedTuple):
    """A setting, or else the cells of `table` in `rows`, with the study's own value."""

    key: str
    column: Column
    value: Any
    table: str | None = None
    rows: tuple[int, ...] = ()


def is_key(name: str) -> bool:
    return name in _SETTINGS or name.startswith(_PREFIX)


def _key(identity: str) -> str:
    return _PREFIX + sha256(identity.encode()).hexdigest()[:10]


def _single(study: Study) -> Iterator[Input]:
    typed = {row["option"] for row in study.table("options").rows if row["investment"] is not None}
    for table, name in _CELLS:
        seen = Counter[str]()
        for index, row in enumerate(study.table(table).rows):
            seen[identity := repr((table, row["option"], name if name == "rental_days" else row.get("name")))] += 1
            if row[name] is not None and not (table == "landed_costs" and row["option"] in typed):
                yield Input(_key(f"{identity}{seen[identity]}"), TABLES[table].column(name), row[name], table, (index,))


@step
def _cells(study: Study) -> list[Input]:
    """Each cell; and before them, as one input each, all the tariffs or wages of a table, and those of one name.

    No group goes by its values, so trying one changes no key.
    """
    cells, groups = list(_single(study)), defaultdict[str, list[Input]](list)
    for one in (one for one in cells if one.table in _PRICED):
        groups[repr((one.table,))].append(one)
        groups[repr((one.table, study.table(str(one.table))["name"][one.rows[0]]))].append(one)
    shared = [g[0]._replace(key=_key(name), rows=tuple(one.rows[0] for one in g)) for name, g in groups.items()]
    return [one for one in shared if len(one.rows) > 1] + cells


def distinct(study: Study) -> set[str]:
    """The keys that try each cell once: with the others of its largest group that is at one price, or else alone."""
    keys, taken = set(), set[tuple[object, ...]]()
    for one in sorted(_cells(study), key=lambda one: -len(one.rows)):
        places = {(one.table, one.column.name, row) for row in one.rows}
        values = {study.table(str(one.table))[one.column.name][row] for row in one.rows}
        if len(values) == 1 and taken.isdisjoint(places):
            keys.add(one.key)
            taken |= places
    return keys


@step
def inputs(study: Study) -> dict[str, Input]:
    settings = (Input(name, column, study.setting(name)) for name, column in _SETTINGS.items())
    return {one.key: one for one in (*settings, *_cells(study))}


def applied(study: Study, values: Values) -> Study:
    """The study with those values, by key. A purchase cost that only repeated the price follows it."""
    known = inputs(study)
    tables: dict[str, Table] = {}
    for one in sorted((known[key] for key in values), key=lambda one: -len(one.rows)):  # A cell of its own stands.
        for row in one.rows:
            table, cells = tables.get(str(one.table)) or study.table(str(one.table)), {one.column.name: values[one.key]}
            if one.column.name == "investment" and table["purchase_cost"][row] == one.value and not table["age"][row]:
                cells["purchase_cost"] = values[one.key]
            tables[str(one.table)] = table.with_cells(row, cells)
    return study.replace(tables, {key: value for key, value in values.items() if key in _SETTINGS}) if values else study


def with_inflation(study: Study) -> Study:
    """The study with its inflation in every blank growth; or the study itself, where that changes nothing."""
    if not (inflation := study.setting("inflation")):
        return study
    tables = {}
    for name in LINE_TABLES:
        if None in (rates := study.table(name)["growth_optimistic"]):
            filled = [inflation if rate is None else rate for rate in rates]
            tables[name] = study.table(name).with_columns({"growth_optimistic": filled})
    level_rent = study.setting("rental_price") and study.setting("rental_growth") is None
    rent = {"rental_growth": inflation} if level_rent else {}
    return study.replace(tables, rent) if tables or rent else study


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
