"""How a sheet is understood: what a recogniser is given, what it returns, and what the user can say about it."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from types import MappingProxyType
from typing import Any

from rbm.importing import thresholds
from rbm.importing.formats.sheet import Fault, Sheet
from rbm.importing.vocabulary import pattern
from rbm.study.declare import TableSpec
from rbm.study.kinds import as_text
from rbm.study.problems import Problem
from rbm.study.table import Table
from rbm.study.text import fold

# A sheet's shape is a table's name ("modes" covers FMEA and HAZOP worksheets), or another of `shapes.SHAPES`.
ANSWERS = "answers"  # A row per mode, or per mode and expert.
RESPONSES = "responses"  # A form's export: a row per respondent.
IGNORE = "ignore"  # As a column's role and as a word's meaning too.
NAMED = "named"  # The reason of a sheet that is the very table which it is named after.
EVERY = "*"  # Every sheet, or every column.


@dataclass(frozen=True)
class Correction:
    """What the user says of one sheet. Rows and columns count from 0.

    `names` gives the mode that a form's column asks about. `words` gives the meaning of each (role, folded word).
    """

    shape: str | None = None
    header_row: int | None = None
    last_row: int | None = None
    survey: str | None = None
    roles: Mapping[int, str] = field(default_factory=dict)
    names: Mapping[int, str] = field(default_factory=dict)
    words: Mapping[tuple[str, str], str] = field(default_factory=dict)
    horizon: int | None = None

    def over(self, other: "Correction") -> "Correction":
        """This, and the other wherever this is silent. Roles of another shape are dropped."""
        if self.shape and other.shape not in (None, self.shape):
            other = replace(other, roles={})
        mine = {name: value for name, value in vars(self).items() if value is not None}
        maps = {name: {**getattr(other, name), **mine[name]} for name in ("roles", "names", "words")}
        mine.update(maps)
        return replace(other, **mine)

    def meaning(self, role: str, word: str) -> str | None:
        return self.words.get((role, word_key(word))) or self.words.get((EVERY, word_key(word)))


def word_key(word: str) -> str:
    """Folded, but with the signs that tell grades apart: "B+" is not "B", nor "<1" ">1"."""
    return " ".join(filter(None, (fold(word), "".join(re.findall(r"[+<>≤≥*%]|-$", word))))) or word


@dataclass(frozen=True)
class Options:
    """Answers to what a file can leave open. `corrections` go by sheet: its key, its name, its file's name, or "*".

    `way` and `same_modes` say how a worksheet joins the open study: see `rbm.topics.risk.edits.revision.plan`.
    With `replace_plan`, tasks that come without a worksheet take the place of the study's, instead of joining them.
    With `panel_ranks`, answers take the place of typed ranks. `take_file` settles each `last_upload.Conflict`.
    With `previewed`, the user will see each sheet's kind and columns before they count, so guesses at those are read.
    """

    corrections: Mapping[str, Correction] = field(default_factory=dict)
    only_sheets: tuple[str, ...] = ()
    decimal: str | None = None
    day_first: bool | None = None
    trust_ratings: bool = False
    rating_scale: int | None = None
    way: str | None = None
    same_modes: Mapping[str, str | None] = field(default_factory=dict)
    replace_plan: bool = False
    read_hidden: bool = False
    skip_bad_cells: bool = False
    accept_guesses: bool = False
    previewed: bool = False
    panel_ranks: bool = False
    take_file: Mapping[str, bool] = field(default_factory=dict)

    def correction(self, sheet: Sheet) -> Correction:
        if self.only_sheets and sheet.name is not None and not {sheet.name, sheet.key} & set(self.only_sheets):
            return Correction(IGNORE)
        found = Correction()
        for key in (EVERY, sheet.file, sheet.name or sheet.key, sheet.key):
            found = self.corrections[key].over(found) if key in self.corrections else found
        return found


@dataclass(frozen=True)
class Clues:
    """What a recogniser may go by besides the cells.

    `title` is the table that the sheet, or else its file, is named after; with `own_title`, it is the sheet itself.
    `codes`, `experts` and `register` are those of the study, once they are known. `machines`, `modes` and `people` are
    the tags of what the open study has.
    """

    correction: Correction = field(default_factory=Correction)
    title: TableSpec | None = None
    own_title: bool = False
    codes: Sequence[str] = ()
    experts: Sequence[str] = ()
    register: Table | None = None
    machines: Collection[str] = ()
    modes: Collection[str] = ()
    people: Collection[str] = ()


@dataclass(frozen=True, eq=False)
class Header:
    """The header's rows in a sheet, `top` to `bottom`, and what lies under them."""

    sheet: Sheet
    top: int
    bottom: int
    last_row: int | None = None
    profiles: dict[int, Any] = field(default_factory=dict, init=False, repr=False)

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

    @cached_property
    def titles(self) -> list[str]:
        """The sheet's names, and the first few cells of each row above the header."""
        above = (self.sheet.text(row, c) for row in range(self.top) for c in self.sheet.filled(row)[:3])
        return [*sheet_names(self.sheet), *above]

    def heading(self, column: int) -> str:
        return " ".join(" ".join(self.parts[column]).split())

    @cached_property
    def below(self) -> list[int]:
        """The rows under the header that have something in them."""
        rows = self.sheet.used_rows
        return rows[bisect(rows, self.bottom) : None if self.last_row is None else bisect(rows, self.last_row)]

    @cached_property
    def body(self) -> list[int]:
        """The rows below, as far as any signatures that stand apart at the end."""
        for index in range(max(1, len(self.below) - thresholds.FOOTER), len(self.below)):
            row = self.below[index]
            first = self.sheet.text(row, self.sheet.filled(row)[0])
            if row - self.below[index - 1] > 1 and pattern("rows.signed").match(first):
                return self.below[:index]
        return self.below

    @cached_property
    def sampled(self) -> list[int]:
        """The rows by which columns are judged, from the whole length: one may be filled only in its later years."""
        return self.body[:: len(self.body) // thresholds.SAMPLE + 1]

    def sample(self, column: int) -> list[Any]:
        """A column's values in those rows, without blanks and faults."""
        return self._samples.get(column, [])

    @cached_property
    def _samples(self) -> dict[int, list[Any]]:
        def values(column: int, rows: list[int]) -> list[Any]:
            return [cell for cell in self.sheet.column(column, rows) if cell is not None and type(cell) is not Fault]

        filled = (column for column, last in self.sheet.last_rows.items() if last > self.bottom)
        return {c: values(c, self.sampled) or values(c, self.body)[: thresholds.SAMPLE] for c in filled}

    @cached_property
    def blocks(self) -> list[list[int]]:
        """Runs of columns with an empty column between them: a table, and perhaps a legend beside it."""
        found: list[list[int]] = [[]]
        unseen = {*self.sheet.taken_out, *(self.sheet.hidden_columns if self.sheet.whole else ())}
        for column in range(self.sheet.width):
            if self.parts[column] or self.sample(column):
                found[-1].append(column)
            elif found[-1] and column not in unseen:
                found.append([])
        return [block for block in found if block]


@dataclass(frozen=True)
class Matrix:
    """A square of pairwise judgements, by its top left corner and the number of things compared."""

    row: int
    column: int
    size: int


@dataclass(frozen=True, eq=False)
class Layout:
    """A recogniser's reading of a sheet: its shape, each used column's role, and the `reason` for it.

    `names` holds what a role is about, such as an expert. `doubts` are what the user should know of this reading.
    The matcher adds each column's field, the columns that it only `guessed`, the roles that matter and are `lacking`,
    the `weight` of the evidence, and how many columns it has `explained`.
    """

    header: Header
    shape: str
    roles: Mapping[int, str] = field(default_factory=dict)
    reason: str = "headings"
    names: Mapping[int, str] = field(default_factory=dict)
    survey: str | None = None
    matrices: tuple[Matrix, ...] = ()
    doubts: tuple[Problem, ...] = ()
    fields: Mapping[int, str] = field(default_factory=dict)
    guessed: frozenset[int] = frozenset()
    lacking: tuple[str, ...] = ()
    weight: float = 0
    explained: float = 0

    def __post_init__(self) -> None:
        for name in ("roles", "names"):
            object.__setattr__(self, name, MappingProxyType(dict(sorted(getattr(self, name).items()))))

    @property
    def sheet(self) -> Sheet:
        return self.header.sheet

    @property
    def sure(self) -> bool:
        """Whether it is this kind of sheet without asking."""
        return self.reason not in ("few_headings", "bare_list", "values", "rising")

    def column_of(self, role: str | None) -> int | None:
        return self._first_columns.get(role)

    @cached_property
    def _first_columns(self) -> dict[str | None, int]:
        return {role: column for column, role in reversed([*self.roles.items()])}

    def columns_of(self, *roles: str) -> list[int]:
        return [column for column, role in self.roles.items() if role in roles]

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
        if not self.sheet.merges:
            return self.sheet.column(column, rows)
        cells, whole = dict(zip(rows, self.sheet.column(column, rows), strict=True)), self.sheet.whole or self.sheet
        for top, left, bottom, _ in self.sheet.merges:
            if left == column and top > self.header.bottom:
                spanned = range(top, min(bottom, len(self.sheet.rows)) + 1)
                cells |= {row: whole.cell(top, left) for row in spanned if row in cells}
        return list(cells.values())

    @cached_property
    def ignored(self) -> list[int]:
        """The columns that hold something under the header and have no role."""
        return [c for c, last in self.sheet.last_rows.items() if c not in self.roles and last > self.header.bottom]


def corrected(
    header: Header, roles: Mapping[int, str], given: Mapping[int, str], repeatable: Sequence[str] = ()
) -> dict[int, str]:
    """The roles with those given. A role that only one column can have leaves the column that had it."""
    taken = set(given.values()) - set(repeatable)
    merged = {**{column: role for column, role in roles.items() if role not in taken}, **given}
    return {c: merged[c] for c in sorted(merged) if merged[c] != IGNORE and c < header.sheet.width}


def candidate_rows(sheet: Sheet, correction: Correction) -> list[int]:
    """The rows that may hold the header."""
    if correction.header_row is not None:
        return [correction.header_row] if correction.header_row < len(sheet.rows) else []
    return sheet.used_rows[: thresholds.HEADER_SEARCH]


def plain_header(sheet: Sheet, correction: Correction) -> Header | None:
    """The header by its looks alone: the first of the rows with most distinct texts that has rows under it."""

    def texts(row: int) -> int:
        return len({cell for cell in sheet.rows[row] if isinstance(cell, str) and any(map(str.isalpha, cell))})

    rows = [row for row in candidate_rows(sheet, correction) if row < sheet.used_rows[-1]]
    most = max(map(texts, rows), default=0)
    row = next((r for r in rows if texts(r) >= min(most, max(2, most - 1))), correction.header_row)
    return None if row is None or row >= len(sheet.rows) else Header(sheet, row, row, correction.last_row)


def is_short(cell: Any) -> bool:
    return len(as_text(cell).split()) <= thresholds.SHORT_WORDS


def sheet_names(sheet: Sheet) -> list[str]:
    """What a sheet goes by, folded: its own name, then its file's, with glued words parted."""
    names = (sheet.name or "", PurePath(sheet.file).stem)
    return [fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)) for name in names if name]


def share(values: Sequence[Any], holds: Callable[[Any], object]) -> float:
    """The share of the values for which the test holds; 0 where there are none."""
    return sum(count for value, count in Counter(values).items() if holds(value)) / len(values) if values else 0.0


def looks_like_code(cell: Any) -> bool:
    return bool(re.fullmatch(r"[^\W\d]{1,8}[-_ .]?\d[\w./-]{0,15}|\d+([.-]\d+)+", as_text(cell)))


def few(items: Iterable[object], most: int = 12) -> str:
    """The first few of a list, for a message."""
    listed = [str(item) for item in items]
    return ", ".join(listed[:most]) + (f", … (+{len(listed) - most})" if len(listed) > most else "")
