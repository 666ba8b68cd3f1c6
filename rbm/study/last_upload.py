"""What each row was when its file last brought it, so that a revised file changes only what changed in the file.

The study is first taken back to the last upload (`rewound`), the file joins that as any other, and what was typed
since is then put back (`replayed`). Only where both have changed one thing is the user asked.
"""

import json
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from rbm.study import edits
from rbm.study.declare import ID
from rbm.study.kinds import LONGEST_TEXT, RANK
from rbm.study.layouts import LAST_UPLOADS
from rbm.study.model import Study
from rbm.study.notation import Notation
from rbm.study.problems import Invalid
from rbm.study.schema import TABLES
from rbm.study.table import Cells, Table

KNOWN_BY = {
    "modes": ("equipment", "item", "failure_mode"),
    "actions": ("action", "equipment"),
    "machines": ("machine",),
}
MOST_ROWS = 5_000  # A longer table is not kept twice.
_UNKEPT = {ID, "code", "codes", "meter_now"}  # They follow other rows, or move to another table.
_SCALE = "rating_scale"
Rows = dict[str, dict[str, Any]]


class Conflict(NamedTuple):
    """A row that both the user and the file have changed. `cells` has the user's value and the file's of each column.

    `kind` is "changed"; "gone", from the file; or "deleted", by the user.
    """

    table: str
    id: str
    row: Cells
    kind: str
    cells: Mapping[str, tuple[object, object]] = {}


def kept(study: Study, name: str) -> Rows:
    """By id, the cells that the file had. Ranks on another scale than today's are of no use."""
    found, columns = {}, TABLES[name].by_name
    for row in (row for row in study.table(LAST_UPLOADS.name).rows if row["table"] == name):
        try:
            said = dict(json.loads(row["cells"]))
            stale = said.pop(_SCALE, None) != study.setting(_SCALE)
            cells = {key: columns[key].kind.parse(cell, Notation(".")) for key, cell in said.items() if key in columns}
        except (ValueError, TypeError, Invalid):  # Someone has typed over it in the workbook.
            continue
        found[row["row"]] = {key: cell for key, cell in cells.items() if not (stale and columns[key].kind is RANK)}
    return found


def _rows(study: Study, name: str) -> Rows:
    return {row[ID]: dict(row) for row in study.table(name).rows}


def rewound(study: Study, names: Collection[str]) -> Study:
    """The study without what was typed over the uploaded rows of these tables."""
    tables = {}
    for name in names:
        if last := kept(study, name):
            tables[name] = Table.from_rows({**row, **last.get(own, {})} for own, row in _rows(study, name).items())
    return study.replace({name: table for name, table in tables.items() if table})


def typed_modes(study: Study, take_file: Mapping[str, bool]) -> set[str]:
    """The ids of the modes that a file does not remove: those typed since, or typed over, unless the user says so."""
    last, rows = kept(study, "modes"), _rows(study, "modes")
    return {
        own
        for own, row in rows.items()
        if last and (own not in last or (row | last[own] != row and not take_file.get(own)))
    }


def replayed(
    study: Study, typed: Study, before: Study, brought: Mapping[str, Rows], take_file: Mapping[str, bool]
) -> tuple[Study, list[Conflict]]:
    """`study` is `before`, the rewound `typed`, joined by files that `brought` those cells for its rows.

    A conflict stays as typed unless `take_file` has its id.
    """
    records: list[Cells]
    conflicts, records = (
        list[Conflict](),
        [row for row in typed.table(LAST_UPLOADS.name).rows if row["table"] not in brought],
    )
    for name in (name for name in KNOWN_BY if name in brought):
        mine, was, rows, last = _rows(typed, name), _rows(before, name), _rows(study, name), kept(typed, name)
        new = {
            own: {key: cell for key, cell in row.items() if key not in _UNKEPT} for own, row in brought[name].items()
        }
        for own, row in ((own, row) for own, row in rows.items() if own in mine):
            edited = {key: mine[own][key] for key in last.get(own, ()) if mine[own][key] != was[own][key]}
            edited |= {
                key: mine[own][key]
                for key in new.get(own, ())
                if own in last and key not in last[own] and mine[own][key] is not None
            }
            both = {
                key: (cell, row[key])
                for key, cell in edited.items()
                if row[key] not in (cell, was[own][key] if key in last[own] else None)
            }
            conflicts += [Conflict(name, own, mine[own], "changed", both)] if both else []
            row.update({key: cell for key, cell in edited.items() if not (key in both and take_file.get(own))})
        revised = any(own in mine and own in last for own in new)
        deleted = {
            tuple(map(cells.get, KNOWN_BY[name])): own for own, cells in last.items() if own not in mine and revised
        }
        for own in [own for own in new if own not in mine]:
            if earlier := deleted.get(tuple(map(new[own].get, KNOWN_BY[name]))):
                conflicts += [Conflict(name, earlier, rows[own], "deleted")] if last[earlier] != new[own] else []
                last.pop(earlier)
                if not take_file.get(earlier):
                    del rows[own]
                    new[earlier] = new.pop(own)
        modes = set(study.table("modes")["code"])  # A mode that stays deleted brings no task back.
        strays = {
            own
            for own, row in rows.items()
            if own not in mine and "modes" in brought and row.get("codes") and modes.isdisjoint(row["codes"])
        }
        table = Table.from_rows((row for own, row in rows.items() if own not in strays), study.table(name).names)
        study = edits.with_table(study, name, table) if table != study.table(name) else study
        last = {own: cells for own, cells in last.items() if own in rows or own not in mine}
        records += [_record(study, name, own, last.get(own, {}) | new.get(own, {})) for own in {**last, **new}]
    return study.replace(
        {LAST_UPLOADS.name: Table.from_rows(row for row in records if len(row["cells"]) <= LONGEST_TEXT)}
    ), conflicts


def _record(study: Study, name: str, own: str, cells: Cells) -> Cells:
    columns = TABLES[name].by_name
    said = {key: None if cell is None else columns[key].kind.text(cell, "en") for key, cell in cells.items()}
    return {"table": name, "row": own, "cells": json.dumps({**said, _SCALE: study.setting(_SCALE)}, ensure_ascii=False)}
