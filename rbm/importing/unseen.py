"""The hidden columns of ids in sheets that RBM wrote. They are taken out before anything looks at a sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rbm.importing import thresholds
from rbm.importing.formats.sheet import Sheet
from rbm.study import edits, ids, stamps
from rbm.study.declare import ID, TASK_IDS, TableSpec
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.schema import TABLES
from rbm.study.table import Table


def taken_out(sheet: Sheet) -> Sheet:
    top = sheet.rows[: thresholds.HEADER_SEARCH]
    found = {name: cells.index(name) for name in (ID, TASK_IDS) for cells in reversed(top) if name in cells}
    if not found:
        return sheet
    unseen = {name: sheet.column(column, range(len(sheet.rows))) for name, column in found.items()}
    return replace(sheet.without_columns(found.values()), unseen=unseen)


def put_back(spec: TableSpec, table: Table, sheet: Sheet, rows: Sequence[int]) -> Table:
    """The table that was read from those rows, with their ids."""
    for name in spec.unseen.keys() & sheet.unseen.keys():
        cells = [cell if isinstance(cell := sheet.unseen[name][row], str) else None for row in rows]
        values = stamps.resolved(spec, table, cells) if name == ID else stamps.pointing(table, cells)
        table = table.with_columns({name: list(values)})
    return table


def renames(spec: TableSpec, table: Table, sheet: Sheet) -> dict[str, str]:
    """The old and the new name of each row that was renamed on this sheet. Its workbook's others may have the old."""
    if not (spec.known_by and spec.key):
        return {}
    now, names = dict(zip(table.column_or_blank(ID), table[spec.key[0]], strict=True)), set(table[spec.key[0]])
    sent = filter(None, map(stamps.read, sheet.unseen.get(ID, ())))
    return {stamp.name: now[stamp.id] for stamp in sent if now.get(stamp.id) and stamp.name not in names}


def swaps(spec: TableSpec, table: Table, sheet: Sheet) -> Iterator[Problem]:
    """A name that has passed to another row may or may not have been changed on the other sheets."""
    if spec.known_by and spec.key and ID in sheet.unseen:
        was = {stamp.id: stamp.name for stamp in filter(None, map(stamps.read, sheet.unseen[ID]))}
        names = set(table[spec.key[0]])
        rows = enumerate(zip(map(was.get, table[ID]), table[spec.key[0]], strict=True))
        for row, (old, new) in [
            (row, pair) for row, pair in rows if pair[0] and pair[0] != pair[1] and pair[0] in names
        ][:1]:
            yield Problem("name_taken_over", spec.name, row, spec.key[0], new, {"old": old}, warning=True)


def with_records_tied(study: Study, brought: Mapping[str, Table]) -> Study:
    """A sound study, whose uploaded records find their tasks again where the ids were lost on the way.

    That is so where their column was deleted, and where a row took the id of the study's row that it was joined to.
    """
    records = {name: study.table(name) for name in brought if TABLES[name].records}
    came, lost = ids.held_by(brought.values()), ids.pointed_to(records.values()) - ids.held_by(study.tables.values())
    lost = lost if None in came else lost & came
    return edits.settled(study.replace({name: ids.untied(table, lost) for name, table in records.items()}))
