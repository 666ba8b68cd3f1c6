"""One table as two people changed it from the same start: row by row, and then cell by cell."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from rbm.study.declare import ID, TASK_IDS, TableSpec
from rbm.study.table import Cells, Table

_MOST_COMPARED = 40_000  # Pairs of rows. Beyond that, a changed row with no id or key counts as deleted and added.
_Line = tuple[Any, ...]


class Clash(NamedTuple):
    """A row as it stands, and the other person's cells for it; None if they deleted it."""

    row: Cells
    other: Cells | None


class Joint(NamedTuple):
    """`rows` and `their_rows` tell which row of `table`, and of their table, is which."""

    table: Table
    rows: list[Hashable]
    their_rows: list[Hashable]
    clashes: list[Clash]


def _numbered(marks: Iterable[Hashable]) -> list[Hashable]:
    seen, found = Counter[Hashable](), list[Hashable]()
    for mark in marks:
        found.append((mark, seen[mark]))
        seen[mark] += 1
    return found


def _likeness(old: _Line, new: _Line) -> float:
    """The share of the old row's filled cells that stayed."""
    filled = [a == b for a, b in zip(old, new, strict=True) if a is not None]
    return sum(filled) / (len(filled) or 1)


def _known(spec: TableSpec, names: Sequence[str], table: Table, base: dict[Hashable, _Line]) -> dict[Hashable, _Line]:
    """By id, else by key, else by all their cells; and then a changed row is the missing one that it is most like."""
    lines: list[_Line] = list(zip(*map(table.column_or_blank, names), strict=True))
    told_by = (ID,) if spec.known_by else spec.key
    marks = _numbered(zip(*map(table.column_or_blank, told_by), strict=True) if told_by else lines)
    present = set(marks)
    missing, new = [mark for mark in base if mark not in present], [at for at, m in enumerate(marks) if m not in base]
    if not told_by and len(missing) * len(new) <= _MOST_COMPARED:
        task = slice(names.index(TASK_IDS), names.index(TASK_IDS) + 1) if spec.records else slice(0)
        pairs = [
            (_likeness(base[m], lines[at]), m, at) for m in missing for at in new if base[m][task] == lines[at][task]
        ]
        moved = set[int]()
        for likeness, mark, at in sorted(pairs, key=lambda pair: -pair[0]):
            if likeness > 0.5 and mark not in present and at not in moved:
                marks[at] = mark
                present.add(mark)
                moved.add(at)
    return dict(zip(marks, lines, strict=True))


def _is_sparse(spec: TableSpec) -> bool:
    """Whether a missing row only means blank cells, as in a survey."""
    if spec.known_by or len(spec.key) != 1 or not spec.column(spec.key[0]).refers:
        return False
    return not any(column.required for column in spec.columns if column.name not in spec.key)


def _order(base: Sequence[Hashable], mine: Sequence[Hashable], theirs: Sequence[Hashable]) -> Iterable[Hashable]:
    """Theirs, unless only I sorted the rows or put back one that they lack."""
    shared = set(base).intersection(mine, theirs)
    was, now, other = ([mark for mark in side if mark in shared] for side in (base, mine, theirs))
    between = [mark in shared for mark in mine] != sorted((mark in shared for mark in mine), reverse=True)
    return dict.fromkeys([*mine, *theirs] if other == was and (now != was or between) else [*theirs, *mine])


def joint(spec: TableSpec, base: Table, mine: Table, theirs: Table) -> Joint:
    """Where both changed a cell, theirs stands. Where one changed a row and the other deleted it, it stays."""
    names = list(dict.fromkeys([*theirs.names, *mine.names, *base.names]))
    before = _known(spec, names, base, {})
    ours, others = (_known(spec, names, table, before) for table in (mine, theirs))
    rows, clashes, sparse = dict[Hashable, _Line](), list[Clash](), _is_sparse(spec)
    for mark in _order([*before], [*ours], [*others]):
        was, my, their = before.get(mark), ours.get(mark), others.get(mark)
        if was in (my, their) or my == their:
            rows |= {mark: line} if (line := their if my == was else my) is not None else {}
            continue
        there = my or their or ()
        if None in (my, their) and not sparse:
            rows[mark] = there
            clashes.append(Clash(dict(zip(names, there, strict=True)), None))
            continue
        blank = tuple(cell if name in spec.key else None for name, cell in zip(names, there, strict=True))
        cells = list(zip(names, was or blank, my or blank, their or blank, strict=True))
        rows[mark] = tuple(a if b == old else b for _, old, a, b in cells)
        if other := {name: a for name, old, a, b in cells if old not in (a, b) and a != b}:
            clashes.append(Clash(dict(zip(names, rows[mark], strict=True)), other))
    table = Table({name: [line[at] for line in rows.values()] for at, name in enumerate(names)})
    dropped = {name for side in (mine, theirs) if side for name in base.names if name not in side.names}
    kept = [name for name in names if name not in dropped or table.has(name)]
    return Joint(Table({name: table[name] for name in kept}), [*rows], [*others], clashes)
