"""A row's id as a workbook's hidden column holds it: "id.marks of its words|its name".

A spreadsheet copies a hidden cell along with its row, and leaves it behind when only the visible ones are sorted. The
marks lead each id back to its own row, and the name tells of a row that was renamed on one sheet only.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from rbm.study import ids
from rbm.study.declare import ID, TASK_IDS, TableSpec
from rbm.study.table import Table
from rbm.study.text import fold


class Stamp(NamedTuple):
    id: str
    marks: tuple[str, ...]
    name: str


def _marks(spec: TableSpec, table: Table) -> list[list[Hashable]]:
    return [[said and ids.mark(repr(said), 8) for said in told] for told in ids.all_words(spec, table)]


def written(spec: TableSpec, table: Table) -> list[str]:
    names = table[spec.key[0]] if spec.key else [""] * len(table)
    rows = zip(table[ID], names, *_marks(spec, table), strict=True)
    return [f"{'.'.join((own, *(str(one or '') for one in marks)))}|{name[:1000]}" for own, name, *marks in rows]


def read(cell: object) -> Stamp | None:
    head, bar, name = cell.partition("|") if isinstance(cell, str) else ("", "", "")
    own, *marks = head.split(".")
    return Stamp(own, tuple(marks), name) if bar and own.isascii() and own.isalnum() and len(own) < 33 else None


def resolved(spec: TableSpec, table: Table, cells: Sequence[object]) -> list[str | None]:
    """Each row's id: that which was written for its words, or else its own cell's, if no other row may claim it."""
    stamps = list(map(read, cells))
    distinct = list({stamp.id: stamp for stamp in stamps if stamp}.values())
    sent: list[list[Hashable]] = [
        [(stamp.marks[group : group + 1] or ("",))[0] or None for stamp in distinct]
        for group in range(len(ids.all_words(spec, spec.default_table)))
    ]
    places = {stamp.id: place for place, stamp in enumerate(distinct)}
    found = ids.sorted_out(spec, sent, _marks(spec, table), [stamp and places[stamp.id] for stamp in stamps])
    return [None if place is None else distinct[place].id for place in found]


def _about(records: Table) -> list[str]:
    said = zip(records.column_or_blank("task"), records.column_or_blank("equipment"), strict=True)
    return [ids.mark(repr([fold(text or "") for text in texts]), 8) for texts in said]


def pointers(records: Table) -> list[str | None]:
    """Each record's task, with a mark of the words that name it."""
    return [own and f"{';'.join(own)}|{mark}" for own, mark in zip(records[TASK_IDS], _about(records), strict=True)]


def pointing(records: Table, cells: Sequence[str | None]) -> list[tuple[str, ...] | None]:
    """A record whose words were typed over points to nothing."""
    parted = ((cell or "").partition("|") for cell in cells)
    return [
        tuple(own.split(";")) if mark == now else None
        for (own, _, mark), now in zip(parted, _about(records), strict=True)
    ]
