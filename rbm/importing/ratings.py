"""A worksheet's ratings as ranks: three in a cell, words and codes, other scales, and those that are missing."""

import math
import re
from typing import Any

from rbm.importing import thresholds
from rbm.importing.account import Account, Word
from rbm.importing.cells import readable
from rbm.importing.formats.sheet import Fault, address
from rbm.importing.grades import RATINGS, grade_of, is_nothing, rating, ratings_listed, split_ratings
from rbm.importing.layout import IGNORE, Options, few, word_key
from rbm.importing.totals import number
from rbm.study.kinds import RANK, as_text
from rbm.study.text import natural
from rbm.topics.risk.tables.modes import FULL_SCALE

RANKS = (*RATINGS, *(f"residual_{name}" for name in RATINGS))
Columns = dict[str, list[Any]]
CHOICES = tuple(str(rank) for rank in range(1, FULL_SCALE + 1))


def part_ratings(layout: Account, raw: Columns) -> None:
    """A column of cells such as 9/5/3 becomes three. A cell that is not of that form is named as a bad one."""
    for stage in ("", "residual_"):
        if (column := layout.column_of(f"{stage}ratings")) is not None:
            order = ratings_listed(layout.header.heading(column))
            parted = list(map(_three_ratings, raw.pop(f"{stage}ratings")))
            for place, role in enumerate(order):
                raw.setdefault(stage + role, [three[place] for three in parted])


def _three_ratings(cell: Any) -> list[Any]:
    if cell is None or is_nothing(cell):
        return [None] * 3
    return [*split_ratings(cell)] or [Fault(as_text(cell), "not_three_ratings"), None, None]


def read_ratings(layout: Account, rows: list[int], raw: Columns, options: Options) -> None:
    """A worksheet's: "n/a" is a blank, and the modes are named that lack a rating which the others have."""
    missing = []
    for role in (role for role in RANKS if role in raw):
        cells, column = [None if is_nothing(cell) else cell for cell in raw[role]], layout.source_of(role) or 0
        cells = _on_ten(cells, options)
        if role in RATINGS and any(cell is not None for cell in cells):
            missing += [(row, column) for row, cell in zip(rows, cells, strict=True) if cell is None]
        raw[role] = _ranks(layout, role, dict(zip(rows, cells, strict=True)), needed=role in RATINGS)
        for index, cell in enumerate(raw[role]):
            asked = isinstance(cell, str) and (role.removeprefix("residual_"), word_key(cell)) in layout.words
            if asked and cell == cells[index] and grade_of(cell):
                layout.problems.append(layout.sheet.problem("which_rank", rows[index], column, warning=True))
                raw[role][index] = None
    if missing:
        places = few(address(*place) for place in sorted(missing))
        layout.problems.append(layout.sheet.problem("ratings_blank", *min(missing), warning=True, cells=places))


def read_ranks(layout: Account, rows: list[int], raw: Columns, options: Options) -> None:
    """A register's, where whatever is typed must be a rank."""
    for role in (role for role in RANKS if role in raw):
        raw[role] = _ranks(layout, role, dict(zip(rows, _on_ten(raw[role], options), strict=True)), needed=True)


def _on_ten(cells: list[Any], options: Options) -> list[Any]:
    cells = list(map(rating, cells))
    if options.rating_scale == 100 and any((number(cell) or 0) > FULL_SCALE for cell in cells):
        return [max(1, math.ceil(n / 10)) if (n := number(c)) is not None and 0 <= n <= 100 else c for c in cells]
    return cells


def _ranks(layout: Account, role: str, cells: dict[int, Any], needed: bool) -> list[Any]:
    """The cells with the user's rank for each word. A few odd ones stay as they are, to be named and left out.

    A column on another scale is asked about; unless it is `needed`, the sheet is read without it meanwhile.
    """
    given = {row: cell for row, cell in cells.items() if cell is not None and not isinstance(cell, Fault)}
    odd = {cell for cell in set(given.values()) if not readable(RANK, cell)}
    off = [row for row, cell in given.items() if cell in odd and number(cell) != 0]
    worded = bool(off) and all(_guess(role, as_text(given[row])) for row in off) and len(off) == len(given)
    other_scale = worded or len(off) >= max(2, thresholds.OTHER_SCALE * len(given))
    if other_scale and any(number(given[row]) is not None for row in off):
        odd = set(given.values())  # Among 80, 35 and 5, the 5 is no rank either.
    of, meanings = role.removeprefix("residual_"), dict[Any, str | None]()
    if len({word_key(as_text(cell)) for cell in odd}) <= thresholds.MOST_WORDS:
        asked = (
            cell for cell in sorted(odd, key=lambda c: natural(as_text(c))) if other_scale or isinstance(cell, str)
        )
        meanings = {cell: layout.ask(Word(of, as_text(cell), CHOICES, _guess(of, as_text(cell)))) for cell in asked}
    if other_scale and (open_rows := [row for row, cell in given.items() if cell in odd and not meanings.get(cell)]):
        column, warning = layout.source_of(role) or 0, not needed
        details = {"heading": layout.header.heading(column), "words": few({as_text(given[r]): 0 for r in open_rows})}
        layout.problems.append(layout.sheet.problem("other_scale", open_rows[0], column, warning, **details))
        return [None] * len(cells)
    return [None if meanings.get(cell) == IGNORE else meanings.get(cell) or cell for cell in cells.values()]


def _guess(role: str, word: str) -> str | None:
    """None for letters, which run either way, and for words of detection, where "high" may be good or bad."""
    coded = re.fullmatch(r"[^\W\d]{1,2}[-. ]?(10|[1-9])", word)
    grade = None if role == "detection" else grade_of(word)
    return coded[1] if coded else str(grade) if grade else None
