"""An immutable table of parsed values.

A study's table and its rows carry its name in their type, as `Row[Literal["modes"]]`. By that name mypy looks up
each column's type in the declarations (`.ci/mypy_tables.py`).
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

if TYPE_CHECKING:
    import typing_extensions

    Name = typing_extensions.TypeVar("Name", bound=str, covariant=True, default=str)
else:
    Name = TypeVar("Name")

Cells = Mapping[str, Any]  # Some cells of any table, by column.


class Row(Cells, Generic[Name]):
    """A whole row of that table. This is only its type: any mapping serves."""


def overlaid(row: Row[Name], cells: Cells) -> Row[Name]:
    """The row with these cells in place of its own."""
    return cast(Row[Name], {**row, **cells})


class Table(Generic[Name]):
    """Columns of equal length. None is a blank cell. Every edit gives a new table."""

    def __init__(self, columns: Mapping[str, Sequence[object]] | None = None) -> None:
        self._columns = {name: tuple(values) for name, values in (columns or {}).items()}
        lengths = {len(values) for values in self._columns.values()}
        if len(lengths) > 1:
            raise ValueError("columns of unequal length")
        self._length = lengths.pop() if lengths else 0

    @classmethod
    def from_rows(cls, rows: Iterable[Cells], names: Iterable[str] = ()) -> "Table":
        rows = list(rows)
        every = dict.fromkeys([*names, *(name for row in rows for name in row)])
        return cls({name: [row.get(name) for row in rows] for name in every})

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._columns)

    @cached_property
    def rows(self) -> tuple[Row[Name], ...]:
        names, lines = self.names, zip(*self._columns.values(), strict=True)
        return cast(tuple[Row[Name], ...], tuple(MappingProxyType(dict(zip(names, r, strict=True))) for r in lines))

    @cached_property
    def blank(self) -> Row[Name]:
        """A row with nothing in it."""
        return cast(Row[Name], MappingProxyType(dict.fromkeys(self.names)))

    def __getitem__(self, name: str) -> tuple[Any, ...]:
        """A column. A study's tables have all their declared ones, so a name that is not there is a mistake."""
        if name not in self._columns:
            raise KeyError(f"no column {name!r} in {self!r}")
        return self._columns[name]

    def __len__(self) -> int:
        return self._length

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Table) and self._columns == other._columns)

    def __repr__(self) -> str:
        return f"Table({self._length} rows: {', '.join(self.names)})"

    def column_or_blank(self, name: str) -> tuple[Any, ...]:
        """A column that may rightly be absent, such as one that the user names: it is then all blank."""
        return self._columns.get(name) or (None,) * self._length

    def has(self, name: str) -> bool:
        """Whether anything is written in the column, which must exist. See `filled_names` for one that may not."""
        return self[name].count(None) < self._length

    @cached_property
    def filled_names(self) -> tuple[str, ...]:
        """The columns in which anything is written."""
        return tuple(filter(self.has, self.names))

    def including(self, names: Iterable[str]) -> "Table[Name]":
        """The table with a blank column for each of these that it lacks."""
        return self.with_columns({name: self.column_or_blank(name) for name in names})

    def with_columns(self, columns: Mapping[str, Sequence[object]]) -> "Table[Name]":
        return Table({**self._columns, **columns})

    def with_cells(self, row: int, cells: Cells) -> "Table[Name]":
        old = self.including(cells)
        return self.with_columns({n: (*old[n][:row], value, *old[n][row + 1 :]) for n, value in cells.items()})

    def with_rows(self, rows: Iterable[Cells]) -> "Table[Name]":
        """The table with these rows added at its end."""
        added = Table.from_rows(rows)
        names = dict.fromkeys(self.names + added.names)
        return Table({name: self.column_or_blank(name) + added.column_or_blank(name) for name in names})

    def take(self, rows: Iterable[int]) -> "Table[Name]":
        rows = list(rows)
        return Table({name: [values[row] for row in rows] for name, values in self._columns.items()})
