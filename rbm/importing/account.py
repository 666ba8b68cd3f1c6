"""What becomes of each row of a sheet as it is read, and what the user is asked or told on the way."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple, Self

from rbm.importing import thresholds
from rbm.importing.formats.sheet import Fault, letters
from rbm.importing.layout import IGNORE, NAMED, Correction, Layout, few, share, word_key
from rbm.importing.totals import is_total, number
from rbm.importing.vocabulary import pattern
from rbm.study.kinds import as_text
from rbm.study.problems import Problem
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.study.text import fold

LACKING = "lacking"  # The role and the word under which the user says what stands for a column that a sheet lacks.
USED = "used"
MERGED = ("merged", "joined")  # Into the row above, and into a row of another sheet.
FRAME = ("header", "title", "blank_form", "past_last_row", "unread", "again")  # Left out, and not worth a word.
TRIMMINGS = (
    "section",
    "total",
    "signature",
    "note",
    "units",
    "weights",
    "legend",
    "beside",
    "superseded",
)  # Worth a quiet one.
LOST = ("hidden", "unnamed", "unreadable")  # Worth a warning.
FATES = (USED, *MERGED, *FRAME, *TRIMMINGS, *LOST)
HIDDEN, EMPTY = "hidden_column", "empty_column"  # No table has a column of these names.
_WARNINGS = {"rows_skipped": TRIMMINGS, "rows_hidden": LOST[:1], "rows_unnamed": LOST[1:2], "rows_unreadable": LOST[2:]}


class Word(NamedTuple):
    """A word or code whose meaning is the user's to give: one of `choices`, or IGNORE."""

    role: str
    text: str
    choices: tuple[str, ...]
    guess: str | None = None


