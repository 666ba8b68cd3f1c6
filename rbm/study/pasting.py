"""Cells copied from a spreadsheet, as changes to a table that is being edited."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import product, zip_longest
from typing import NamedTuple

from rbm.study.declare import Column
from rbm.study.draft import Changes
from rbm.study.kinds import Many, Number, Text
from rbm.study.notation import Notation, number_readings
from rbm.study.problems import Invalid
from rbm.study.table import Cells
from rbm.study.text import fold, nearest

_CODE = re.compile(r"[^\W\d]{0,8}[-_.]?\d[\w./-]{0,15}")
# By table: the columns that name a row, and those that tell rows of one name apart.
KNOWN_BY = {
    "modes": (("code", "failure_mode"), ("system", "equipment", "item", "part", "cause")),
    "machines": (("machine",), ()),
    "experts": (("expert",), ()),
}


class Grid(NamedTuple):
    """What an editor shows: the columns that can be typed in, in their order, and how many rows.

    `named` has every column that a heading may name. Where no row can be added, `keys` gives each row's place by its
    folded code or name, and `key` the column of those. `optional` is a first column that pasted rows may leave out.
    `meanings` gives the columns that another's heading may mean, as the reader's matcher has them.
    Where rows can be added, `known` has each shown row's KNOWN_BY texts, and `naming` the columns that name it.
    """

    columns: Sequence[Column]
    rows: int
    named: Sequence[Column] = ()
    fixed: bool = False
    key: str | None = None
    keys: Mapping[str, int] = {}
    optional: str | None = None
    meanings: Callable[[str], Sequence[str]] = lambda heading: ()
    known: Sequence[Mapping[str, str | None]] = ()
    naming: Sequence[str] = ()


class Block(NamedTuple):
    """Pasted rows with each column's name, None for one that is left out. `guessed` columns want the user's word.

    It is `doubtful` if any do, or if it is not certain which row of the grid each of its rows is.
    """

    rows: list[list[str]]
    names: list[str | None]
    headings: list[str]
    guessed: frozenset[int] = frozenset()
    doubtful: bool = False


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
    meant = map(grid.meanings, line)
    names = [
        known.get(fold(cell)) or next((r for r in roles if r in known.values()), None)
        for cell, roles in zip(line, meant, strict=True)
    ]
    names = [None if name in names[:at] else name for at, name in enumerate(names)]
    own = sum(fold(cell) in column.own_spellings for cell in line for column in (*grid.named, *grid.columns))
    found, filled = len(set(filter(None, names))), sum(bool(cell.strip()) for cell in line)
    figures = any(_is_number(cell) for cell in line)
    return names if found and 2 * found > filled and (own or (found > 1 and not figures)) else None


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


def first_block(changes: Changes, grid: Grid) -> tuple[str, Block] | None:
    """A block that was pasted into one cell, if it cannot simply be spread from there."""
    for place, row in {**changes.cells, **dict(enumerate(changes.added, grid.rows))}.items():
        for at, column in enumerate(grid.columns):
            if _is_block(column, text := row.get(column.name, ""), alone=place >= grid.rows and len(row) == 1):
                block = proposed(text, grid._replace(columns=grid.columns[at:], optional=None if at else grid.optional))
                moved = not block.headings and block.names[:1] != [column.name]
                named = (grid.key and grid.key in block.names) or (place >= grid.rows and repeats(block, grid))
                return (text, block) if block.guessed or moved or named else None
    return None


def _parted(text: str) -> tuple[list[list[str]], bool]:
    """Lines with no tabs may be parted by commas or semicolons, if each then ends in a number. That is a guess."""
    block = lines(text)
    for mark in (";", ", ", ",") if "\t" not in text else ():
        parted = [[cell.strip() for cell in line.split(mark)] for line in text.splitlines() if line.strip()]
        if len(set(map(len, parted))) == 1 and all(
            not _is_number(line[0]) and line[1:] and _is_number(line[-1]) for line in parted[-5:]
        ):
            return parted, True
    return block, False


def _is_number(cell: str) -> bool:
    return bool(number_readings(cell)[0])


def _fits(column: Column, cells: Sequence[str]) -> bool:
    """A column of words takes no figures, but for one of codes. A few bad cells are slips, which the editor names."""
    if isinstance(column.kind, Text):
        return bool(
            (column.refers and not column.refers.loose) or column.required or column.name in ("order", "asset")
        ) or not all(map(_is_number, cells or "x"))
    for cell in cells:
        with suppress(Invalid):
            column.kind.parse(cell, Notation(".", True))
            return True
    return not cells or (isinstance(column.kind, Number) and any(map(_is_number, cells)))


def place_of(name: str, grid: Grid) -> int | None:
    """The row of that code or name, or of one that it misses by a typo."""
    return grid.keys.get(fold(name), grid.keys.get(nearest(name, grid.keys, 0.8) or "\0")) if name.strip() else None


def _by_contents(cells: list[list[str]], key: int | None, grid: Grid) -> tuple[list[str | None], set[int]]:
    """Each column goes to the first of the grid's that is free and can hold its cells. Any but the next is a guess."""
    free, names, guessed = list(grid.columns), list[str | None](), set[int]()
    if free and free[0].name == grid.optional and cells and not all(_CODE.fullmatch(c.strip()) for c in cells[0]):
        del free[0]
        if sum(not all(map(_is_number, column)) for column in cells) > 1:  # People name the equipment first.
            free.sort(key=lambda column: column.name != "equipment")
            guessed = {0, 1}
    for at, column in enumerate(cells):
        fitting = next((place for place, one in enumerate(free) if _fits(one, column)), None)
        describes = key is not None and at <= key
        guessed |= {at} if free and fitting != 0 and not describes else set()
        names.append(None if describes or fitting is None else free.pop(fitting).name)
    return names, guessed


