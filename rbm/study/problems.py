"""What is wrong with an input, as keys and values. The catalogue's `problem` section words them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Problem:
    """A cause and where it lies: in the study (table, row from 0, column) and, once known, in a file.

    A setting's problem has the table "settings" and the setting's key as its column.
    """

    key: str
    table: str | None = None
    row: int | None = None
    column: str | None = None
    value: Any = None
    details: Mapping[str, Any] = field(default_factory=dict)
    warning: bool = False
    file: str | None = None
    sheet: str | None = None
    cell: str | None = None


class Invalid(ValueError):
    """One value cannot be read. Whoever catches it knows where the value stood."""

    def __init__(self, key: str, **details: Any) -> None:
        super().__init__(key)
        self.key, self.details = key, details

    def at(self, table: str | None, row: int | None, column: str | None, value: object) -> Problem:
        return Problem(self.key, table, row, column, value, self.details)


class StudyError(ValueError):
    """A study was refused. `problems` holds every cause found."""

    def __init__(self, problems: Iterable[Problem], message: str | None = None) -> None:
        self.problems = tuple(problems)
        super().__init__(message or "; ".join(f"{p.column or p.table}: {p.key} ({p.value!r})" for p in self.problems))


def errors(problems: Iterable[Problem]) -> list[Problem]:
    """The problems that are not mere warnings."""
    return [problem for problem in problems if not problem.warning]
