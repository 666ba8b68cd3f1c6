"""What a file says of the scale that its ratings are on: in their headings, in a note, or in a legend."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rbm.importing.formats.sheet import Sheet
from rbm.importing.grades import RATINGS
from rbm.importing.layout import IGNORE, Layout
from rbm.importing.matching.headings import meanings
from rbm.importing.vocabulary import pattern
from rbm.study.text import fold

_RANGE = pattern("legends.range")
_SCALE = pattern("legends.scale")
_RATED = pattern("legends.rated")
_STEP = re.compile(r"(?:\d ?(?:[-–,]|a|to) ?)?(10|[1-9])(?:\s*[-–:=.)(]\s*([^\W\d].*))?", re.S)
_STEPS_IN_TEXT = re.compile(r"(?<![\w.,-])(10|[1-9])\s*[=:–-]\s*[^\W\d]")
_ROW_NUMBER = pattern("legends.row_number")
_USUAL_TOPS = (3, 4, 5, 6, 10)
_MOST_ROWS, _MOST_COLUMNS = 200, 60
_MOST_LEGEND_ROWS = 40  # Three scales of ten, with their headings.
Cells = dict[tuple[int, int], str]


def stated_top(worksheet: Layout, layouts: Sequence[Layout]) -> int | None:
    """The scale's top, by the ratings' headings, else by the rest of the sheet, else by the file's other sheets."""
    header, sheet = worksheet.header, worksheet.sheet
    columns = [column for role in RATINGS if (column := worksheet.source_of(role)) is not None]
    headed = [int(top) for column in columns for top in _RANGE.findall(header.heading(column))]
    others = [x.sheet for x in layouts if x.shape == IGNORE and x.sheet.file == sheet.file]
    return max(
        headed
        or list(_tops(_around(worksheet), ""))
        or [top for other in others for top in _tops(_cells(other, range(_MOST_ROWS)), other.name or "")],
        default=None,
    )


def _cells(sheet: Sheet, rows: Sequence[int]) -> Cells:
    return {(row, c): sheet.text(row, c) for row in rows for c in sheet.filled(row)[:_MOST_COLUMNS]}


def _around(worksheet: Layout) -> Cells:
    """The cells above the table, beside it, and after the first gap that no rated mode follows."""
    sheet, header = worksheet.sheet, worksheet.header
    used = [worksheet.source_of(role) for role in RATINGS]
    used = [column for column in (*used, worksheet.column_of("failure_mode")) if column is not None]
    last = max((r for r in header.below if all(sheet.cell(r, c or 0) is not None for c in used)), default=header.bottom)
    own = {column for block in header.blocks if set(block) & set(worksheet.roles) for column in block}
    end = next((row for row in range(last, len(sheet.rows)) if not own & set(sheet.filled(row))), len(sheet.rows))
    rows = sorted({*range(header.bottom + _MOST_ROWS), *range(last, last + _MOST_ROWS)})
    beside = [column for column in range(sheet.width) if column not in own][:_MOST_COLUMNS]
    cells = _cells(sheet, [row for row in rows if not header.top <= row < end])
    inside = ((row, c) for row in rows if header.top <= row < end for c in beside if sheet.cell(row, c) is not None)
    return cells | {place: sheet.text(*place) for place in inside}


def _is_about_ratings(text: str) -> bool:
    return bool(_SCALE.search(fold(text)) or _RATED.search(fold(text)))


def _tops(cells: Cells, name: str) -> Iterator[int]:
    for text in cells.values():
        if _is_about_ratings(text):
            steps = [int(step) for step in _STEPS_IN_TEXT.findall(text)]
            yield from [max(steps)] if len(steps) > 1 and _is_scale(steps) else _ranges(text)
    yield from _legends(cells, name)
    yield from _legends({(column, row): text for (row, column), text in cells.items()}, name)


def _ranges(text: str) -> Iterator[int]:
    """The "1 to 5" of "Scale: 1 to 5" or "Severity (1-5)", but not of "Occurs 1 to 3 times a year"."""
    for found in _RANGE.finditer(text):
        before, after = fold(text[: found.start()]), text[found.end() :]
        if _SCALE.search(fold(text)) or (_RATED.search(before) and not re.match(r"\s*[^\W\d]", after)):
            yield from [int(found[1])] if int(found[1]) in _USUAL_TOPS else []


def _is_scale(steps: Sequence[int]) -> bool:
    rises = {after > before for before, after in pairwise(steps)}
    return len(rises) == 1 and len(set(steps)) == len(steps) and min(steps) <= 2 and max(steps) in _USUAL_TOPS


def _legends(cells: Cells, name: str) -> Iterator[int]:
    """The top of each run of ranks down a column that has words beside it, and speaks of a rating above it."""
    steps = {place: found for place, text in cells.items() if (found := _STEP.fullmatch(text))}
    for row, column in (place for place in steps if (place[0] - 1, place[1]) not in steps):
        end = next(r for r in range(row, row + len(steps) + 1) if (r, column) not in steps)
        ranks = [int(steps[r, column][1]) for r in range(row, end)]
        if len(ranks) < 3 or not _is_scale(ranks):
            continue
        near = range(column - 3, column + 4)
        worded = all(
            steps[r, column][2] or any(re.search(r"[^\W\d]{3}", cells.get((r, c), "")) for c in near)
            for r in range(row, end)
        )
        above = [cells[r, c] for r in range(row - 3, row) for c in near if (r, c) in cells]
        headings = [cells[row - 1, c] for c in near if (row - 1, c) in cells]
        numbered = (row - 1, column) in cells and _ROW_NUMBER.fullmatch(fold(cells[row - 1, column]))
        listing = numbered or any({"failure_mode", "action", "rpn"} & set(meanings(text)[:1]) for text in headings)
        if worded and not listing and any(map(_is_about_ratings, (name, *above))):
            yield max(ranks)


def is_legend(sheet: Sheet) -> bool:
    """Whether a sheet speaks of ratings in its name or its first row, and is too small to hold anything else."""
    top = (sheet.text(row, column) for row in sheet.used_rows[:1] for column in sheet.filled(row))
    small = len(sheet.used_rows) <= _MOST_LEGEND_ROWS
    return small and (_is_about_ratings(sheet.name or "") or any(_SCALE.search(fold(text)) for text in top))
