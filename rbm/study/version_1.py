"""Studies of format 1, from a workbook or from the store, as today's."""

from collections.abc import Mapping

from rbm.study.declare import ID, Column, TableSpec
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.study.text import Label as L

_KEY = Column("lasting_key", L("Lasting key", "Clave permanente"), required=True)
_STANDS_FOR = Column("stands_for", L("Stands for", "Corresponde a"), required=True)
# The keys that links and questionnaires knew the rows of these tables by. They become those rows' ids.
KEYS = {
    "modes": TableSpec("mode_keys", L("Keys of the modes", "Claves de los modos"), L("", ""), (_KEY, _STANDS_FOR)),
    "experts": TableSpec(
        "expert_keys", L("Keys of the experts", "Claves de los expertos"), L("", ""), (_KEY, _STANDS_FOR)
    ),
}
DROPPED = {
    "calendar_events": (
        Column("covers", L("Fingerprint of its modes", "Huella de sus modos")),
        Column("details", L("Fingerprint of its details", "Huella de sus detalles")),
    )
}


def with_ids(name: str, table: Table, keys: Table) -> Table:
    known = dict(zip(keys[_STANDS_FOR.name], keys[_KEY.name], strict=True))
    return table.with_columns({ID: [known.get(own) for own in table[TABLES[name].key[0]]]})


def upgraded(tables: Mapping[str, Table]) -> dict[str, Table]:
    """Its records point to no task yet: `edits.settled` ties them."""
    found = dict(tables)
    for name, spec in KEYS.items():
        if (keys := found.pop(spec.name, None)) and name in found:
            found[name] = with_ids(name, found[name], keys)
    if assets := found.pop("asset_list", None):
        found["machines"] = Table({"machine" if name == "asset" else name: assets[name] for name in assets.names})
    for name in DROPPED.keys() & found.keys():
        dropped = [column.name for column in DROPPED[name]]
        found[name] = Table({column: found[name][column] for column in found[name].names if column not in dropped})
    return found
