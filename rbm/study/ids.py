"""The ids that rows keep through renaming, sorting and uploads. Nobody sees or types one.

A table has them if it says what its rows are `known_by`. Words only ever decide who gets an id, when a row comes
without one; from then on the id decides.
"""

import hashlib
import secrets
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import count

from rbm.study.declare import ID, TASK_IDS, TableSpec
from rbm.study.table import Table
from rbm.study.text import fold

Groups = Sequence[Sequence[str]]
_Words = list[list[Hashable]]  # For each group of columns, each row's words; None where they say too little.


def mark(text: str, length: int = 10) -> str:
    """A short, fixed stand-in for a text."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:length]


def fresh(spec: TableSpec) -> str:
    """For a row that is being typed: its first few words would give many rows the same id."""
    return spec.name[0] + secrets.token_hex(5)


def words(groups: Groups, table: Table) -> _Words:
    """The loosest of several groups counts only where all its cells are filled."""

    def plain(cell: object) -> Hashable:
        return tuple(sorted(cell)) if isinstance(cell, tuple) else fold(cell) or cell if isinstance(cell, str) else cell

    enough = [all if 0 < place == len(groups) - 1 else any for place in range(len(groups))]
    rows = (zip(*(map(plain, table[name]) for name in group), strict=True) for group in groups)
    return [[row if holds(row) else None for row in told] for told, holds in zip(rows, enough, strict=True)]


def alike(old: _Words, new: _Words, known: Mapping[int, int]) -> dict[int, int]:
    """By new row, the old one: those `known`, and then those that are alone on each side in having their words."""
    pairs = dict(known)
    for before, after in zip(old, new, strict=True):
        groups: dict[Hashable, tuple[list[int], list[int]]] = {}
        for side, (told, done) in enumerate(((before, set(pairs.values())), (after, pairs))):
            for row, said in enumerate(told):
                if said is not None and row not in done:
                    groups.setdefault(said, ([], []))[side].append(row)
        pairs |= {ours[0]: theirs[0] for theirs, ours in groups.values() if len(theirs) == len(ours) == 1}
    return pairs


def same(old: Table, new: Table) -> dict[int, int]:
    """By new row, the old one that has its id."""
    places = {own: row for row, own in enumerate(old.column_or_blank(ID)) if own}
    return {row: places.pop(own) for row, own in enumerate(new.column_or_blank(ID)) if own in places}


def pairs(groups: Groups, old: Table, new: Table) -> dict[int, int]:
    """By new row, the old one that it is: by id, or else by its words."""
    known = same(old, new)
    return known if len(known) in (len(old), len(new)) else alike(words(groups, old), words(groups, new), known)


def adopted(spec: TableSpec, old: Table, new: Table) -> Table:
    """The new table, where a row with no id has that of the old row which it takes the place of."""
    if None not in new[ID]:
        return new
    found = pairs(spec.known_by, old, new)
    return new.with_columns({ID: [own or (old[ID][found[r]] if r in found else None) for r, own in enumerate(new[ID])]})


def given(spec: TableSpec, table: Table, others: Mapping[str, Table]) -> Table:
    """The table with an id of its own in every row. The same files always give the same ids.

    A new row never gets an id that a record in the `others` still points to, nor, once experts have answered, that of
    a deleted namesake, whose questions would look answered.
    """
    held = table[ID]
    if len(set(held) - {None}) == len(table):
        return table
    answered = int(sum(filter(None, others.get("answers_taken", Table()).column_or_blank("taken"))))
    taken, seen, found = {*held, *pointed_to(others.values())}, {None}, []
    numbers: dict[str, Iterable[int]] = {}
    for own, *cells in zip(held, *(table[name] for name in spec.known_by[0]), strict=True):
        if own in seen:
            said = [answered, *cells]
            tried = (spec.name[0] + mark(repr((said, number))) for number in numbers.setdefault(repr(said), count()))
            taken.add(own := next(one for one in tried if one not in taken))
        seen.add(own)
        found.append(own)
    return table.with_columns({ID: found})


def row_of(task_id: str) -> str:
    """A row may give several tasks, whose ids are its own with "/" and a name."""
    return task_id.partition("/")[0]


def pointed_to(tables: Iterable[Table]) -> set[str]:
    cells = (cell for table in tables if TASK_IDS in table.names for cell in set(table[TASK_IDS]))
    return {row_of(task_id) for cell in cells for task_id in cell or ()}


def held_by(tables: Iterable[Table]) -> set[str | None]:
    return {own for table in tables if ID in table.names for own in table[ID]}


def renumbered(tables: Mapping[str, Table], new: Callable[[str], str]) -> dict[str, Table]:
    """The tables with other ids, in the rows and in the records that point to them."""

    def pointing(cell: Sequence[str] | None) -> tuple[str, ...] | None:
        return tuple(new(row_of(one)) + one.removeprefix(row_of(one)) for one in cell) if cell else None

    changes = {ID: lambda own: own and new(own), TASK_IDS: pointing}
    return {
        name: table.with_columns({c: list(map(change, table[c])) for c, change in changes.items() if c in table.names})
        for name, table in tables.items()
    }


def untied(table: Table, lost: Collection[str]) -> Table:
    """The records, where one that points to any of those rows points to none."""
    kept = [None if cell and any(row_of(one) in lost for one in cell) else cell for cell in table[TASK_IDS]]
    return table.with_columns({TASK_IDS: kept})