@dataclass(frozen=True, eq=False)
class Account(Layout):
    """A layout while it is read. Recognisers never see one; readers write in it.

    `proposals` are best guesses that count only once the user confirms them. `guess` is the layout of a sheet that
    is not read until then. `gave` holds the rows that were read from it.
    """

    correction: Correction = field(default_factory=Correction)
    remembered: bool = False
    guess: Layout | None = None
    problems: list[Problem] = field(default_factory=list)
    proposals: list[Correction] = field(default_factory=list)
    words: dict[tuple[str, str], Word] = field(default_factory=dict)
    gave: dict[str, Table] = field(default_factory=dict)
    marks: dict[int, str] = field(default_factory=dict)

    @classmethod
    def of(cls, layout: Layout, **more: object) -> Self:
        copied = {one.name: getattr(layout, one.name) for one in fields(Layout)}
        copied.update({"problems": list(layout.doubts), **more})
        return cls(**copied)

    def mark(self, fate: str, rows: Iterable[int]) -> None:
        self.marks.update(dict.fromkeys(rows, fate))

    def ask(self, word: Word) -> str | None:
        """The meaning that the user gave the word, if it is one that it can have."""
        self.words.setdefault((word.role, word_key(word.text)), word)
        return self.answer(word)

    def answer(self, word: Word) -> str | None:
        given = self.correction.meaning(word.role, word.text)
        return given if given in (*word.choices, IGNORE) else None

    @property
    def machine(self) -> str | None:
        """The one machine that the sheet is about, where the user says that its own name or its file's tells it."""
        names = {"sheet": self.sheet.name, "file": PurePath(self.sheet.file).stem}
        return names.get(self.correction.meaning(LACKING, LACKING) or "")

    @property
    def proposal(self) -> Correction:
        """Every best guess that is still open."""
        words = {key: word.guess for key, word in self.words.items() if word.guess and not self.answer(word)}
        found = Correction(words=words)
        for proposal in self.proposals:
            found = proposal.over(found)
        return found

    @cached_property
    def rows(self) -> list[int]:
        """The rows of data: not blank ones, repeated headers, totals, or notes underneath."""
        if self.matrices:
            return sorted({one.row + step for one in self.matrices for step in range(1, one.size + 1)})
        columns, header, found, skipped = list(self.roles), self.header, list[int](), list[int]()
        headings = [self.sheet.cell(header.bottom, column) for column in columns]
        body = header.body
        self.mark("signature", header.below[len(body) :])
        keyed = self.reason == NAMED or (self.shape in TABLES and self.shape not in ("modes", "work_orders"))
        dated = self.column_of("date") if self.shape == "work_orders" else None
        for row in body:
            line = self.sheet.rows[row]
            day = line[dated] if dated is not None and dated < len(line) else None
            if isinstance(day, date) or (type(day) is str and day[0].isdigit()):  # Most of a long log, at no cost.
                found.append(row)
                continue
            cells = [line[column] if column < len(line) else None for column in columns]
            broken = keyed and any(isinstance(c, Fault) and c.problem == "error_cell" for c in cells[:1])
            if not broken and all(cell is None or isinstance(cell, Fault) for cell in cells):
                self.marks[row] = "blank_form" if any(cells) else "signature" if self._is_signed(row) else "beside"
            elif cells == headings:
                self.marks[row] = "header"
            elif fate := self._trimming(row, cells, found, skipped):
                self.marks[row] = fate
                skipped.append(row)
            else:
                found.append(row)
        while found and self._is_note(found, columns):
            self.marks[found.pop()] = "note"
        return found

    def _trimming(self, row: int, cells: list[object], above: list[int], skipped: list[int]) -> str | None:
        if is_total(self.sheet, self.roles, row, above, skipped):
            return "total"
        if above and self._is_signed(row) and not any(map(number, cells)):
            return "signature"
        units = pattern("rows.unit")
        filler = (
            c is None or (isinstance(c, str) and (not fold(c) or (not above and units.fullmatch(c)))) for c in cells
        )
        return "units" if all(filler) else None

    def _is_signed(self, row: int) -> bool:
        first = next((cell for cell in self.sheet.rows[row] if cell is not None), None)
        return isinstance(first, str) and bool(pattern("rows.signature").match(first))

    def _is_note(self, rows: list[int], columns: list[int]) -> bool:
        """Whether the last row is a stray cell, or a lone remark in a run of them that is set apart."""
        for index in range(len(rows) - 1, max(0, len(rows) - 30), -1):
            cells = [cell for column in columns if (cell := self.sheet.cell(rows[index], column)) is not None]
            if len(columns) < 2 or len(cells) > 1:
                return False
            if rows[index] - rows[index - 1] - 1 > thresholds.STRAY_GAP:
                return True
            if not re.search(r"\S\s+\S|:", as_text(cells[0])):
                return False
            apart = self.gap(rows[index - 1], rows[index]) and rows[index - 1] - rows[0] < 2 * (index - 1) + (
                index == 1
            )
            if apart or pattern("rows.note").match(as_text(cells[0])):
                return True
        return False

    def gap(self, above: int, below: int) -> bool:
        """Whether rows that show lie between these two."""
        return any(row not in self.sheet.hidden_rows for row in range(above + 1, below))

    def sections(self, rows: Sequence[int], column: int) -> set[int]:
        """The rows in which a lone text heads a section: it is merged across, or alone in being in capitals."""
        across = {top for top, left, _, right in self.sheet.merges if left <= column <= right and right > left + 1}
        texts = self.sheet.column(column, rows)
        capitals_stand_out = share(texts, lambda cell: as_text(cell).isupper()) < 0.5
        others = [c for c, role in self.roles.items() if c != column and role != "code"]
        return {
            row
            for row, text in zip(rows, texts, strict=True)
            if text is not None and (row in across or (capitals_stand_out and as_text(text).isupper()))
            if all(self.sheet.cell(row, c) is None for c in others)
        }

    @cached_property
    def fates(self) -> dict[int, str]:
        """Each row of the file's sheet that has anything in it, and the one thing that became of it. Ask once read."""
        header, shown, rows = self.header, set(self.sheet.used_rows), set(self.rows if self.shape != IGNORE else ())

        def fate(row: int) -> str:
            if self.shape == IGNORE:
                return "unread"
            if row not in shown:
                return "hidden"
            if row in self.marks or row in rows:
                return self.marks.get(row, USED)
            if header.top <= row <= header.bottom or any(row == one.row for one in self.matrices):
                return "header"
            if header.last_row is not None and row > header.last_row:
                return "past_last_row"
            return "title" if row < header.top else "note"

        return {row: fate(row) for row in (self.sheet.whole or self.sheet).used_rows}

    @cached_property
    def column_fates(self) -> dict[int, str]:
        """Each column that has anything in it, and its role; or else HIDDEN, EMPTY or IGNORE."""
        whole, ignored = self.sheet.whole or self.sheet, set(self.ignored)
        hidden = self.sheet.hidden_columns if self.sheet.whole else ()
        return {
            c: self.roles.get(c) or (HIDDEN if c in hidden else IGNORE if c in ignored or not self.roles else EMPTY)
            for c in whole.last_rows
        }

    def left_out(self) -> Iterator[Problem]:
        """What was left out of a sheet that was read."""
        sheet, whole = self.sheet, self.sheet.whole or self.sheet
        for key, fates in _WARNINGS.items():
            if rows := [row for row, fate in self.fates.items() if fate in fates]:
                yield whole.problem(key, rows[0], whole.filled(rows[0])[0], True, rows=few(row + 1 for row in rows))
        for key, fate in (("columns_ignored", IGNORE), ("columns_hidden", HIDDEN)):
            headings = {c: whole.text(self.header.bottom, c) for c, found in self.column_fates.items() if found == fate}
            named = (
                (letters(c), self.header.heading(c) if c < sheet.width else "", text) for c, text in headings.items()
            )
            if listed := few(f"{at} ({(full or own)[:40]})" if full or own else at for at, full, own in named):
                yield sheet.problem(key, warning=True, columns=listed)
