"""The ids that rows keep through renaming, sorting and uploads. Nobody sees or types one.

A table has them if it says what its rows are `known_by`. Words only ever decide who gets an id, when a row comes
without one; from then on the id decides.
"""

import hashlib
import re
import secrets
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import count

from rbm.study.declare import ID, TASK_IDS, TableSpec
from rbm.study.table import Table
from rbm.study.text import fold

_ROW = re.compile(r"(?:^|(?<=@))[^/@]+")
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


def all_words(spec: TableSpec, table: Table) -> _Words:
    """Those of each group; and where there are several, those of each column of the loosest by itself."""
    singly = [(name,) for name in spec.known_by[-1]] if len(spec.known_by) > 1 else []
    return [*words(spec.known_by, table), *(told for group in singly for told in words([group], table))]


def sorted_out(spec: TableSpec, old: _Words, new: _Words, claims: Sequence[int | None]) -> list[int | None]:
    """For each new row, the old one that it is, where it `claims` one but may have been copied, moved or typed over.

    It is the one whose words it has; or else the one that it claims, if no rival keeps more of that one's words.
    """
    groups = len(spec.known_by)
    unchanged = {at: row for row, at in reversed([*enumerate(claims)]) if at is not None and old[0][at] == new[0][row]}
    found = alike(old[:groups], new[:groups], {row: at for at, row in unchanged.items()})
    taken, rivals = set(found.values()), dict[int, list[tuple[list[bool], int]]]()
    for row, at in enumerate(claims):
        if at is not None and row not in found and at not in taken:
            kept = [before[at] == after[row] for before, after in zip(old[groups:], new[groups:], strict=True)]
            rivals.setdefault(at, []).extend([(kept[::-1], row)] if any(kept) or len(kept) < 2 else [])
    for at, rows in rivals.items():
        best = [row for kept, row in rows if kept == max(rows)[0]]
        found |= {best[0]: at} if len(best) == 1 else {}
    return [found.get(row) for row in range(len(claims))]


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


def task_id(row: str, name: str | None = None, machine: str | None = None) -> str:
    """A row may give several tasks, each with a name; and a task may be done on several machines.

    >>> rows_of(task_id("m1", "redesign", "m2"))
    ['m1', 'm2']
    """
    return row + (f"/{name}" if name else "") + (f"@{machine}" if machine else "")


def without_machine(task: str) -> str:
    return task.partition("@")[0]


def rows_of(task: str) -> list[str]:
    return _ROW.findall(task)


def pointed_to(tables: Iterable[Table]) -> set[str]:
    cells = (cell for table in tables if TASK_IDS in table.names for cell in set(table[TASK_IDS]))
    return {row for cell in cells for task in cell or () for row in rows_of(task)}


def held_by(tables: Iterable[Table]) -> set[str | None]:
    return {own for table in tables if ID in table.names for own in table[ID]}


def renumbered(tables: Mapping[str, Table], new: Mapping[str, str]) -> dict[str, Table]:
    """The tables with those new ids, in the rows and in the records that point to them."""

    def pointing(cell: Sequence[str] | None) -> tuple[str, ...] | None:
        return tuple(_ROW.sub(lambda row: new.get(row[0], row[0]), task) for task in cell) if cell else None

    changes: dict[str, Callable[..., object]] = {ID: lambda own: new.get(own, own), TASK_IDS: pointing}
    return {
        name: table.with_columns({c: list(map(change, table[c])) for c, change in changes.items() if c in table.names})
        for name, table in tables.items()
    }


def untied(table: Table, lost: Collection[str]) -> Table:
    """The records, where one that points to any of those rows points to none."""
    kept = [
        None if cell and any(row in lost for task in cell for row in rows_of(task)) else cell
        for cell in table[TASK_IDS]
    ]
    return table.with_columns({TASK_IDS: kept})
