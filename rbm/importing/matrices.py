"""Pairwise judgements written as square matrices, each with the same names across its top and down its side."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from math import isclose
from statistics import geometric_mean
from typing import Any

from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import Clues, Correction, Header, Layout, Matrix, sheet_names
from rbm.importing.totals import number
from rbm.study.kinds import Choice, Judgement
from rbm.study.problems import Invalid
from rbm.study.schema import TABLES
from rbm.study.text import fold

# For each table, its column for what a row compares, and its column for what a whole matrix is about.
_COLUMNS = {
    "comparisons": ("expert", "criterion"),
    "asset_comparisons": ("asset", "criterion"),
    "criteria": ("criterion", "parent"),
}
_SEARCHED_ROWS, _SEARCHED_COLUMNS = 2000, 60


NAMES = tuple(_COLUMNS)


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    correction, named = clues.correction, clues.title.name if clues.title else None
    possible = not correction.roles
    found = list(_matrices(sheet, correction)) if possible else []
    if not found:
        return None
    first = found[0]
    table = correction.shape or (named if named in _COLUMNS else _table_of(sheet, first))
    roles = {one.column + step: "judgement" for one in found for step in range(1, one.size + 1)}
    roles |= {one.column: _COLUMNS[table][0] for one in found}
    header = Header(sheet, first.row, first.row, correction.last_row)
    return Layout(header, table, roles, "matrix", matrices=tuple(found))


def _matrices(sheet: Sheet, correction: Correction) -> Iterator[Matrix]:
    """Those with 1 or nothing on the diagonal, which leaves out the normalised copy that AHP sheets carry."""
    end = min(len(sheet.rows) if correction.last_row is None else correction.last_row + 1, _SEARCHED_ROWS)
    for row in range(correction.header_row or 0, min(end, len(sheet.rows)) - 2):
        for column, name in enumerate(sheet.rows[row][1:_SEARCHED_COLUMNS]):
            if (
                not isinstance(name, str)
                or name == sheet.cell(row, column + 2)
                or not _is_mirrored(sheet, row, column, 1)
            ):
                continue
            names = {name}  # No two are alike, or a field of ticks would be searched from each of its cells.
            while sheet.cell(row, column + len(names) + 1) not in names and _is_mirrored(
                sheet, row, column, len(names) + 1
            ):
                names.add(sheet.cell(row, column + len(names) + 1))
            matrix = Matrix(row, column, len(names))
            if len(names) > 1 and _holds_judgements(sheet, matrix):
                yield matrix


def _is_mirrored(sheet: Sheet, row: int, column: int, step: int) -> bool:
    across, down = sheet.cell(row, column + step), sheet.cell(row + step, column)
    if not (isinstance(across, str) and isinstance(down, str) and len(across) == len(down)):
        return False
    return fold(across) == fold(down) and number(across) is None


def _holds_judgements(sheet: Sheet, matrix: Matrix) -> bool:
    steps = range(1, matrix.size + 1)
    diagonal = (sheet.cell(matrix.row + step, matrix.column + step) for step in steps)
    if not all(cell in (None, "-", "–", "x", "X") or number(cell) == 1 for cell in diagonal):
        return False
    return any(_ratio(sheet.cell(matrix.row + a, matrix.column + b)) for a in steps for b in steps if a != b)


def _ratio(cell: Any) -> float | None:
    try:
        return None if cell is None else Judgement.ratio(Judgement().parse(cell))
    except Invalid:
        return None


def _names(sheet: Sheet, matrix: Matrix) -> list[str]:
    return [sheet.text(matrix.row + step, matrix.column) for step in range(1, matrix.size + 1)]


def _criteria(table: str) -> dict[str, Any]:
    kind = TABLES[table].column("criterion").kind
    return kind.spellings if isinstance(kind, Choice) else {}


def _captions(sheet: Sheet, matrix: Matrix) -> list[str]:
    """What stands in the matrix's corner, and alone in the rows just above it."""
    above = (row for row in (matrix.row - 1, matrix.row - 2) if sheet.cell(row, matrix.column + 2) is None)
    places = [(matrix.row, matrix.column), *((row, matrix.column + step) for row in above for step in (0, 1))]
    return [cell for place in places if isinstance(cell := sheet.cell(*place), str)]


