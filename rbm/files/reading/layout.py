"""How a sheet is understood, and the corrections that a user can make to that."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Any

from rbm.files.reading.formats.sheet import Fault, Sheet
from rbm.files.reading.totals import is_total
from rbm.study.kinds import Many, Text, as_text
from rbm.study.problems import Problem
from rbm.study.schema import TABLES
from rbm.study.text import fold

# A sheet's shape is a table's name ("modes" covers FMEA and HAZOP worksheets), or one of these.
ANSWERS = "answers"  # A row per mode, or per mode and expert.
RESPONSES = "responses"  # A form's export: a row per respondent.
IGNORE = "ignore"  # As a column's role too.

HEADER_SEARCH = 40  # The rows with something in them that may hold the header.
_SAMPLE = 300
_UNIT = re.compile(
    r"[(\[].{0,15}[)\]]|\W{1,3}|USD|COP|EUR|(?i:h|hours|horas|years|años|days|días|units|text|texto|kg|m|mm|s)"
)
_SIGNED = re.compile(
    r"(prepared|approved|reviewed|checked|signed|signatures?|firmas?|assinaturas?|elabor[oó]|aprob[oó]|revis[oó]"
    r"|(elabor|aprob|aprov|revis|realiz|prepar)ado|(rédig|approuv|vérifi|valid)é)( (by|por|par)\b|\s*:|$)",
    re.IGNORECASE,
)
_STRAY_GAP = 100  # A lone cell after this many blank rows is no part of the table.
_FOOTER = 12  # The most rows that signatures take.


@dataclass(frozen=True)
class Correction:
    """What the user says of one sheet. Rows and columns count from 0."""

    shape: str | None = None
    header_row: int | None = None
    last_row: int | None = None
    survey: str | None = None
    roles: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Options:
    """Answers to what a file can leave open. `corrections` go by sheet: its key, its name, its file's name, or "*".

    `way` and `same_modes` say how a worksheet joins the open study: see `rbm.study.revision.plan`.
    """

    corrections: Mapping[str, Correction] = field(default_factory=dict)
    only_sheets: tuple[str, ...] = ()
    decimal: str | None = None
    day_first: bool | None = None
    trust_ratings: bool = False
    rating_scale: int | None = None
    way: str | None = None
    same_modes: Mapping[str, str | None] = field(default_factory=dict)

    def correction(self, sheet: Sheet) -> Correction:
        if self.only_sheets and sheet.name is not None and not {sheet.name, sheet.key} & set(self.only_sheets):
            return Correction(IGNORE)
        given = [
            self.corrections[key]
            for key in (sheet.key, sheet.name or sheet.key, sheet.file, "*")
            if key in self.corrections
        ]
        first = {
            name: next((value for one in given if (value := getattr(one, name)) is not None), None)
            for name in ("shape", "header_row", "last_row", "survey")
        }
        return Correction(
            **first, roles={column: role for one in reversed(given) for column, role in one.roles.items()}
        )


@dataclass(eq=False)
class Header:
    """The header's rows in a sheet, `top` to `bottom`, and what lies under them."""

    sheet: Sheet
    top: int
    bottom: int
    last_row: int | None = None

    @cached_property
    def parts(self) -> list[list[str]]:
        """Each column's headings from top to bottom. One that is merged across columns belongs to each."""
        rows = range(self.top, self.bottom + 1)
        texts = {row: [self.sheet.text(row, column) for column in range(self.sheet.width)] for row in rows}
        spans = [span for span in self.sheet.merges if span[0] <= self.bottom and span[2] >= self.top]
        for top, left, _, right in spans:
            for column in range(left, min(right + 1, self.sheet.width)):
                if top < self.bottom or column == left:
                    texts[max(top, self.top)][column] = self.sheet.text(top, left)
        for row in (
            rows[:-1] if not spans else ()
        ):  # With no merges, a group's heading stands over its first column only.
            for column in range(1, self.sheet.width):
                if not texts[row][column] and texts[self.bottom][column] and texts[self.bottom][column - 1]:
                    texts[row][column] = texts[row][column - 1]
        return [
            list(dict.fromkeys(filter(None, (texts[row][column] for row in rows))))
            for column in range(self.sheet.width)
        ]

    def heading(self, column: int) -> str:
        return " ".join(" ".join(self.parts[column]).split())

    @cached_property
    def below(self) -> list[int]:
        """The rows under the header that have something in them."""
        rows = self.sheet.rows
        end = len(rows) if self.last_row is None else min(len(rows), self.last_row + 1)
        return [row for row in range(self.bottom + 1, end) if any(rows[row]) or self.sheet.filled(row)]

    @cached_property
    def body(self) -> list[int]:
        """The rows below, as far as any signatures that stand apart at the end."""
        for index in range(max(1, len(self.below) - _FOOTER), len(self.below)):
            row = self.below[index]
            if row - self.below[index - 1] > 1 and _SIGNED.match(self.sheet.text(row, self.sheet.filled(row)[0])):
                return self.below[:index]
        return self.below

    def sample(self, column: int) -> list[Any]:
        """The first values of a column, without blanks and faults."""
        cells = self.sheet.column(column, self.body[:_SAMPLE])
        return [cell for cell in cells if cell is not None and not isinstance(cell, Fault)]

    def used(self, column: int) -> bool:
        return any(
            column < len(cells) and cells[column] is not None for cells in map(self.sheet.rows.__getitem__, self.below)
        )

    @cached_property
    def blocks(self) -> list[list[int]]:
        """Runs of columns with an empty column between them: a table, and perhaps a legend beside it."""
        found: list[list[int]] = [[]]
        for column in range(self.sheet.width):
            if self.parts[column] or self.sample(column):
                found[-1].append(column)
            elif found[-1]:
                found.append([])
        return [block for block in found if block]


