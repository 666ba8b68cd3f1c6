"""A row's id as a workbook's hidden column holds it: "id.marks of its words|its name".

A spreadsheet copies a hidden cell along with its row, and leaves it behind when only the visible ones are sorted. The
marks lead each id back to its own row, and the name tells of a row that was renamed on one sheet only.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from rbm.study import ids
from rbm.study.declare import ID, TableSpec
from rbm.study.table import Table


class Stamp(NamedTuple):
    id: str
    marks: tuple[str, ...]
    name: str


def _marks(spec: TableSpec, table: Table) -> list[list[Hashable]]:
    return [[said and ids.mark(repr(said), 8) for said in told] for told in ids.words(spec.known_by, table)]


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
        for group in range(len(spec.known_by))
    ]
    now, places = _marks(spec, table), {stamp.id: place for place, stamp in enumerate(distinct)}
    claimed = ((row, places[stamp.id]) for row, stamp in enumerate(stamps) if stamp)
    unchanged = {place: row for row, place in reversed([*claimed]) if sent[0][place] == now[0][row]}
    found = ids.alike(sent, now, {row: place for place, row in unchanged.items()})
    own = [None if row in found or stamp is None else places[stamp.id] for row, stamp in enumerate(stamps)]
    claims = Counter([*found.values(), *own])
    found |= {row: place for row, place in enumerate(own) if place is not None and claims[place] == 1}
    return [distinct[found[row]].id if row in found else None for row in range(len(table))]