def _known_criterion(sheet: Sheet, matrix: Matrix, table: str) -> Any:
    known = _criteria(table)
    for caption in (*map(fold, _captions(sheet, matrix)), *sheet_names(sheet)):
        if len(named := {key for name, key in known.items() if f" {name} " in f" {caption} "}) == 1:
            return named.pop()
    return None


def _table_of(sheet: Sheet, matrix: Matrix) -> str:
    """Experts and assets are compared on a criterion, and criteria on nothing."""
    if any(fold(name) in _criteria("criteria") for name in _names(sheet, matrix)):
        return "criteria"
    return next((table for table in _COLUMNS if _known_criterion(sheet, matrix, table)), "criteria")


def _subject(sheet: Sheet, matrix: Matrix, table: str) -> Any:
    """The criterion of a matrix of experts or assets; or the parent of a matrix of sub-criteria."""
    known = _known_criterion(sheet, matrix, table)
    if table == "criteria":
        return None if any(fold(name) in _criteria(table) for name in _names(sheet, matrix)) else known
    return known or next(iter(_captions(sheet, matrix)), None)


def _judged(sheet: Sheet, matrix: Matrix) -> Iterator[tuple[int, int]]:
    """The cells to read, in steps from the corner. One below the diagonal is read unless it mirrors the one above."""
    for one, other in combinations(range(1, matrix.size + 1), 2):
        upper = sheet.cell(matrix.row + one, matrix.column + other)
        lower = sheet.cell(matrix.row + other, matrix.column + one)
        if upper is not None:
            yield one, other
        if lower is not None and not isclose((_ratio(upper) or 0) * (_ratio(lower) or 0), 1, rel_tol=0.02):
            yield other, one


def read(layout: Account, notations: Notations) -> list[Part]:
    sheet, (compared, about) = layout.sheet, _COLUMNS[layout.shape]
    raw: dict[str, list[Any]] = {about: [], compared: [], "other": [], "judgement": []}
    origins = []
    for matrix in layout.matrices:
        names, subject = _names(sheet, matrix), _subject(sheet, matrix, layout.shape)
        if subject is None and about == "criterion":
            layout.problems.append(sheet.problem("matrix_criterion", matrix.row, matrix.column))
            continue
        for down, across in _judged(sheet, matrix):
            row, column = matrix.row + down, matrix.column + across
            values = (subject, names[down - 1], names[across - 1], sheet.cell(row, column))
            for cells, value in zip(raw.values(), values, strict=True):
                cells.append(value)
            # A layout of its own lets a problem with this judgement name its very cell.
            roles = {matrix.column: compared, column: "judgement"}
            origins.append((replace(layout, roles=roles, matrices=(matrix,)), row))
    part = parse_part(TABLES[layout.shape], layout, [row for _, row in origins], raw, notations)
    return [replace(part, origins=origins)]


def combined(part: Part) -> Part:
    """Where several matrices judge the same pair, as one for each expert does, their geometric mean stands."""
    compared, about = _COLUMNS[part.name]
    pairs: dict[object, list[int]] = {}
    for index, row in enumerate(part.table.rows):
        pairs.setdefault((row[about], frozenset((fold(row[compared] or ""), fold(row["other"] or "")))), []).append(
            index
        )
    rows, judgements, dropped, count = part.table.rows, list(part.table["judgement"]), set[int](), 0
    for first, *others in pairs.values():
        sources = {(part.origins[i][0].sheet, part.origins[i][0].matrices) for i in (first, *others)}
        if not others or len(sources) <= len(others) or not all(judgements[i] for i in (first, *others)):
            continue  # Halves of one matrix that disagree are left to be refused.
        same_way = {i: fold(rows[i][compared]) == fold(rows[first][compared]) for i in (first, *others)}
        mean = geometric_mean(Judgement.ratio(judgements[i]) ** (1 if same else -1) for i, same in same_way.items())
        judgements[first] = f"{mean:.12g}" if round(mean, 9) >= 1 else f"1/{1 / mean:.12g}"
        dropped.update(others)
        count = max(count, len(sources))
    if count:
        layout = part.origins[0][0]
        layout.problems.append(layout.sheet.problem("matrices_combined", warning=True, count=count))
    whole = replace(part, table=part.table.with_columns({"judgement": judgements}))
    return whole.only([index for index in range(len(rows)) if index not in dropped])