@dataclass(frozen=True)
class Matrix:
    """A square of pairwise judgements, by its top left corner and the number of things compared."""

    row: int
    column: int
    size: int


@dataclass(eq=False)
class Layout:
    """A sheet's reading: its shape, and each used column's role. `names` holds what a role is about, such as an expert.

    With `exact`, the sheet is of a workbook that we wrote, so nothing in it is taken for a total or filled in.
    """

    header: Header
    shape: str
    roles: dict[int, str] = field(default_factory=dict)
    names: dict[int, str] = field(default_factory=dict)
    survey: str | None = None
    named: bool = False
    exact: bool = False
    matrices: Sequence[Matrix] = ()
    problems: list[Problem] = field(default_factory=list)

    @property
    def sheet(self) -> Sheet:
        return self.header.sheet

    def column_of(self, role: str | None) -> int | None:
        return next((column for column, found in self.roles.items() if found == role), None)

    def cells(self, role: str, rows: Sequence[int]) -> list[Any]:
        column = self.column_of(role)
        return [None] * len(rows) if column is None else self.sheet.column(column, rows)

    def source_of(self, role: str | None) -> int | None:
        """The column that a value came from: its own, or the one that holds all three ratings."""
        column = self.column_of(role)
        if column is None and role and role.endswith(("frequency", "severity", "detection")):
            return self.column_of("residual_ratings" if role.startswith("residual_") else "ratings")
        return column

    def merged_down(self, column: int, rows: Sequence[int]) -> list[Any]:
        """A column's cells, where one that is merged down belongs to each of its rows."""
        cells = dict(zip(rows, self.sheet.column(column, rows), strict=True))
        for top, left, bottom, _ in self.sheet.merges:
            if left == column and top > self.header.bottom:
                spanned = range(top, min(bottom, len(self.sheet.rows)) + 1)
                cells |= {row: self.sheet.cell(top, left) for row in spanned if row in cells}
        return list(cells.values())

    @cached_property
    def text_columns(self) -> set[int]:
        """The columns of names and codes, where 1.2 says nothing of how the file writes numbers."""
        spec = TABLES.get(self.shape, TABLES["modes"])
        texts = {column.name for column in spec.columns if isinstance(column.kind, Text | Many)}
        return {c for c in range(self.sheet.width) if self.roles.get(c, IGNORE) in (*texts, IGNORE, "key", "note")}

    @cached_property
    def ignored(self) -> list[int]:
        """The columns that hold something and have no role."""
        return [c for c in range(self.sheet.width) if c not in self.roles and self.header.used(c)]

    def correct(self, roles: Mapping[int, str], repeatable: Sequence[str] = ()) -> None:
        """Take the user's roles. A role that only one column can have leaves the column that had it."""
        taken = set(roles.values()) - set(repeatable)
        merged = {**{column: role for column, role in self.roles.items() if role not in taken}, **roles}
        self.roles = {c: merged[c] for c in sorted(merged) if merged[c] != IGNORE and c < self.sheet.width}

    @cached_property
    def rows(self) -> list[int]:
        """The rows of data: not blank ones, repeated headers, totals, or notes underneath."""
        if self.matrices:
            return sorted({one.row + step for one in self.matrices for step in range(1, one.size + 1)})
        columns, header, found, skipped = list(self.roles), self.header, list[int](), list[int]()
        headings = [self.sheet.cell(header.bottom, column) for column in columns]
        body = header.below if self.exact else header.body
        for row in body:
            line = self.sheet.rows[row]
            cells = [line[column] if column < len(line) else None for column in columns]
            first = next((cell for cell in cells if cell is not None and not isinstance(cell, Fault)), None)
            if first is None and (
                not self.named or not any(isinstance(c, Fault) and c.problem == "error_cell" for c in cells[:1])
            ):
                continue
            if self.exact or not (
                cells == headings
                or is_total(self.sheet, self.roles, row, found, skipped)
                or _is_filler(cells, not found)
            ):
                found.append(row)
            elif cells != headings:
                skipped.append(row)
        while not self.exact and found and self._is_note(found, columns):
            skipped.append(found.pop())
        self.skip(sorted(skipped + header.below[len(body) :]))
        return found

    def skip(self, rows: Sequence[int]) -> None:
        if rows:
            first = (rows[0], self.sheet.filled(rows[0])[0])
            self.problems.append(
                self.sheet.problem("rows_skipped", *first, warning=True, rows=few(row + 1 for row in rows))
            )

    def _is_note(self, rows: list[int], columns: list[int]) -> bool:
        """Whether the last row is a stray cell, or a lone remark in a run of them that is set apart."""
        for index in range(len(rows) - 1, max(0, len(rows) - 30), -1):
            cells = [cell for column in columns if (cell := self.sheet.cell(rows[index], column)) is not None]
            if len(columns) < 2 or len(cells) > 1:
                return False
            if rows[index] - rows[index - 1] > _STRAY_GAP:
                return True
            if not re.search(r"\S\s+\S|:", as_text(cells[0])):
                return False
            apart = rows[index] - rows[index - 1] > 1 and rows[index - 1] - rows[0] < 2 * (index - 1) + (index == 1)
            if apart or re.match(r"[#*]|(not[ae]s?|source|fuente|fonte)\b.*:", as_text(cells[0]), re.IGNORECASE):
                return True
        return False


