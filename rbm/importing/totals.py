"""The figures in a sheet's cells, and the rows that only add others up."""

from bisect import bisect
from collections.abc import Mapping

from rbm.importing.formats.sheet import Fault, Sheet
from rbm.importing.vocabulary import pattern
from rbm.study.notation import number_readings
from rbm.study.text import fold

_TOTAL = pattern("rows.total")
_TOTAL_HINT = pattern("rows.total_hint")
_LABEL_REACH = 12  # The columns in which a total's label may stand.


def number(cell: object, decimal: str | None = None) -> float | None:
    """A cell's number, for judging what a column holds. Of two readings, that of this mark, or else the smaller."""
    if isinstance(cell, str):
        readings = number_readings(cell)[0] if len(cell) < 30 else {}
        return readings[decimal] if decimal in readings else min(readings.values(), default=None)
    return cell if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def is_total(sheet: Sheet, roles: Mapping[int, str], row: int, above: list[int], skipped: list[int]) -> bool:
    """A row of figures labelled "Total"; or labelled "Total something", whose largest figure adds up those above it.

    A subtotal adds up the rows since the last that was skipped, and its label may follow the name of its group.
    """
    line = sheet.rows[row]
    texts = [cell for cell in line[:_LABEL_REACH] if type(cell) is str and _TOTAL_HINT.search(cell)]
    label = next((text for text in texts if _TOTAL.match(fold(text))), None)
    if label is None or not above:
        return False
    at = line.index(label)
    after = {c: cell for c in roles if c > at and (cell := sheet.cell(row, c)) not in (None, label)}
    alone = at == sheet.filled(row)[0]
    if alone and pattern("rows.total_of").fullmatch(fold(label)) and not _is_rated(after, roles):
        return True
    if any(number(cell) is None and not isinstance(cell, Fault) for cell in after.values()):
        return False
    if alone and _TOTAL.fullmatch(fold(label)):
        return True
    if _is_rated(after, roles):  # "Total loss of flow" is a mode, and a small rank is often a sum by chance.
        return False
    section = above[bisect(above, skipped[-1]) :] if skipped else above
    # A small figure, such as "every 1 year" in a second row, is often a sum by chance.
    largest = max(after, key=lambda c: max(abs(number(after[c], mark) or 0) for mark in ".,"), default=None)
    return largest is not None and any(
        _adds_up(after[largest], sheet.column(largest, rows)) for rows in (section, above)
    )


def _is_rated(cells: Mapping[int, object], roles: Mapping[int, str]) -> bool:
    ranks = [number(cell) or 0 for column, cell in cells.items() if roles[column] in ("frequency", "severity")]
    return bool(ranks) and max(ranks) <= 10


def _adds_up(total: object, cells: list[object]) -> bool:
    """With either decimal mark."""
    sums = ((number(total, mark), sum(number(cell, mark) or 0 for cell in cells)) for mark in ".,")
    return any(stated and abs(stated - added) <= 1e-4 * abs(stated) for stated, added in sums)
