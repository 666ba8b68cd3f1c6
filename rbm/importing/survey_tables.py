"""Answers from any number of sheets, gathered into the study's survey tables."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

from rbm.importing import thresholds
from rbm.importing.account import Account, Word
from rbm.importing.cells import left_out
from rbm.importing.formats.sheet import Fault, Sheet
from rbm.importing.grades import grade_of
from rbm.importing.layout import IGNORE, NAMED, few
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern
from rbm.study.kinds import as_text
from rbm.study.problems import Invalid, Problem
from rbm.study.table import Table
from rbm.study.text import fold, natural
from rbm.topics.risk.tables.surveys import SCALE, TERM, TERMS

_OF_FIVE = ("very low", "low", "medium", "high", "very high")


@dataclass
class Batch:
    """One expert's answers to one survey in one sheet.

    They lie in the rows `along` of the column `answer_line`, with their codes in the column `code_line`.
    With `across`, as in a form's export, rows and columns change places.
    With `whole`, the sheet is a survey table, which must have a column for every expert.
    `when` gives the time of a form's response, as read day first and as read month first.
    """

    layout: Account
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

    @property
    def sheet(self) -> Sheet:
        return self.layout.sheet

    def code_at(self, index: int) -> tuple[int, int]:
        return (self.code_line, self.along[index]) if self.across else (self.along[index], self.code_line)

    def cell_at(self, index: int) -> tuple[int, int]:
        return (self.answer_line, self.along[index]) if self.across else (self.along[index], self.answer_line)

    @property
    def cells(self) -> list[Any]:
        if self.across:
            return [self.sheet.cell(self.answer_line, column) for column in self.along]
        return self.sheet.column(self.answer_line, self.along)

    def terms(self, meanings: Mapping[Any, str | Invalid | None], lenient: bool) -> list[str | None]:
        """A cell that is no answer is named and left out. In our own table, a misspelt term waits to be put right."""
        terms = list(map(meanings.__getitem__, self.cells))
        for index, term in enumerate(terms) if Invalid in map(type, terms) else ():
            if isinstance(term, Invalid):
                problem = replace(
                    self.sheet.problem(term.key, *self.cell_at(index), **term.details), column=self.expert
                )
                waits = self.layout.reason == NAMED and term.key == "unknown_term_near" and not lenient
                self.layout.problems.append(problem if waits else left_out(problem))
                terms[index] = None
        return cast(list[str | None], terms)


def meanings_in(batches: Sequence[Batch]) -> dict[Any, str | Invalid | None]:
    """Each answer in one sheet's batches of a survey, as a term. Where many are none, the user is asked for theirs."""
    layout, survey, counts = batches[0].layout, batches[0].survey, Counter[Any]()
    for batch in batches:
        counts.update(batch.cells)
    found: dict[Any, Any] = {}
    for cell in counts:
        try:
            found[cell] = _term(cell)
        except Invalid as invalid:
            found[cell] = invalid
    odd = [c for c, term in found.items() if isinstance(term, Invalid) and term.key not in ("no_opinion", "error_cell")]
    off = sum(counts[cell] for cell in odd if found[cell].key != "unknown_term_near" or grade_of(as_text(cell)))
    other_scale = off >= max(2, thresholds.OTHER_SCALE * (counts.total() - counts[None])) or off == counts.total()
    stated = (
        int(top) for column in layout.roles for top in pattern("legends.range").findall(layout.header.heading(column))
    )
    top = max((*stated, *(number(cell) or 0 for cell in odd)), default=0)
    for cell in sorted(odd, key=lambda cell: natural(as_text(cell))) if len(odd) <= thresholds.MOST_WORDS else ():
        if meaning := layout.ask(Word(survey, as_text(cell), TERMS, _guess(cell, top, found[cell]))):
            found[cell] = None if meaning == IGNORE else meaning
    if other_scale and (unknown := [cell for cell in odd if isinstance(found[cell], Invalid)]):
        place = next(b.cell_at(b.cells.index(unknown[0])) for b in batches if unknown[0] in b.cells)
        layout.problems.append(layout.sheet.problem("which_terms", *place, words=few(map(as_text, unknown))))
        found |= dict.fromkeys(unknown)
    return found


def _guess(cell: Any, top: float, why: Invalid) -> str | None:
    """A number by its place on a scale to 5, 7 or 10, as the headings or answers need; a word by its usual place."""
    step = number(cell)
    if step in range(1, 11) and top > len(TERMS):
        return str(min(SCALE.defaults, key=lambda row: (abs(row["rank"] - step), -row["rank"]))["term"])
    if step in range(1, 11) and top > len(_OF_FIVE):
        return TERMS[int(step or 0) - 1]
    if place := int(step or 0) if step in range(1, 11) else grade_of(as_text(cell)):
        return _OF_FIVE[place - 1]
    return why.details["nearest"].en if "nearest" in why.details else None


def _term(cell: Any) -> Any:
    if isinstance(cell, Fault):
        raise Invalid(cell.problem)
    if isinstance(cell, str) and pattern("cells.no_opinion").fullmatch(fold(cell)):
        raise Invalid("no_opinion")
    return None if cell in ("-", "–") else TERM.parse(cell)


@dataclass
class Gathered:
    """One survey: each code's row, each expert's column, and where each was first seen."""

    rows: dict[str, int] = field(default_factory=dict)
    columns: dict[str, list[str | None]] = field(default_factory=dict)
    sources: list[tuple[Batch, int]] = field(default_factory=list)
    batches: dict[str, list[Batch]] = field(default_factory=dict)

    def add(self, batch: Batch, meanings: Mapping[Any, str | Invalid | None], lenient: bool) -> None:
        problems = batch.layout.problems
        for index, code in enumerate(batch.codes):
            if code not in self.rows:
                self.rows[code] = len(self.rows)
                self.sources.append((batch, index))
        column = self.columns.setdefault(batch.expert, [])
        column.extend([None] * (len(self.rows) - len(column)))
        earlier, noted = self.batches.setdefault(batch.expert, []), False
        for index, (code, term) in enumerate(zip(batch.codes, batch.terms(meanings, lenient), strict=True)):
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

    def answered(self) -> set[str]:
        return {code for cells in self.columns.values() for code, term in zip(self.rows, cells, strict=False) if term}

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
