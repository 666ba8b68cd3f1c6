"""A sheet of cells, its addresses, and the limits on what is read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from rbm.importing.formats.number_formats import PercentFormat
from rbm.study import size
from rbm.study.kinds import as_text
from rbm.study.problems import Problem, StudyError
from rbm.study.text import tidy

MOST_BYTES = 50 << 20
# These leave room for the workbook of the largest study, with its headings and its sheets of settings.
MOST_UNPACKED = size.MOST_FILLED * size.CELL_BYTES + size.MOST_TEXT
MOST_ROWS = size.MOST_ROWS + 1_000
MOST_COLUMNS = 4_000  # A form's export has a column for each question.
MOST_CELLS = size.MOST_CELLS + 50_000
_MOST_SHARED = 100_000

Place = tuple[int, int]  # Row and column, from 0.
Span = tuple[int, int, int, int]  # First row, first column, last row, last column.


class Source(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True)
class Fault:
    """A cell whose value is lost: an error such as #DIV/0!, or a formula that was saved with no result."""

    text: str
    problem: str = "error_cell"

    def __str__(self) -> str:
        return self.text


UNCACHED = Fault("=…", "uncached_formula")


@dataclass(eq=False)
class Sheet:
    """Rows from A1, which may be of unequal length. None is a blank. A text file's one sheet has no name.

    `hidden` is said of the whole sheet. Hidden rows and columns, those of a filter too, still have their cells in
    `rows`. A merged range has its value in its first cell. `percent_formats` is of the numbers shown with a % sign.
    `whole` is the sheet that this one shows a part of. `doubts` are warnings from opening the file.
    `unseen` has the cells of RBM's own hidden columns, by heading, and `taken_out` the places where they stood.
    """

    file: str
    name: str | None
    rows: list[list[Any]]
    merges: list[Span] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    percent_formats: dict[Place, PercentFormat] = field(default_factory=dict)
    dates_from_1904: bool = False
    whole: "Sheet | None" = None
    doubts: tuple[Problem, ...] = ()
    unseen: Mapping[str, Sequence[object]] = field(default_factory=dict)
    taken_out: frozenset[int] = frozenset()

    def without_columns(self, columns: Iterable[int]) -> "Sheet":
        """The sheet with those columns blank. They part no table in two."""
        gone, rows = frozenset(columns), [list(cells) for cells in self.rows]
        for cells in rows:
            for column in (column for column in gone if column < len(cells)):
                cells[column] = None
        return replace(self, rows=rows, taken_out=self.taken_out | gone)

    def shown(self, but_for: Iterable[int] = ()) -> "Sheet":
        """The sheet with its hidden rows and columns blank, but for these columns."""
        rows, columns = self.hidden_rows, self.hidden_columns - set(but_for)
        if not rows and not columns:
            return self
        cells = [
            [] if row in rows else [None if c in columns else cell for c, cell in enumerate(line)]
            for row, line in enumerate(self.rows)
        ]
        return replace(self, rows=cells, hidden_columns=columns, whole=self)

    @property
    def key(self) -> str:
        """What a correction calls this sheet."""
        return self.file if self.name is None else f"{self.file}/{self.name}"

    @cached_property
    def headers(self) -> dict[object, Any]:
        """The tables found in it so far, so that each is found and profiled once."""
        return {}

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def cell(self, row: int, column: int) -> Any:
        return self.rows[row][column] if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]) else None

    def text(self, row: int, column: int) -> str:
        return as_text(self.cell(row, column))

    def column(self, column: int, rows: Iterable[int]) -> list[Any]:
        return [cells[column] if column < len(cells) else None for cells in map(self.rows.__getitem__, rows)]

    def filled(self, row: int) -> list[int]:
        """The columns in which that row has something."""
        return [c for c, cell in enumerate(self.rows[row]) if cell is not None] if 0 <= row < len(self.rows) else []

    @cached_property
    def used_rows(self) -> list[int]:
        return [row for row, cells in enumerate(self.rows) if cells.count(None) < len(cells)]

    @cached_property
    def last_rows(self) -> dict[int, int]:
        """Each column that has something, and the last row in which it does."""
        found: dict[int, int] = {}
        for row in reversed(self.used_rows):
            if len(found) == self.width:
                break
            found.update({column: row for column in self.filled(row) if column not in found})
        return dict(sorted(found.items()))

    def problem(
        self, key: str, row: int | None = None, column: int | None = None, warning: bool = False, **details: object
    ) -> Problem:
        """A problem of this sheet, or of one of its cells, whose value it quotes."""
        placed = row is not None and column is not None
        cell, value = (address(row or 0, column or 0), self.cell(row or 0, column or 0)) if placed else (None, None)
        return Problem(key, value=value, details=details, warning=warning, file=self.file, sheet=self.name, cell=cell)


def letters(column: int) -> str:
    """A column as a spreadsheet names it, counting from 0.

    >>> letters(2), letters(26)
    ('C', 'AA')
    """
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_number(name: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(name.upper()))) - 1


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


def refuse(key: str, file: str, sheet: str | None = None, cell: str | None = None, **details: object) -> StudyError:
    return StudyError([Problem(key, details=details, file=file, sheet=sheet, cell=cell)])


class Extent:
    """The cells that a file's sheets span so far. Readers allocate the whole rectangle, so it is checked first."""

    def __init__(self, file: str) -> None:
        self.file, self.cells = file, 0

    def add(self, sheet: str | None, lowest: Place, rightmost: Place) -> None:
        """A whole sheet, by the (row, column) of its lowest cell and of its rightmost."""
        self.check(sheet, lowest, rightmost)
        self.cells += (lowest[0] + 1) * (rightmost[1] + 1)

    def check(self, sheet: str | None, lowest: Place, rightmost: Place) -> None:
        cells = self.cells + (lowest[0] + 1) * (rightmost[1] + 1)
        if lowest[0] >= MOST_ROWS or rightmost[1] >= MOST_COLUMNS or cells > MOST_CELLS:
            furthest = max(lowest, rightmost, key=lambda cell: max(cell[0] / MOST_ROWS, cell[1] / MOST_COLUMNS))
            limits = {"rows": MOST_ROWS, "columns": MOST_COLUMNS, "cells": MOST_CELLS}
            raise refuse("sheet_too_large", self.file, sheet, address(*furthest), **limits)


class _Tidied(dict[str, str | None]):
    def __missing__(self, text: str) -> str | None:
        if len(self) > _MOST_SHARED:  # Texts that never repeat would only double the memory.
            self.clear()
        found = self[text] = (text.strip() if text.isascii() and text.isprintable() else tidy(text)) or None
        return found


def tidy_rows(rows: Iterable[Sequence[object]]) -> list[list[Any]]:
    """Text trimmed, blanks as None. Equal texts become one object, which is most of a large survey's memory."""
    tidied = _Tidied()
    return [[tidied[cell] if type(cell) is str else cell for cell in row] for row in rows]


def put(rows: list[list[Any]], row: int, column: int, value: object) -> None:
    rows.extend([] for _ in range(row + 1 - len(rows)))
    rows[row].extend([None] * (column + 1 - len(rows[row])))
    rows[row][column] = value


def indices_within(ranges: Iterable[range], count: int) -> frozenset[int]:
    """The rows or columns of these ranges, among the first `count`. A file may hide all the rest, up to a million."""
    found: set[int] = set()
    reached = 0
    for span in sorted(ranges, key=lambda span: span.start):
        found.update(range(max(span.start, reached), min(span.stop, count)))
        reached = max(reached, span.stop)
    return frozenset(found)
