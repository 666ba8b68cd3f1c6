"""Units that a heading or a title states, and that change what the figures under it mean."""

import re
from typing import Any

from rbm.importing import thresholds
from rbm.importing.account import Account
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern, patterns
from rbm.study.declare import Column
from rbm.study.kinds import AMOUNT, SHARE, Many, Rate, Text, as_text
from rbm.study.text import fold
from rbm.topics.assets.tables.cells import Portion
from rbm.topics.fleet.tables import DIAL

_BRACKETED = re.compile(r"[(\[{](.*?)[)\]}]")
_SCALED = pattern("units.scaled")
_SCALED_TITLE = pattern("units.scaled_title")
_IN_YEARS = ("amount", "life", "age", "horizon", "hours", "rental_days")  # Their labels do not say so.


def times_in(text: str) -> set[str]:
    return {unit for unit, said in patterns("times").items() if said.search(fold(text))}


def _stated(layout: Account, column: int) -> str:
    """What the heading has in brackets, and what a row of units has under it."""
    units_rows = [row for row in layout.header.below[:1] if row not in layout.rows[:1]]
    under = [layout.sheet.text(row, column) for row in units_rows]
    return " ".join([*_BRACKETED.findall(layout.header.heading(column)), *under])


def scaled_title(layout: Account) -> tuple[int, int] | None:
    sheet = layout.sheet
    places = ((row, column) for row in range(layout.header.top) for column in sheet.filled(row))
    return next((place for place in places if _SCALED_TITLE.search(sheet.text(*place))), None)


def _is_bare(cell: Any) -> bool:
    return number(cell) is not None and "%" not in as_text(cell)


def _is_plain(cell: Any) -> bool:
    """Whether it is the same number in any notation."""
    return not isinstance(cell, str) or cell.strip().isdecimal()


def _expected_times(declared: Column) -> set[str]:
    return times_in(declared.label.en) | ({"years"} if declared.name in _IN_YEARS else set())


def as_stated(layout: Account, column: int, declared: Column, cells: list[Any]) -> list[Any]:
    """The cells, with the unit of "Growth (%)", "Every (days)" or "Work (min)". Any other but their own is refused."""
    figures = [value for cell in cells if _is_bare(cell) and (value := number(cell))]
    if not figures:
        return cells
    sheet, stated, place = layout.sheet, _stated(layout, column), (layout.header.bottom, column)
    times, expected = times_in(stated), _expected_times(declared)
    if declared.name == "every" and len(times) == 1:
        return [f"{as_text(cell)} {min(times)}" if _is_bare(cell) else cell for cell in cells]
    if isinstance(declared.kind, Text | Many):
        return cells
    if declared.name == "hours" and times == {"minutes"} and all(_is_plain(cell) for cell in cells if _is_bare(cell)):
        return [float(cell) / 60 if _is_bare(cell) else cell for cell in cells]
    if _SCALED.search(stated) and declared.kind is not DIAL:
        layout.problems.append(sheet.problem("scaled_heading", *place))
    elif declared.kind == AMOUNT and (title := scaled_title(layout)):
        problem = sheet.problem("scaled_heading", *title)
        layout.problems.extend([] if problem in layout.problems else [problem])
    elif expected and times - expected:
        key = "amount_period" if declared.name == "amount" else "other_unit"
        layout.problems.append(sheet.problem(key, *place, name=declared.label))
    elif isinstance(declared.kind, Rate) and "%" in layout.header.heading(column) + stated:
        if max(map(abs, figures)) > 1:
            return [_as_percent(cell) if _is_bare(cell) else cell for cell in cells]
        layout.problems.append(sheet.problem("percent_heading", *place, warning=True, value=figures[0]))
    return cells


def as_shares(layout: Account, column: int, declared: Column, cells: list[Any]) -> list[Any]:
    """Measured shares or weights written 50, 30, 20 are percentages, where none of them can be a fraction."""
    if not (isinstance(declared.kind, Portion) or (declared.name == "weight" and declared.kind == SHARE)):
        return cells
    figures = [value for cell in cells if _is_bare(cell) and (value := number(cell))]
    if not figures or min(figures) <= 1 or max(figures) < thresholds.SURELY_PERCENT:
        return cells
    problem = layout.sheet.problem("read_as_percent", layout.header.bottom, column, warning=True, figure=figures[0])
    layout.problems.append(problem)
    return [_as_percent(cell) if _is_bare(cell) else cell for cell in cells]


def _as_percent(cell: Any) -> str:
    return f"{cell}%" if isinstance(cell, str) else f"{cell:.14e}%"  # With an exponent, 1.125 reads only one way.