def _is_filler(cells: list[Any], first: bool) -> bool:
    """Whether a row only rules a line, or, right under the header, gives the columns' units."""
    return all(
        cell is None or (isinstance(cell, str) and (not fold(cell) or (first and _UNIT.fullmatch(cell))))
        for cell in cells
    )


def candidate_rows(sheet: Sheet, correction: Correction) -> list[int]:
    """The rows that may hold the header."""
    if correction.header_row is not None:
        return [correction.header_row] if correction.header_row < len(sheet.rows) else []
    return [row for row in range(min(len(sheet.rows), 10 * HEADER_SEARCH)) if sheet.filled(row)][:HEADER_SEARCH]


def sheet_names(sheet: Sheet) -> list[str]:
    """What a sheet goes by, folded: its own name, then its file's, with glued words parted."""
    names = (sheet.name or "", PurePath(sheet.file).stem)
    return [fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)) for name in names if name]


def share(values: Sequence[Any], holds: Any) -> float:
    """The share of the values for which the test holds; 0 where there are none."""
    return sum(count for value, count in Counter(values).items() if holds(value)) / len(values) if values else 0.0


def looks_like_code(cell: Any) -> bool:
    return bool(re.fullmatch(r"[^\W\d]{1,8}[-_ .]?\d[\w./-]{0,15}|\d+([.-]\d+)+", as_text(cell)))


def few(items: Any, most: int = 12) -> str:
    """The first few of a list, for a message."""
    listed = [str(item) for item in items]
    return ", ".join(listed[:most]) + (f", … (+{len(listed) - most})" if len(listed) > most else "")
