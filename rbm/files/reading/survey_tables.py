"""Answers from any number of sheets, gathered into the study's survey tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from rbm.files.reading.formats.sheet import Fault, Sheet
from rbm.study.problems import Invalid, Problem
from rbm.study.table import Table
from rbm.study.tables.surveys import TERM


@dataclass
class Batch:
    """One expert's answers to one survey in one sheet.

    They lie in the rows `along` of the column `answer_line`, with their codes in the column `code_line`.
    With `across`, as in a form's export, rows and columns change places.
    With `whole`, the sheet is a survey table, which must have a column for every expert.
    `when` gives the time of a form's response, as read day first and as read month first.
    """

    sheet: Sheet
    survey: str
    expert: str
    expert_at: tuple[int, int]
    codes: Sequence[str]
    along: Sequence[int]
    code_line: int
    answer_line: int
    across: bool = False
    whole: bool = False
    when: tuple[Any, Any] | None = None

    def code_at(self, index: int) -> tuple[int, int]:
        return (self.code_line, self.along[index]) if self.across else (self.along[index], self.code_line)

    def cell_at(self, index: int) -> tuple[int, int]:
        return (self.answer_line, self.along[index]) if self.across else (self.along[index], self.answer_line)

    def terms(self, problems: list[Problem]) -> list[str | None]:
        read: dict[Any, Any] = {}
        cells = (
            [self.sheet.cell(self.answer_line, c) for c in self.along]
            if self.across
            else self.sheet.column(self.answer_line, self.along)
        )
        for cell in set(cells):
            try:
                read[cell] = _term(cell)
            except Invalid as invalid:
                read[cell] = invalid
        terms = list(map(read.__getitem__, cells))
        for index, term in enumerate(terms) if any(isinstance(value, Invalid) for value in read.values()) else ():
            if isinstance(term, Invalid):
                problems.append(
                    replace(self.sheet.problem(term.key, *self.cell_at(index), **term.details), column=self.expert)
                )
                terms[index] = None
        return terms


def _term(cell: Any) -> Any:
    if isinstance(cell, Fault):
        raise Invalid(cell.problem)
    return None if cell in ("-", "–") else TERM.parse(cell)


@dataclass
class Gathered:
    """One survey: each code's row, each expert's column, and where each was first seen."""

    rows: dict[str, int] = field(default_factory=dict)
    columns: dict[str, list[str | None]] = field(default_factory=dict)
    sources: list[tuple[Batch, int]] = field(default_factory=list)
    batches: dict[str, list[Batch]] = field(default_factory=dict)

    def add(self, batch: Batch, problems: list[Problem]) -> None:
        for index, code in enumerate(batch.codes):
            if code not in self.rows:
                self.rows[code] = len(self.rows)
                self.sources.append((batch, index))
        column = self.columns.setdefault(batch.expert, [])
        column.extend([None] * (len(self.rows) - len(column)))
        earlier, noted = self.batches.setdefault(batch.expert, []), False
        for index, (code, term) in enumerate(zip(batch.codes, batch.terms(problems), strict=True)):
            if (before := column[self.rows[code]]) is None:
                column[self.rows[code]] = term
            elif term not in (None, before):
                later = _is_later(batch, next((other for other in reversed(earlier) if code in other.codes), batch))
                details: dict[str, Any] = {"expert": batch.expert, "code": code, "other": TERM.labels[before]}
                if later is None:
                    problems.append(batch.sheet.problem("answers_conflict", *batch.cell_at(index), **details))
                elif not noted:
                    problems.append(batch.sheet.problem("answered_twice", *batch.expert_at, warning=True))
                column[self.rows[code]], noted = term if later else before, True
        earlier.append(batch)

    def table(self, experts: Sequence[str] = ()) -> Table:
        """With a blank column for each of those experts who gave no answer."""
        names = dict.fromkeys((*self.columns, *experts))
        padded = {
            name: (*(cells := self.columns.get(name, ())), *[None] * (len(self.rows) - len(cells))) for name in names
        }
        return Table({"code": list(self.rows), **padded})

    def placed(self, problem: Problem) -> Problem:
        """A problem of this survey's table, with its file, sheet and cell."""
        if problem.column in self.batches:
            batch = self.batches[problem.column][0]
            place = batch.expert_at
        elif problem.row is not None and problem.row < len(self.sources):
            batch, index = self.sources[problem.row]
            place = batch.code_at(index)
        else:
            batch = next(iter(self.batches.values()))[0]
            place = batch.expert_at if batch.across else (batch.expert_at[0], batch.code_line)
        at = batch.sheet.problem(problem.key, *place)
        return replace(problem, file=at.file, sheet=at.sheet, cell=at.cell)


def _is_later(batch: Batch, other: Batch) -> bool | None:
    """None where that cannot be told, or depends on whether the day comes first."""
    if batch is other or batch.when is None or other.when is None or batch.when == other.when:
        return None
    verdicts = {ours > theirs for ours, theirs in zip(batch.when, other.when, strict=True)}
    return verdicts.pop() if len(verdicts) == 1 else None
