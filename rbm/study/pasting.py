"""Cells copied from a spreadsheet, as changes to a table that is being edited."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rbm.study.declare import Column
from rbm.study.draft import Changes
from rbm.study.kinds import Many, Text
from rbm.study.table import Cells
from rbm.study.text import fold


class Grid(NamedTuple):
    """What an editor shows: the columns that can be typed in, in their order, and how many rows.

    `named` has every column that a heading may name. Where no row can be added, `keys` gives each row's place by its
    folded name, and `key` the column of those names. `optional` is a first column that pasted rows may leave out.
    """

    columns: Sequence[Column]
    rows: int
    named: Sequence[Column] = ()
    fixed: bool = False
    key: str | None = None
    keys: Mapping[str, int] = {}
    optional: str | None = None


class Pasted(NamedTuple):
    """`left_out` holds the cells that had no place to go."""

    changes: Changes
    left_out: list[str]


def lines(text: str) -> list[list[str]]:
    """A spreadsheet parts cells by tabs, and quotes those that hold a line end."""
    text = text.replace("\0", "").strip("\r\n")
    try:
        return list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # Quotes that are only part of the text, as in "3" pipe.
        return [line.split("\t") for line in text.splitlines()]


def _headings(line: Sequence[str], grid: Grid) -> list[str | None] | None:
    """The columns that a line names, if it is a row of headings."""
    known = {spelling: column.name for column in (*grid.named, *grid.columns) for spelling in column.spellings}
    names = [known.get(fold(cell)) for cell in line]
    own = sum(fold(cell) in column.own_spellings for cell in line for column in (*grid.named, *grid.columns))
    found, filled = len(set(filter(None, names))), sum(bool(cell.strip()) for cell in line)
    return names if found and 2 * found > filled and (own or found > 1) else None


def _cells(line: Sequence[str], names: Sequence[str | None], left_out: list[str]) -> dict[str, str]:
    left_out += [cell for at, cell in enumerate(line) if cell.strip() and (at >= len(names) or names[at] is None)]
    return {name: cell for name, cell in zip(names, line, strict=False) if name}


def _is_block(column: Column, raw: object, alone: bool) -> bool:
    """Whether a cell was given several cells. Text of several lines is one, unless it is all that a new row has."""
    if not isinstance(raw, str):
        return False
    takes_lines = isinstance(column.kind, Many) or (isinstance(column.kind, Text) and column.kind.long)
    return "\t" in raw.strip() or ("\n" in raw.strip() and (alone or not takes_lines))


def _is_heading_row(row: Cells, grid: Grid) -> bool:
    spellings = {column.name: column.own_spellings for column in grid.columns}
    return all(fold(str(cell)) in spellings.get(name, ()) for name, cell in row.items())


def spread(changes: Changes, grid: Grid) -> Pasted | None:
    """The changes with each block that was pasted into one cell spread over its neighbours; None if there is none.

    A grid takes a paste for one cell's text while that cell is open, as a new row's first is. Headings are dropped.
    """
    rows = {**changes.cells, **dict(enumerate(changes.added, grid.rows))}
    spread_rows, left_out, names = (
        {place: dict(row) for place, row in rows.items()},
        list[str](),
        [c.name for c in grid.columns],
    )
    for place, row in rows.items():
        for at, column in enumerate(grid.columns):
            if _is_block(column, row.get(column.name), alone=place >= grid.rows and len(row) == 1):
                block = lines(spread_rows[place].pop(column.name))
                headings = _headings(block[0], grid) if len(block) > 1 else None
                for below, line in enumerate(block[bool(headings) :], place):
                    fits = below < grid.rows or not grid.fixed
                    spread_rows.setdefault(below, {}).update(
                        _cells(line, (headings or names[at:]) if fits else (), left_out)
                    )
    cells = {place: row for place, row in spread_rows.items() if place < grid.rows}
    new = ({n: c for n, c in spread_rows[place].items() if c} for place in sorted(spread_rows) if place >= grid.rows)
    result = Changes(cells, [row for row in new if not _is_heading_row(row, grid)], changes.deleted)
    return None if result == changes and not left_out else Pasted(result, left_out)


def pasted(text: str, grid: Grid) -> Pasted:
    """Rows to add. Where none can be added, they go to the rows that they name, or else from the top down."""
    block, left_out = [line for line in lines(text) if grid.fixed or any(map(str.strip, line))], list[str]()
    names: Sequence[str | None] = [column.name for column in grid.columns]
    firsts = [line[0] for line in block if line and line[0].strip()]
    if block and (headings := _headings(block[0], grid)):
        names, block = headings, block[1:]
    elif grid.key and any(fold(cell) in grid.keys for cell in firsts):
        names = [grid.key, *names]
    elif names[0] == grid.optional and not all(len(cell) <= 20 and any(map(str.isdigit, cell)) for cell in firsts):
        names = names[1:]
    rows = [_cells(line, names, left_out) for line in block]
    if not grid.fixed:
        return Pasted(
            Changes({}, [{name: cell for name, cell in row.items() if cell.strip()} for row in rows]), left_out
        )
    cells, typed = {}, {column.name for column in grid.columns}
    for index, row in enumerate(rows):
        place = grid.keys.get(fold(row.get(grid.key, ""))) if grid.key and grid.key in names else index
        if place is None or place >= grid.rows:
            left_out += filter(str.strip, row.values())
        else:
            cells[place] = {name: cell for name, cell in row.items() if name in typed}
    return Pasted(Changes(cells), left_out)