def proposed(text: str, grid: Grid) -> Block:
    """By its headings, or else by its contents."""
    block, parted = _parted(text)
    block = [line for line in block if grid.fixed or any(map(str.strip, line))]
    names, guessed = (_headings(block[0], grid) if block else None), set[int]()
    if names is None and grid.key and block[1:] and place_of(block[0][0] if block[0] else "", grid) is None:
        unread = all(not _fits(grid.columns[-1], [cell]) for cell in block[0]) and _fits(
            grid.columns[-1], block[1][-1:]
        )
        known = {fold(name): column.name for column in grid.columns for name in column.label}
        names = [known.get(fold(cell)) for cell in block[0]] if unread else None  # Headings, such as a new expert's.
    headings, rows = (block[0], block[1:]) if names else ([], block)
    cells = [[cell for cell in column if cell.strip()] for column in zip_longest(*rows, fillvalue="")]
    naming = [sum(place_of(cell, grid) is not None for cell in column[:50]) for column in cells] if grid.key else []
    worded = grid.key and cells[1:] and not any(_fits(column, cells[0]) for column in grid.columns)
    key = naming.index(max(naming)) if any(naming) else 0 if worded else None
    guessed |= set(range(len(cells)) if parted else ())
    if names is None:
        names, skipped = _by_contents(cells, key, grid)
        guessed |= skipped
    elif key is not None:
        guessed |= {at for at, name in enumerate(names) if name is None and at > key and cells[at:] and cells[at]}
    if key is not None and (grid.key not in names or naming[names.index(grid.key)] < naming[key]):
        names = [grid.key if at == key else None if name == grid.key else name for at, name in enumerate(names)]
    exact = key is not None and all(fold(cell) in grid.keys for cell in cells[key])
    unplaced = bool(grid.key) and not exact and (key is not None or grid.rows > 1)
    found = Block(rows, list(names), headings, frozenset(guessed))
    return found._replace(doubtful=bool(guessed or unplaced or repeats(found, grid)))


def repeats(block: Block, grid: Grid) -> dict[int, int]:
    """Each pasted row that names one of the grid's and no other, and differs in nothing that tells rows apart."""
    found, known = dict[int, int](), [{name: fold(text or "") for name, text in row.items()} for row in grid.known]
    by_name: dict[tuple[str, str], list[int]] = {}
    for place, name in product(range(len(known)), grid.naming):
        by_name.setdefault((name, known[place][name]), []).append(place)
    for at, line in enumerate(block.rows if known else ()):
        given = {n: fold(cell) for n, cell in _cells(line, block.names, []).items() if n in known[0] and cell.strip()}
        named = next((by_name.get((name, given[name]), []) for name in grid.naming if given.get(name)), [])
        same = [place for place in named if given.items() <= known[place].items()]
        if len(same) == 1 and same[0] not in found.values():
            found[at] = same[0]
    return found


def places(block: Block, grid: Grid) -> list[int | None]:
    """Where no row can be added, each goes to the row that it names, or else from the top down."""
    if grid.key and grid.key in block.names:
        at = block.names.index(grid.key)
        return [place_of("".join(line[at : at + 1]), grid) for line in block.rows]
    return [row if row < grid.rows else None for row in range(len(block.rows))]


def pasted(block: Block, grid: Grid) -> Pasted:
    """Columns before the one that names the row only describe it, and are not missed."""
    left_out, start = (
        list[str](),
        block.names.index(grid.key) if grid.key and grid.key in block.names and not block.headings else 0,
    )
    rows = [_cells(line[start:], block.names[start:], left_out) for line in block.rows]
    if not grid.fixed:
        same, filled = repeats(block, grid), [{n: cell for n, cell in row.items() if cell.strip()} for row in rows]
        over = {
            place: {n: c for n, c in filled[at].items() if n not in grid.known[place]} for at, place in same.items()
        }
        return Pasted(Changes(over, [row for at, row in enumerate(filled) if at not in same]), left_out)
    cells, typed = {}, {column.name for column in grid.columns}
    for place, row in zip(places(block, grid), rows, strict=True):
        if place is None or place in cells:
            left_out += filter(str.strip, row.values())
        else:
            cells[place] = {name: cell for name, cell in row.items() if name in typed}
    return Pasted(Changes(cells), left_out)
