"""Reading a sheet's cells as values: settling their notation, and keeping each value's address."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from rbm.importing import unseen
from rbm.importing.account import Account
from rbm.importing.formats.sheet import Fault, Sheet, address
from rbm.importing.layout import Options
from rbm.study.declare import TableSpec
from rbm.study.kinds import Kind, Many, Number, Text
from rbm.study.notation import Notation, date_readings, number_readings
from rbm.study.problems import Invalid, Problem
from rbm.study.schema import TABLES
from rbm.study.table import Table

_NUMERIC = re.compile(r"\D{0,8}\d*[.,]\d[\d.,' \xa0]*(\D{0,5}|[eE][-+]?\d+)")
_DATED = re.compile(r"\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4}\b.{0,30}")


def evidence(cells: Iterable[Any]) -> tuple[set[str], set[bool]]:
    """The decimal marks and the date orders that these cells prove, each by a value that can be read only one way."""
    marks: set[str] = set()
    orders: set[bool] = set()
    for text in {cell for cell in cells if type(cell) is str and len(cell) < 45}:
        if _DATED.fullmatch(text) and len(dates := date_readings(text)) == 1:
            orders |= set(dates)
        elif _NUMERIC.fullmatch(text) and len(numbers := number_readings(text)[0]) == 1:
            marks |= set(numbers)
    return marks, orders


class Notations:
    """Settles 1.500 and 01/02/2027: by the column, else by the user's word, else by the rest of the file."""

    def __init__(self, layouts: Sequence[Account], options: Options, horizon: int | None = None) -> None:
        """`horizon` is the study's, for costs that are given as a total over it."""
        self._layouts, self.options, self.horizon = layouts, options, horizon
        self.progress: Callable[[float, str], object] = lambda done, sheet: None  # For a reader of long sheets.
        self.modes: Collection[str] = ()  # The codes that the open study has.
        self._files: dict[str, tuple[set[str], set[bool]]] = {}

    def of(self, sheet: Sheet, cells: Iterable[Any], kind: Kind | None = None) -> Notation:
        cells = {cell for cell in cells if type(cell) is str and any(mark in cell for mark in ".,/-")}
        if not cells:
            return Notation()
        marks, orders = evidence(cells)
        file_marks, file_orders = self._file(sheet.file)
        decimal = _only(marks) or self.options.decimal or (None if marks else _only(file_marks))
        day_first = next(
            (
                o
                for o in (_only(orders), self.options.day_first, None if orders else _only(file_orders))
                if o is not None
            ),
            None,
        )
        if decimal is None and isinstance(kind, Number):  # 1.000 in a column of ranks is no thousand.
            decimal = _only({mark for mark in ".," if all(readable(kind, c, Notation(mark)) for c in cells)})
        return Notation(decimal, day_first)

    def _file(self, file: str) -> tuple[set[str], set[bool]]:
        if file not in self._files:
            columns = (
                layout.sheet.column(column, layout.header.below)
                for layout in self._layouts
                if layout.sheet.file == file
                for column in _figure_columns(layout)
            )
            self._files[file] = evidence(cell for column in columns for cell in set(column))
        return self._files[file]


def _figure_columns(layout: Account) -> list[int]:
    """Not those of names and codes, where 1.2 says nothing of how the file writes numbers."""
    spec = TABLES.get(layout.shape, TABLES["modes"])
    texts = {column.name for column in spec.columns if isinstance(column.kind, Text | Many)}
    return [column for column, role in layout.roles.items() if role not in (*texts, "key", "note", "asset", "name")]


def _only(values: set[Any]) -> Any:
    return next(iter(values)) if len(values) == 1 else None


def readable(kind: Kind, cell: Any, notation: Notation = Notation(".", True)) -> bool:  # noqa: B008
    try:
        kind.parse(cell, notation)
    except Invalid:
        return False
    return True


@dataclass
class Part:
    """Rows of one table, each with the sheet and row that it came from, and the cells that could not be read.

    `settings` are those that the rows need, unless the user gives others.
    """

    name: str
    table: Table
    origins: list[tuple[Account, int]]
    unread: list[Problem] = field(default_factory=list)
    settings: Mapping[str, Any] = field(default_factory=dict)

    def only(self, rows: Sequence[int]) -> "Part":
        places = {row: place for place, row in enumerate(rows)}
        unread = [replace(p, row=places[p.row]) for p in self.unread if p.row in places]
        return replace(self, table=self.table.take(rows), origins=[self.origins[row] for row in rows], unread=unread)

    def without_bad_cells(self) -> "Part":
        """Each cell that cannot be read is left blank and named, and a row goes only if it cannot do without it.

        A cell that can be read two ways stays a question.
        """
        bad = [p for p in self.unread if not p.warning and not p.key.startswith("ambiguous")]
        lost = {p.row for p in bad if TABLES[self.name].column(p.column or "").required}
        for problem in bad:
            layout, row = self.origins[problem.row or 0]
            layout.problems.append(left_out(self.placed(problem)))
            layout.mark("unreadable", [row] if problem.row in lost else [])
        rest = replace(self, unread=[p for p in self.unread if p.warning or p.key.startswith("ambiguous")])
        return rest.only([row for row in range(len(self.table)) if row not in lost]) if lost else rest

    def leave_out_bad_cells(self) -> None:
        """The same, where every row stays."""
        self.unread = [p if p.warning or p.key.startswith("ambiguous") else left_out(p) for p in self.unread]

    def joined(self, other: "Part") -> "Part":
        moved = [p if p.row is None else replace(p, row=p.row + len(self.table)) for p in other.unread]
        table = self.table.with_rows(other.table.rows)
        return replace(self, table=table, origins=self.origins + other.origins, unread=self.unread + moved)

    def placed(self, problem: Problem) -> Problem:
        """The problem with its file, sheet and cell. One about a whole column is put at its heading."""
        layout, row = self.origins[problem.row or 0]
        if problem.row is None:
            row = layout.header.bottom
        column = next((c for c, name in layout.names.items() if name == problem.column), None)
        column = layout.source_of(problem.column) if column is None else column
        cell = address(row, min(layout.roles, default=0) if column is None else column)
        return replace(problem, file=layout.sheet.file, sheet=layout.sheet.name, cell=cell)


def left_out(problem: Problem) -> Problem:
    """A bad cell's problem as a warning that its value was left out."""
    return replace(problem, warning=True, details={**problem.details, "left_out": True})


def parse_part(
    spec: TableSpec, layout: Account, rows: Sequence[int], raw: Mapping[str, list[Any]], notations: Notations
) -> Part:
    """Raw columns, a cell for each of those rows, as a part of that table."""
    faults, columns = [], {}
    for name, cells in raw.items():
        column = spec.column(name)
        harmless = isinstance(column.kind, Text) and not column.required and (not column.refers or column.refers.loose)
        found = [(row, cell) for row, cell in enumerate(cells) if type(cell) is Fault]
        faults += [Problem(cell.problem, spec.name, row, name, cell.text, warning=harmless) for row, cell in found]
        columns[name] = [None if type(cell) is Fault else cell for cell in cells] if found else cells
    kinds = {name: spec.column(name).kind for name in columns}
    settled = {
        n: notations.of(layout.sheet, cells, kinds[n]) for n, cells in columns.items() if not isinstance(kinds[n], Text)
    }
    table, unread = spec.parse(columns, settled)
    table = unseen.put_back(spec, table, layout.sheet, rows) if layout.shape == spec.name else table
    return Part(spec.name, table, [(layout, row) for row in rows], faults + unread)
